// The scores that a report rests on.
import { type Dataset, type Rows, selectRows, toDataset } from '../../data/dataset.js';
import { rankedRows } from '../../data/queries.js';
import type { WordRows } from '../../data/word-rows.js';
import { checkTargets, defaultMetric, type Metric, metricNamed } from '../../metrics/metric.js';
import type { Baseline } from '../../metrics/needs.js';
import { indices } from '../../support/arrays.js';
import { counted, InputError } from '../../support/errors.js';
import { logistic } from '../../support/linear.js';
import { rowsFor } from '../../training/model/categories.js';
import { type Overlap, overlapOf } from '../../training/model/fingerprint.js';
import { type Model, probabilitiesOf } from '../../training/model/model.js';
import {
  type Criteria,
  criteriaFor,
  rivalsOf,
  type Scored,
} from '../../training/validation/baselines.js';
import {
  compareByQuery,
  fusedBeside,
  type QueryComparison,
} from '../../training/validation/by-query.js';
import { type Contender, forEachContender } from '../../training/validation/contest.js';
import type { CrossValidation } from '../../training/validation/results.js';
import type { ValidatedResult } from '../../training/validation/train-and-validate.js';
import type { Basis } from '../report.js';
import { crossFitted, fittedOnAll } from './cross-fit.js';

/** The rows of a report. Those of `selectData` and `assessTable` will do as they are. */
export interface ReportRows<Data extends WordRows = Rows> {
  /** The raw inputs of each row. */
  data: Data;
  /** The target of each row. */
  expected: ArrayLike<number>;
  /** How much each row counts. */
  weights?: ArrayLike<number>;
  /** The query of each row. */
  queries?: ArrayLike<number | string>;
}

/** Some of the user's rows. */
export interface RowSample {
  readonly dataset: Dataset;
  /** The place of each in the user's data. */
  readonly places: Uint32Array;
}

export interface Evidence {
  readonly model: Model;
  readonly basis: Basis;
  readonly criteria: Criteria;
  readonly validation?: CrossValidation;
  /** Every row that counts, with the score that `model` gives it. */
  readonly all: RowSample & { readonly scores: Float64Array };
  /** The rows that the figures are from, and what each contender gave them. */
  readonly judged: RowSample & Record<Contender, Scored>;
  /** The baselines that are shown. */
  readonly rivals: readonly Baseline[];
  /** The best input of each fit. */
  readonly bestColumns: readonly string[];
  /** For rows with queries. */
  readonly byQuery?: QueryComparison;
  /** For a model without its run: whether it knows these rows from its training. */
  readonly recognised?: Overlap;
  /** For a finished model on rows of one class, such as a day of clean traffic. */
  readonly onlyClass?: 'negative' | 'positive';
}

export async function gatherEvidence(
  model: Model,
  rows: ReportRows<WordRows>,
  run: ValidatedResult | undefined,
  asked: Metric | undefined,
): Promise<Evidence> {
  const { data, expected, weights, queries } = Object(rows) as typeof rows;
  const whole = toDataset(rowsFor(model, data), expected, {
    gaps: true,
    infinities: true,
    weights,
    queries,
  });
  const validation = run?.validation;
  checkShape(whole, model, validation);
  const scores = await model.predictAsync(whole.values, whole);
  const counting = sampleOf(
    whole,
    (row) => whole.weights?.[row] !== 0 && !Number.isNaN(scores[row]),
  );
  const { dataset } = counting;
  if (dataset.rows === 0) throw new InputError('Every row has a missing value, so none is left.');
  const name = run?.metric ?? asked;
  const metric = name ? metricNamed(name) : defaultMetric(dataset);
  checkTargets(metric, dataset);
  const criteria = criteriaFor(metric, dataset);
  const all = { ...counting, scores: pick(scores, counting) };
  const common = { model, criteria, all, rivals: rivalsOf(model, metric) };
  if (validation) {
    const judged = heldOutOf(whole, validation, criteria);
    const bestColumns = validation.folds.map((fold) => fold.bestInput.column);
    return {
      ...common,
      basis: 'held-out',
      validation,
      judged,
      bestColumns,
      byQuery: validation.byQuery,
    };
  }

  const recognised = run ? undefined : overlapOf(model, dataset);
  const basis = run || recognised ? 'training' : 'given';
  if (queries) {
    const fused = fusedBeside(model, dataset, all.scores, criteria);
    const lists = { dataset, nameOf: (row: number) => String(queries[counting.places[row]]) };
    const byQuery = compareByQuery(lists, fused, criteria, basis === 'given');
    const own = Object.entries(fused.scores).map(([key, values]) => [key, { scores: values }]);
    const judged = {
      ...counting,
      ...fittedOnAll(model, dataset, criteria).scored,
      ...Object.fromEntries(own),
    };
    return { ...common, basis, recognised, judged, bestColumns: byQuery.bestInputs, byQuery };
  }
  const fit = basis === 'training' ? fittedOnAll : crossFitted;
  const { scored, picked } = fit(model, dataset, criteria);
  const calibrated = criteria.classes && model.calibration;
  const probabilities = calibrated ? probabilitiesOf(model, all.scores) : undefined;
  const judged = { ...counting, ...scored, model: { scores: all.scores, probabilities } };
  const bestColumns = picked.map((input) => model.columns[input]);
  const onlyClass = run ? undefined : onlyClassOf(dataset);
  return { ...common, basis, recognised, onlyClass, judged, bestColumns };
}

function onlyClassOf({ expected }: Dataset): Evidence['onlyClass'] {
  if (expected.every((target) => target === 0)) return 'negative';
  return expected.every((target) => target === 1) ? 'positive' : undefined;
}

function checkShape({ rows, inputs }: Dataset, model: Model, validation?: CrossValidation): void {
  if (inputs !== model.columns.length) {
    throw new InputError(
      `The rows have ${counted(inputs, 'input')}, and the model takes ${model.columns.length}.`,
    );
  }
  const trained = validation?.scores.model.length ?? rows;
  if (trained === rows) return;
  throw new InputError(
    `The run had ${counted(trained, 'row')}, and the report was given ${counted(rows, 'row')}. ` +
      'For other rows, give it the model alone.',
  );
}

function sampleOf(whole: Dataset, isKept: (row: number) => boolean): RowSample {
  const places = indices(whole.rows).filter(isKept);
  if (whole.queries) return { places, dataset: rankedRows(whole, isKept).dataset };
  return { places, dataset: places.length === whole.rows ? whole : selectRows(whole, places) };
}

function pick(values: Float64Array, { places }: RowSample): Float64Array {
  if (places.length === values.length) return values;
  return new Float64Array(places.length).map((_, at) => values[places[at]]);
}

function heldOutOf(
  whole: Dataset,
  { scores }: CrossValidation,
  criteria: Criteria,
): Evidence['judged'] {
  const sample = sampleOf(whole, (row) => !Number.isNaN(scores.model[row]));
  const scored = forEachContender(criteria, (it) => ({ scores: pick(scores[it], sample) }));
  const { model, regression } = scored;
  return {
    ...sample,
    ...scored,
    model: { ...model, probabilities: scores.probability && pick(scores.probability, sample) },
    regression: {
      ...regression,
      probabilities: criteria.classes ? regression.scores.map(logistic) : undefined,
    },
  };
}
