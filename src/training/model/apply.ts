import * as v from 'valibot';
import { selectRows, toQueries, withoutWeightless } from '../../data/dataset.js';
import {
  asRows,
  checkComplete,
  checkInputs,
  columnsNamed,
  findColumn,
  withoutColumns,
} from '../../data/table/columns.js';
import { suspectTarget } from '../../data/findings/likelier-target.js';
import { asJoined } from '../../data/join/join.js';
import { onlyRetrieved } from '../../data/join/judgments.js';
import { withTargets } from '../../data/join/targets.js';
import { asTyped } from '../../data/read/spellings.js';
import { inUnit } from '../../data/table/durations.js';
import { distinctNumbers, labelKey, noticeClasses } from '../../data/table/labels.js';
import { readCells } from '../../data/table/layout.js';
import { asWritten, withOwnMarkers } from '../../data/table/markers.js';
import {
  checkNoRole,
  readRoles,
  roleEntries,
  type QueryOption,
  type WeightOption,
} from '../../data/table/roles.js';
import { type Match, matchColumns } from '../../data/table/match.js';
import type { Predictions } from '../../data/table/predictions.js';
import { allowedBy, allowsGaps } from '../../data/preparation/preparation.js';
import { countMissing } from '../../data/preparation/statistics.js';
import { needsQueries, termsOf } from '../../data/preparation/terms.js';
import {
  findQueryColumn,
  readQueryNames,
  withoutEmptyRows,
} from '../../data/table/query-column.js';
import type { Column, Table } from '../../data/table/table.js';
import {
  cellEntries,
  type CellOptions,
  checkedTargets,
  findTarget,
  targetEntries,
  type TargetOptions,
} from '../../data/table/target.js';
import {
  assess,
  assessEntries,
  type Assessment,
  type AssessOptions,
} from '../../metrics/assess.js';
import type { Threshold } from '../../metrics/thresholds.js';
import { indices, pick } from '../../support/arrays.js';
import { counted, InputError, quote, quoteAll } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { option, phrase } from '../../support/phrases.js';
import { check } from '../../support/schema.js';
import { FEWEST_PROFILED, type TrainingFigures } from '../monitor/profile.js';
import type { Monitoring } from '../monitor/result.js';
import { Watch } from '../monitor/watch.js';
import { judgeFusion, type QueryComparison } from '../validation/by-query.js';
import { categoriesOf, readCategory } from './categories.js';
import { overlapOf, SEEN } from './fingerprint.js';
import { fillingScorer } from './gaps.js';
import type { Model } from './model.js';
import { beyondScores, measureStored, scoreColumns } from './outputs.js';
import {
  findSliceColumn,
  measureSlices,
  type Slice,
  sliceNames,
  trainedMetrics,
} from './slices.js';

const predictSchema = v.strictObject({
  ...cellEntries,
  query: v.optional(v.string()),
  explain: v.optional(v.boolean()),
});
const assessSchema = v.strictObject({
  ...targetEntries,
  ...assessEntries,
  weight: roleEntries.weight,
  by: v.optional(v.string()),
  query: roleEntries.query,
});

type PredictOptions = CellOptions & { query?: string };

/** What {@link assessTable} found, and the rows that it measured: those with inputs and a target. */
export interface TableAssessment extends Assessment {
  /** The model's score for each of those rows. */
  scores: Float64Array;
  /** The inputs of each, one row after another. */
  data: Float64Array;
  /** The place of each in the table, counted from 0. */
  tableRows: Uint32Array;
  /** The target of each. */
  expected: Float64Array;
  /** What the model's own threshold does on these rows, if it has one. */
  stored?: Threshold;
  /** With `weight`: the weight of each. */
  weights?: Float64Array;
  /** How the model did when it was trained, if it has a profile. */
  training?: TrainingFigures;
  /** With queries: the model against the usual ways to fuse rankings, in the first of `metrics` or else its own. */
  byQuery?: QueryComparison;
  /** The outcome of that in one sentence. */
  verdict?: string;
  /** With `by`: the figures for each value of that column, in their order. */
  slices?: Slice[];
  /** With queries: that of each. A document that was not retrieved is then among the rows, and scores NaN. */
  queries?: string[];
}

