// Which way an input points, and how one is turned round.
import { sum } from '../../support/arrays.js';
import type { Targets } from '../dataset.js';
import { ranksOf } from './ranks.js';
import { correlation, rangeOf } from './statistics.js';

/** Student's t beyond which a correlation is no chance: about one unrelated input in 700 passes. */
const CLEAR_T = 3;
/** Values that differ by less than this share of their size differ by rounding alone. */
const ROUNDING = 1e-6;

/** How an input goes with the target. */
export interface Association {
  /** Spearman's correlation. NaN when either is constant. */
  readonly correlation: number;
  /** Whether its sign is no chance. */
  readonly clear: boolean;
}

/** The sign is that of the ranks, which neither a long tail nor one wild value can turn. */
export function directionFinder({
  expected,
  weights,
}: Targets): (values: Float64Array) => Association {
  const targetRanks = ranksOf(expected, weights);
  // Weights that were scaled down, to a sum of 1 for instance, do not make the rows fewer.
  const rows = Math.max(expected.length, weights ? sum(weights) : 0);
  const isClear = (r: number): boolean =>
    rows > 2 && r ** 2 * (rows - 2) > CLEAR_T ** 2 * (1 - r ** 2);
  return (values) => {
    const byRank = correlation(ranksOf(values, weights), targetRanks, weights);
    if (isClear(byRank)) return { correlation: byRank, clear: true };
    const byValue = correlation(values, expected, weights);
    return { correlation: byRank, clear: byRank * byValue > 0 && isClear(byValue) };
  };
}

/** Whether the input clearly falls as the target rises. */
export function opposes({ clear, correlation }: Association): boolean {
  return clear && correlation < 0;
}

/** What to subtract the values from, so that they stay in their range. */
export function mirrorOf(values: Float64Array): number {
  const { min, max } = rangeOf(values);
  return min >= 0 && max <= 1 ? 1 : min + max;
}

/** Whether subtracting from `mirror` makes distinct values equal, as 1 − x does with tiny p-values. */
export function blurs(values: Float64Array, mirror: number): boolean {
  const lost = (Math.abs(mirror) * Number.EPSILON) / ROUNDING;
  const small = values.filter((value) => Math.abs(value) < lost).sort();
  return small.some((value, at) => {
    const apart = value - small[at - 1] > ROUNDING * Math.abs(value);
    return apart && mirror - value === mirror - small[at - 1];
  });
}
