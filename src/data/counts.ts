// How much evidence weighted rows are.
import { sum } from '../support/arrays.js';
import type { Targets } from './dataset.js';

/** With more than this for each row, a fit's penalty is lost in rounding, and its equations have no solution. */
const MOST_PER_ROW = 1e4;

/** Kish's effective sample size: so many rows of equal weight would give as sure a mean. */
export function effectiveRows(weights: Float64Array): number {
  const total = sum(weights);
  return 1 / sum(weights.map((weight) => (weight / total) ** 2));
}

/** Weights count as rows. Small ones, such as shares of 1, are raised to their effective number. */
export function countsOf({ expected, weights }: Targets): Float64Array {
  if (!weights) return expected.map(() => 1);
  const total = sum(weights);
  const raised = Math.max(total / sum(weights.map((weight) => weight ** 2)), 1);
  const factor = Math.min(raised, (MOST_PER_ROW * weights.length) / total);
  return factor === 1 ? weights : weights.map((weight) => weight * factor);
}
