// What the curves and the calibration are fitted by: a negative log-likelihood.
import { toLabels } from '../../data/classes.js';
import type { Targets } from '../../data/dataset.js';
import { deviationOf, meanOf } from '../../data/preparation/statistics.js';
import { sum } from '../../support/arrays.js';
import { logisticLoss, type RowLoss, squaredLoss } from '../../support/linear.js';
import type { RowCounts } from './axis.js';

/** Logistic for two classes. For a numeric target, normal, in units of its standard deviation. */
export interface Loss extends RowCounts {
  readonly classes: boolean;
  /** The class of each row, or 0 for a numeric target. */
  readonly labels: Uint8Array;
  /** The best constant score. */
  readonly intercept: number;
  /** A score times `unit`, plus `origin`, is on the target's own scale. */
  readonly origin: number;
  readonly unit: number;
  readonly at: RowLoss;
}

export function lossFor({ expected, weights }: Targets, classes: boolean): Loss {
  const counts = countsOf(weights ?? expected.map(() => 1));
  return classes ? logLoss(toLabels(expected, 'A probability'), counts) : squares(expected, counts);
}

/** Weights count as rows. Small ones, such as shares of 1, are raised to Kish's effective sample size. */
function countsOf(weights: Float64Array): Float64Array {
  const factor = sum(weights) / sum(weights.map((weight) => weight ** 2));
  return factor > 1 ? weights.map((weight) => weight * factor) : weights;
}

function logLoss(labels: Uint8Array, counts: Float64Array): Loss {
  const positives = sum(counts.map((count, row) => count * labels[row]));
  const negatives = sum(counts.map((count, row) => count * (1 - labels[row])));
  return {
    classes: true,
    labels,
    counts,
    // Both classes weigh alike, so a rare one gets its share of the knots.
    masses: counts.map((count, row) => count / (labels[row] ? positives : negatives)),
    intercept: Math.log(positives / negatives),
    origin: 0,
    unit: 1,
    at: logisticLoss(labels, counts),
  };
}

function squares(expected: Float64Array, counts: Float64Array): Loss {
  const origin = meanOf(expected, counts);
  const unit = deviationOf(expected, counts) || 1;
  const targets = expected.map((value) => (value - origin) / unit);
  return {
    classes: false,
    labels: new Uint8Array(expected.length),
    counts,
    masses: counts,
    intercept: 0,
    origin,
    unit,
    at: squaredLoss(targets, counts),
  };
}