/** Scores each row of a table, as `wowa predict` does. The model's columns are found by name, as is that of its queries unless `query` names it. */
export async function predictTable(
  model: Model,
  written: Table,
  options: PredictOptions & { explain?: boolean } = {},
): Promise<Predictions> {
  return scoreTable(model, written, withMissing(check(predictSchema, options), model));
}

/** Tells whether a table's rows have changed since the model was trained, as `wowa monitor` does. It needs no target. */
export async function monitorTable(
  model: Model,
  written: Table,
  options: PredictOptions = {},
): Promise<Monitoring> {
  const given = check(v.omit(predictSchema, ['explain']), options);
  // Gaps are what it looks for, so they must not stop it.
  const refusesGaps = !given.missing && !allowsGaps(model.preparation?.missing);
  const watch = new Watch(model);
  await scoreTable(
    model,
    written,
    withMissing(refusesGaps ? { ...given, missing: 'drop' } : given, model),
    watch,
  );
  if (!model.profile) {
    const text = phrase`This model has no profile of its training rows, so only an input that is plainly broken can be
      found. To get one, train it again with ${option('auto')}, on ${FEWEST_PROFILED} rows or more.`;
    notify(given.onNotice, 'no-profile', text);
  }
  return watch.conclude();
}

/** With a `watch`, that gets the rows and their scores, and broken inputs are left for it to tell. */
async function scoreTable(
  model: Model,
  source: Table,
  settings: PredictOptions & { explain?: boolean },
  watch?: Watch,
): Promise<Predictions> {
  const written = onlyRetrieved(asJoined(source, model.columns));
  const { table } = readCells(written, settings, allowedBy(model.preparation), model.na);
  const match = matchColumns(table, model, settings);
  const listed = findQueryColumn(table, settings.query, {
    remembered: table.joined?.ranking?.query ?? model.queryColumn,
    needs: needsQueries(termsOf(model)),
  });
  const queries = listed && readQueryNames(table, listed);
  const inputs = readInputs(model, match, settings);
  checkFor(model, table, inputs);
  if (!allowsGaps(settings.missing))
    checkComplete(table, queries ? withoutEmptyRows(inputs) : inputs);
  const { scores, reasons } = await scoreColumns(model, inputs, settings, queries);
  if (watch)
    watch.add(
      inputs.map(({ values }) => values),
      scores,
    );
  else noticeFaults(model, inputs, settings.onNotice);
  const why =
    queries && settings.missing !== 'drop' ? 'that no run retrieved' : 'with a missing value';
  const unscored = countMissing(scores);
  if (unscored > 0)
    notify(settings.onNotice, 'rows-left-out', `No score for ${counted(unscored, 'row')} ${why}.`);
  const [query, document] = written.joined?.ranking ? written.columns.slice(0, 2).map(asTyped) : [];
  return {
    scores,
    ...(query && { ranked: { query, document } }),
    ...beyondScores(model, scores, reasons, settings.onNotice),
    carried: table.columns
      .filter((column) => !match.inputs.includes(column) && column !== match.target)
      .map((column) => asTyped(asWritten(column))),
  };
}

