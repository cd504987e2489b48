import { indices } from '../../support/arrays.js';
import { counted } from '../../support/errors.js';
import { notify, notifyAll } from '../../support/notices.js';
import { option, phrase } from '../../support/phrases.js';
import { selectRows } from '../dataset.js';
import type { Finding } from '../findings/finding.js';
import { review } from '../findings/inspect.js';
import { forTraining } from '../join/targets.js';
import type { Missing } from '../preparation/preparation.js';
import type { Scale } from '../preparation/scaling.js';
import { asCategory, categoryAdvice } from './categories.js';
import { asRows, checkInputs, checkNumbers } from './columns.js';
import { noticeClasses } from './labels.js';
import { layOut, readCells } from './layout.js';
import { allowedCells, type SelectOptions, selectSettings } from './options.js';
import { noticesOfQueries } from './query-column.js';
import { type ColumnReading, readingOf } from './reading.js';
import { readRoles, type RoleValues } from './roles.js';
import type { Column, Table } from './table.js';
import { checkedTargets } from './target.js';

/** The options of `train` and `crossValidate` that come from a table. */
export interface TrainingData extends RoleValues {
  /** The inputs, one row after another. */
  data: Float64Array;
  /** The target of each row. */
  expected: Float64Array;
  /** The name of each input. */
  columns: string[];
  /** The name of the target, if it has one. */
  target?: string;
  /** With `query`: the name of that column, for the model to keep. */
  queryColumn?: string;
  /** The label that `expected` holds as 1, where the cells were not 0 and 1. */
  positive?: string;
  /** As it was given. */
  missing?: Missing;
  /** As it was given. */
  scale?: Scale;
  /** As it was given. */
  invert?: SelectOptions['invert'];
  /** As it was given. */
  auto?: boolean;
  /** As it was given. */
  flexible?: boolean;
  /** As it was given. */
  increasing?: SelectOptions['increasing'];
  /** The inputs that are categories. For one of words, `data` holds places in the `words` of `reading`. */
  categories?: readonly string[];
  /** What `onNotice` was told about the columns, so that training gives no advice against it. */
  findings?: readonly Finding[];
  /** The markers of a missing cell, for the model to keep. */
  na?: readonly string[];
  /** The markers, units and words of single columns, for the model to keep. */
  reading?: readonly ColumnReading[];
}

const RANK_IT = phrase`To take it as the lowest or highest value, set ${option('scale')} to rank.`;

/** Picks a table's target and inputs. Names match without regard to case or spaces. */
export function selectData(source: Table, options: SelectOptions = {}): TrainingData {
  const [written, given] = forTraining(source, selectSettings(options));
  const {
    findings,
    settings,
    table: reviewed,
  } = given.auto || given.onNotice
    ? review(written, given)
    : { findings: [], settings: given, table: written };
  const { missing, scale, invert, auto, increasing, onNotice } = settings;
  const { flexible } = options;
  notifyAll(onNotice, findings);
  const cells = readCells(reviewed, settings);
  const { table, roles } = cells;
  const { target, categories, inputs: chosen } = layOut(cells, settings);
  const inputs = chosen.map((input) => (categories.includes(input) ? asCategory(input) : input));
  const worded = auto && inputs.find(({ kind }) => kind === 'text');
  if (worded) checkNumbers(table, worded, categoryAdvice(worded));
  const { gaps, infinities } = allowedCells(settings);
  checkInputs(table, inputs, infinities ? undefined : RANK_IT);
  const values = asRows(inputs.map((input) => input.values));
  const targets = checkedTargets(table, inputs, target, {
    ...settings,
    expected: cells.expected,
    gaps,
  });
  if (!table.header && table.unit !== 'record') {
    notify(
      onNotice,
      'reading',
      `${table.name} has no header, so its columns are called x1, x2, and so on.`,
    );
  }
  if (targets.rest || settings.positive === undefined) noticeClasses(targets, onNotice);
  const [query, group] = ['query', 'group'].map(
    (name) => roles.find(({ role }) => role === name)?.column,
  );
  if (onNotice && !query) {
    const isSettled = (column: Column): boolean =>
      cells.ignored.includes(column) || findings.some((it) => it.column === column.name);
    const others = table.columns.filter((it) => it !== target && (it === group || !isSettled(it)));
    notifyAll(onNotice, noticesOfQueries(others, group));
  }
  const whole = { rows: table.rows, inputs: inputs.length, values, expected: targets.values };
  const kept = rowsWithTargets(targets.values, onNotice);
  const { values: data, expected } = kept ? selectRows(whole, kept) : whole;
  const targetName = cells.expected?.header === false ? undefined : target.name;
  const na = cells.markers.everywhere;
  const ownName = targetName !== undefined && !inputs.some(({ name }) => name === targetName);
  const reading = readingOf(ownName ? [...inputs, target] : inputs);
  return {
    data,
    expected,
    columns: inputs.map(({ name }) => name),
    target: targetName,
    ...(query && { queryColumn: query.name }),
    positive: targets.positive,
    missing,
    ...(scale && { scale }),
    ...(invert && { invert }),
    ...(auto !== undefined && { auto }),
    ...(flexible !== undefined && { flexible }),
    ...(increasing && { increasing }),
    ...(categories.length > 0 && { categories: categories.map(({ name }) => name) }),
    ...(onNotice && findings.length > 0 && { findings }),
    ...(na.length > 0 && { na }),
    ...(reading.length > 0 && { reading }),
    ...readRoles(roles, { kept, target, expected }, onNotice),
  };
}

/** Nothing if that is all of them. A missing target is never filled in: that would make up the answer. */
function rowsWithTargets(
  targets: Float64Array,
  onNotice: SelectOptions['onNotice'],
): Uint32Array | undefined {
  if (!targets.includes(NaN)) return undefined;
  const kept = indices(targets.length).filter((row) => !Number.isNaN(targets[row]));
  notify(
    onNotice,
    'rows-left-out',
    `Left out ${counted(targets.length - kept.length, 'row')} with a missing target.`,
  );
  return kept;
}
