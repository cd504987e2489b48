import type { Dataset } from '../../data/dataset.js';
import { distance, joinDistance } from '../../metrics/distance.js';
import { labelsFor, type MetricDefinition } from '../../metrics/metric.js';
import type { Merging } from '../../metrics/needs.js';
import { sum } from '../../support/arrays.js';
import type { ScoringProblem } from '../backend.js';
import { groupEqual, orderByKey } from './group.js';
import { packLists } from './lists.js';
import { wholeWeights } from './weights.js';

/** The distinct rows of a data set, as a metric needs them, whatever the model. */
export interface MergedRows {
  readonly metric: MetricDefinition;
  readonly count: number;
  /** The row of the data set that each stands for. */
  readonly sources: Uint32Array;
  /**
   * In proportion to the weight of the equal rows that each stands for. For a ranking metric they are
   * whole numbers that add up to at most 2²⁹ in each class, and otherwise they are about 1 a row.
   */
  readonly weights: Float64Array;
  /** The same, not rounded to whole numbers. */
  readonly realWeights: Float64Array;
  /** For a ranking metric: what 1 in `weights` is worth for a negative, if it is 1 for a positive. */
  readonly negativeWorth: number;
  /**
   * With queries: where each list starts, where its relevant rows end, and so on to the end of the last.
   * Equal rows are then not merged, and there are no weights.
   */
  readonly bounds?: Uint32Array;
  /** For distance: the mean target of those rows. With queries: each gain, as a share of its list's ideal. */
  readonly targets: Float64Array;
  /** For distance: that of the targets from those means, which no model can close. */
  readonly scatter: number;
  /** For distance: the weight that 1 in `weights` stands for. */
  readonly unit: number;
  /** For a ranking metric: the first so many rows are the class that is sorted. */
  readonly anchors: number;
  readonly anchorsArePositive: boolean;
  /** The distance, from a backend's total of squared errors. A ranking metric is left as it is. */
  readonly fitnessOf: (total: number) => number;
}

/** Scores on a backend are (score − centre) / scale, which fits them to f32. */
export interface ScoreFrame {
  readonly centre: number;
  readonly scale: number;
}

const MERGERS: Record<Merging, (problem: ScoringProblem) => MergedRows> = {
  'by-class': mergeByClass,
  'mean-target': mergeTargets,
  'by-query': listByQuery,
};

export function mergeRows(problem: ScoringProblem): MergedRows {
  return MERGERS[problem.metric.merging](problem);
}

/** The groups of rows with equal inputs and an equal label, and the total weight of each. */
function equalRows(
  { values, inputs, weights }: Dataset,
  labels?: Uint8Array,
): ReturnType<typeof groupEqual> & { totals: Float64Array } {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const { groupOf, firsts } = groupEqual(words, 2 * inputs, labels);
  const totals = new Float64Array(firsts.length);
  for (let row = 0; row < groupOf.length; row++) totals[groupOf[row]] += weights?.[row] ?? 1;
  return { groupOf, firsts, totals };
}

function mergeByClass({ dataset, metric }: ScoringProblem): MergedRows {
  const labels = labelsFor(metric, dataset.expected);
  const { firsts, totals } = equalRows(dataset, labels);
  const count = firsts.length;
  const distinctLabels = gather(labels, firsts, new Uint8Array(count));
  const distinctPositives = sum(distinctLabels);
  const anchorsArePositive = metric.sortsPositives || 2 * distinctPositives <= count;
  const anchors = anchorsArePositive ? distinctPositives : count - distinctPositives;
  if (anchorsArePositive) for (let row = 0; row < count; row++) distinctLabels[row] ^= 1;
  const order = orderByKey(distinctLabels, 2);
  const realWeights = gather(totals, order, new Float64Array(count));
  const { whole, anchorWorth } = dataset.weights
    ? wholeWeights(realWeights, anchors)
    : { whole: realWeights, anchorWorth: 1 };
  return {
    metric,
    count,
    sources: gather(firsts, order, new Uint32Array(count)),
    weights: whole,
    realWeights,
    negativeWorth: anchorsArePositive ? 1 / anchorWorth : anchorWorth,
    targets: new Float64Array(),
    scatter: 0,
    unit: 1,
    anchors,
    anchorsArePositive,
    fitnessOf: (value) => value,
  };
}

function listByQuery(problem: ScoringProblem): MergedRows {
  const { sources, bounds, gains, queries } = packLists(problem);
  return {
    metric: problem.metric,
    count: sources.length,
    sources,
    bounds,
    targets: gains,
    weights: new Float64Array(),
    realWeights: new Float64Array(),
    negativeWorth: 1,
    scatter: 0,
    unit: 1,
    anchors: 0,
    anchorsArePositive: false,
    fitnessOf: (total) => total / queries,
  };
}

/** The same rows in another order, which must keep the anchors first, and each row within its `bounds`. */
export function reorderRows(rows: MergedRows, order: Uint32Array): MergedRows {
  const reordered = (from: Float64Array): Float64Array =>
    gather(from, order, new Float64Array(from.length));
  const weights = reordered(rows.weights);
  return {
    ...rows,
    sources: gather(rows.sources, order, new Uint32Array(rows.count)),
    weights,
    realWeights: rows.realWeights === rows.weights ? weights : reordered(rows.realWeights),
    targets: reordered(rows.targets),
  };
}

function gather<Numbers extends Uint8Array | Uint32Array | Float64Array>(
  from: Numbers,
  places: Uint32Array,
  to: Numbers,
): Numbers {
  for (let at = 0; at < to.length; at++) to[at] = from[places[at]];
  return to;
}

/**
 * The same rows for scores in `frame`, and for totals that lack a `residual` of squared errors.
 * Ranking metrics do not notice.
 */
export function inFrame(rows: MergedRows, { centre, scale }: ScoreFrame, residual = 0): MergedRows {
  if (rows.metric.ordinal) return rows;
  const { unit, scatter } = rows;
  return {
    ...rows,
    targets: rows.targets.map((target) => (target - centre) / scale),
    fitnessOf: (total) => joinDistance((total + residual) * unit, scale, scatter),
  };
}

/** Equal rows share a score, so their errors split into that of their mean and a constant. */
function mergeTargets({ dataset, metric }: ScoringProblem): MergedRows {
  const { expected, weights } = dataset;
  const { groupOf, firsts, totals } = equalRows(dataset);
  const targets = new Float64Array(totals.length);
  const seen = new Float64Array(totals.length);
  for (let row = 0; row < expected.length; row++) {
    const group = groupOf[row];
    const weight = weights?.[row] ?? 1;
    seen[group] += weight;
    targets[group] += (expected[row] - targets[group]) / (seen[group] / weight);
  }
  const means = new Float64Array(expected.length);
  for (let row = 0; row < means.length; row++) means[row] = targets[groupOf[row]];
  const scatter = distance(means, expected, weights);
  const unit = sum(totals) / expected.length;
  const shares = totals.map((total) => total / unit);
  return {
    metric,
    count: firsts.length,
    sources: firsts,
    weights: shares,
    realWeights: shares,
    negativeWorth: 1,
    anchors: 0,
    anchorsArePositive: false,
    unit,
    targets,
    scatter,
    fitnessOf: (total) => joinDistance(total * unit, 1, scatter),
  };
}