/** Measures a model against a table's target, as `wowa evaluate` does. */
export async function assessTable(
  model: Model,
  source: Table,
  options: TargetOptions &
    WeightOption &
    QueryOption &
    Omit<AssessOptions, 'weights' | 'queries'> & { by?: string } = {},
): Promise<TableAssessment> {
  const [written, { falsePositiveRate, threshold, metrics = [], by, ...given }] = withTargets(
    asJoined(source, model.columns),
    withMissing(check(assessSchema, options), model),
    source.header ? model.columns : [],
  );
  given.query ??= rememberedQuery(model, written, given.expected);
  const cells = readCells(written, given, allowedBy(model.preparation), model.na);
  const { table: whole, expected: labels, roles } = cells;
  const sliced = by === undefined ? undefined : findSliceColumn(by, whole, labels);
  // It may be an input or the target too, but it is never taken for the target by its place.
  const isUsed = (column: Column): boolean =>
    [...model.columns, model.target, given.target].some(
      (name) => name !== undefined && columnsNamed(sliced?.[0] ?? whole, name).includes(column),
    );
  const named = [...cells.ignored, ...(sliced && !isUsed(sliced[1]) ? [sliced[1]] : [])];
  checkNoRole(
    roles,
    model.columns.flatMap((name) => (whole.header ? columnsNamed(whole, name) : [])),
    'an input',
  );
  const table = withoutColumns(whole, named);
  const settings = { ...given, expected: labels && withoutColumns(labels, named) };
  if (given.target !== undefined) {
    const column = findColumn(labels ?? whole, given.target);
    checkNoRole(roles, [column], 'the target');
    // Its number counts the columns of the whole table.
    settings.target = /^\d+$/.test(given.target) && named.length > 0 ? column.name : given.target;
  }
  const match = matchColumns(table, model, settings);
  const target = asTrained(targetOf(model, table, match, settings), model.target, model, settings);
  const inputs = readInputs(model, match, settings);
  checkFor(model, table, inputs);
  const data = asRows(inputs.map((input) => input.values));
  const targets = checkedTargets(table, inputs, target, {
    ...settings,
    remembered: model.positive,
  });
  const { values, positive } = targets;
  if (targets.rest) noticeClasses(targets, settings.onNotice);
  noticeLostClasses(model, target, values, settings.onNotice);
  const remembered = settings.positive === undefined ? model.positive : undefined;
  if (remembered !== undefined && labelKey(remembered) !== labelKey(positive ?? '')) {
    notify(
      settings.onNotice,
      'target',
      `The target never holds ${quote(remembered)}, the model's positive class` +
        (positive === undefined ? '.' : `, so ${quote(positive)} counts as positive.`),
    );
  }
  const listed = roles.find(({ role }) => role === 'query');
  const queries = listed && readQueryNames(listed.table, listed.column);
  const all = await fillingScorer(model, inputs, settings, queries)(data);
  noticeFaults(model, inputs, settings.onNotice);
  // In a query, a row without a score still counts toward the ideal.
  const kept = indices(table.rows).filter(
    (row) => !Number.isNaN(values[row] + (queries ? 0 : all[row])),
  );
  const [scores, expected] = [all, values].map((each) => pick(each, kept));
  if (scores.length === 0) throw new InputError('Every row has a missing value, so none is left.');
  if (scores.length < table.rows) {
    notify(
      settings.onNotice,
      'rows-left-out',
      `Left out ${counted(table.rows - scores.length, 'row')} with a missing value.`,
    );
  }
  const weighed = readRoles(roles, { kept, target, expected }, settings.onNotice);
  const { weights } = weighed;
  const known = {
    expected,
    weights,
    queries: weighed.queries && toQueries(weighed.queries, kept.length),
  };
  const wanted = [...new Set([...metrics, ...trainedMetrics(model, known)])];
  const asked = { falsePositiveRate, threshold, metrics: wanted, onNotice: settings.onNotice };
  const assessment = assess(scores, expected, { ...asked, ...weighed });
  const stored = !queries && measureStored(model, scores, known);
  const names = sliced && sliceNames(...sliced, settings.onNotice);
  const slices =
    names &&
    measureSlices(
      model,
      { rows: kept.length, inputs: 1, values: scores, ...known },
      Array.from(kept, (row) => names[row]),
      assessment,
    );
  const training = model.profile?.figures;
  const everyRow = {
    rows: table.rows,
    inputs: match.inputs.length,
    values: data,
    expected: values,
  };
  const measured = kept.length === table.rows ? everyRow : selectRows(everyRow, kept);
  const scored = queries
    ? selectRows(
        measured,
        indices(kept.length).filter((row) => !Number.isNaN(scores[row])),
      )
    : measured;
  const overlap =
    (settings.onNotice ?? queries) && overlapOf(model, withoutWeightless({ ...scored, weights }));
  if (overlap) {
    const text = `The model was trained on ${SEEN[overlap]}, so the figures flatter it.`;
    notify(settings.onNotice, 'training-rows', text);
  }
  const judged =
    weighed.queries &&
    judgeFusion(
      model,
      { ...measured, ...known },
      { scores, names: weighed.queries, metric: wanted[0], seen: overlap || undefined },
    );
  return {
    ...assessment,
    ...judged,
    ...(stored && { stored }),
    ...(training && { training }),
    ...(slices && { slices }),
    scores,
    tableRows: kept,
    data: measured.values,
    expected,
    ...weighed,
  };
}

