// What the curves and the calibration are fitted by: a negative log-likelihood.
import { toLabels } from '../data/classes.js';
import { countsOf } from '../data/counts.js';
import type { Targets } from '../data/dataset.js';
import { deviationOf, meanOf } from '../data/preparation/statistics.js';
import { sum } from '../support/arrays.js';
import { logisticLoss, type RowLoss, squaredLoss } from '../support/linear.js';

/** Logistic for two classes. For a numeric target, normal, in units of its standard deviation. */
export interface Loss {
  /** Whether a score is the log-odds of a class, and not an estimate with noise of unknown size. */
  readonly classes: boolean;
  /** How much each row counts as evidence. */
  readonly counts: Float64Array;
  /** How much it counts when knots are placed. */
  readonly masses: Float64Array;
  /** The class of each row, or 0 for a numeric target. */
  readonly labels: Uint8Array;
  /** The best constant score. */
  readonly intercept: number;
  /** A score times `unit`, plus `origin`, is on the target's own scale. */
  readonly origin: number;
  readonly unit: number;
  readonly at: RowLoss;
}

export function logLoss(targets: Targets): Loss {
  const labels = toLabels(targets.expected, 'A probability');
  const counts = countsOf(targets);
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

export function normalLoss({ expected, weights }: Targets): Loss {
  const counts = countsOf({ expected, weights });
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
