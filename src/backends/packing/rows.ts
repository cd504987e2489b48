import type { Dataset } from '../../data/dataset.js';
import { distance, joinDistance } from '../../metrics/distance.js';
import { labelsFor, type MetricDefinition } from '../../metrics/metric.js';
import { sum } from '../../support/arrays.js';
import type { Problem } from '../backend.js';
import { groupEqual, orderByKey } from './group.js';
import { wholeWeights } from './weights.js';

/** The distinct rows of a data set, as a metric needs them, whatever the model. */
export interface MergedRows {
  readonly metric: MetricDefinition;
  readonly count: number;
  /** The row of the data set that each stands for. */
  readonly sources: Uint32Array;
  /**
   * In proportion to the weight of the equal rows that each stands for. For a ranking metric they are
   * whole numbers that add up to at most 2³⁰, and otherwise they are about 1 a row.
   */
  readonly weights: Float64Array;
  /** For distance: the mean target of those rows. */
  readonly targets: Float64Array;
  /** For distance: that of the targets from those means, which no model can close. */
  readonly scatter: number;
  /** For distance: the weight that 1 in `weights` stands for. */
  readonly unit: number;
  /** For a ranking metric: the first so many rows are the class that is sorted. */
  readonly anchors: number;
  /**
   * The metric, from what a backend totals: squared errors for distance, doubled pairs with the
   * anchor below for AUC, and precisions for average precision.
   */
  readonly fitnessOf: (total: number) => number;
}

/** Scores on a backend are (score − centre) / scale, which fits them to f32. */
export interface Frame {
  readonly centre: number;
  readonly scale: number;
}

export function mergeRows({ dataset, metric }: Problem): MergedRows {
  const { values, inputs, expected } = dataset;
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const labels = metric.needs === 'classes' ? labelsFor(metric, expected) : undefined;
  const { groupOf, firsts } = groupEqual(words, 2 * inputs, labels);
  const totals = new Float64Array(firsts.length);
  for (let row = 0; row < groupOf.length; row++)
    totals[groupOf[row]] += dataset.weights?.[row] ?? 1;
  const merged = { metric, count: firsts.length, sources: firsts };
  if (metric.needs === 'numbers' || !labels) {
    return { ...merged, anchors: 0, ...mergeTargets(dataset, groupOf, totals) };
  }

  const distinctLabels = firsts.map((row) => labels[row]);
  const weights = dataset.weights ? wholeWeights(totals, distinctLabels) : totals;
  const positives = weights.reduce((total, weight, row) => total + weight * distinctLabels[row], 0);
  const pairs = 2 * positives * (sum(weights) - positives);
  const distinctPositives = sum(distinctLabels);
  const sortsPositives = metric.sorts === 'positives' || 2 * distinctPositives <= firsts.length;
  const rows = {
    ...merged,
    weights,
    targets: new Float64Array(firsts.length),
    scatter: 0,
    unit: 1,
    anchors: sortsPositives ? distinctPositives : firsts.length - distinctPositives,
    fitnessOf: (total: number) =>
      metric.sorts === 'smaller'
        ? (sortsPositives ? pairs - total : total) / pairs
        : total / positives,
  };
  const sides = distinctLabels.map((label) => (sortsPositives ? 1 - label : label));
  return reorderRows(rows, orderByKey(sides, 2));
}

/** The same rows in another order, which must keep the anchors first. */
export function reorderRows(rows: MergedRows, order: Uint32Array): MergedRows {
  const sources = new Uint32Array(rows.count);
  const weights = new Float64Array(rows.count);
  const targets = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    sources[row] = rows.sources[order[row]];
    weights[row] = rows.weights[order[row]];
    targets[row] = rows.targets[order[row]];
  }
  return { ...rows, sources, weights, targets };
}

/** The same rows for scores in `frame`. Ranking metrics do not notice. */
export function inFrame(rows: MergedRows, { centre, scale }: Frame): MergedRows {
  if (rows.metric.needs === 'classes') return rows;
  return {
    ...rows,
    targets: rows.targets.map((target) => (target - centre) / scale),
    fitnessOf: (total) => joinDistance(total * rows.unit, scale, rows.scatter),
  };
}

/** Equal rows share a score, so their errors split into that of their mean and a constant. */
function mergeTargets(
  { expected, weights }: Dataset,
  groupOf: Uint32Array,
  totals: Float64Array,
): Pick<MergedRows, 'weights' | 'unit' | 'targets' | 'scatter' | 'fitnessOf'> {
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
  return {
    weights: totals.map((total) => total / unit),
    unit,
    targets,
    scatter,
    fitnessOf: (total) => joinDistance(total * unit, 1, scatter),
  };
}