/** A model that was trained by query is measured so, or else not at all. */
function rememberedQuery(model: Model, table: Table, expected?: Table): string | undefined {
  const { queryColumn: remembered } = model;
  if (remembered !== undefined && expected && columnsNamed(expected, remembered).length > 0)
    return remembered;
  const needs = remembered !== undefined || needsQueries(termsOf(model));
  return findQueryColumn(table, undefined, { remembered, needs }) && remembered;
}

function noticeFaults(model: Model, inputs: readonly Column[], onNotice?: OnNotice): void {
  if (!onNotice) return;
  const watch = new Watch(model);
  watch.add(inputs.map(({ values }) => values));
  watch.notifyFaults(onNotice);
}

/** A third code, such as 2 for "pending", turns two classes into a quantity. */
function noticeLostClasses(
  { calibration, threshold }: Model,
  { name }: Column,
  targets: Float64Array,
  onNotice?: OnNotice,
): void {
  if (!calibration && threshold === undefined) return;
  const codes = distinctNumbers(targets, 3);
  if (codes.length < 3) return;
  const text = phrase`The model is for two classes, but the target holds ${quoteAll(codes.map(String))},
    so it is measured as a quantity. To take one class against the rest, name it with ${option('positive')}.
    To leave the rows of a code out, use ${option('na')}.`;
  notify(onNotice, 'class-codes', text, name);
}

function withMissing<Settings extends CellOptions>(settings: Settings, model: Model): Settings {
  const { missing = model.preparation?.missing } = settings;
  if (missing === 'learn' && model.preparation?.missing !== missing) {
    throw new InputError(
      phrase`This model has not learned what a missing cell is worth. Set ${option('missing')} to drop, zero or mean.`,
    );
  }
  return { ...settings, missing };
}

function readInputs(model: Model, { inputs }: Match, settings: CellOptions): Column[] {
  const read = inputs.map((column, input) =>
    asTrained(column, model.columns[input], model, settings),
  );
  for (const category of categoriesOf(model))
    read[category.input] = readCategory(read[category.input], category, settings.onNotice);
  return read;
}

/** The column with the markers and in the unit that the model has for the one called `name`. */
function asTrained(
  column: Column,
  name: string | undefined,
  { reading }: Model,
  { onNotice }: CellOptions,
): Column {
  const { na = [], unit } = reading?.find((entry) => entry.column === name) ?? {};
  return inUnit(withOwnMarkers(column, na), unit, onNotice);
}

function checkFor(model: Model, table: Table, inputs: readonly Column[]): void {
  const wayOn = 'A model that was trained with the scale rank takes infinities.';
  checkInputs(table, inputs, allowedBy(model.preparation).infinities ? undefined : wayOn);
}

function targetOf(model: Model, table: Table, match: Match, settings: TargetOptions): Column {
  const { expected, target } = settings;
  if (expected) {
    const known =
      expected.header &&
      model.target !== undefined &&
      columnsNamed(expected, model.target).length > 0;
    return guessTarget(table, match, {
      ...settings,
      target: target ?? (known ? model.target : undefined),
    });
  }
  if (target === undefined && match.target) return match.target;
  const lacksIt = target === undefined && match.byName && model.target !== undefined;
  const column = lacksIt ? undefined : guessTarget(table, match, settings);
  if (column && !match.inputs.includes(column)) return column;
  throw new InputError(
    phrase`${table.name} has no target${lacksIt ? ` ${quote(model.target)}` : " beside the model's inputs"}.
      Name its column with ${option('target')}, or its file with ${option('expected')}.`,
  );
}

/** Where no name settles the target, a likelier column gets a notice. */
function guessTarget(table: Table, { inputs }: Match, settings: TargetOptions): Column {
  const column = findTarget(table, settings);
  if (settings.target !== undefined) return column;
  const holder = settings.expected ?? table;
  const suspicion = suspectTarget(holder, withoutColumns(holder, inputs).columns, column);
  if (suspicion)
    notify(settings.onNotice, 'likelier-target', suspicion.warning, suspicion.column.name);
  return column;
}
