import { sum } from '../../support/arrays.js';

/** The most that the whole weights of all rows add up to, so that twice their sum fits a u32. */
const MOST_WEIGHT = 2 ** 30;
/** A weight this near to a whole number of the smallest one is taken to be that. */
const NEARLY_WHOLE = 1e-9;

/**
 * Whole numbers in the proportions of `weights`, whose sums are exact in any order. Each class
 * hands its rounding on from row to row, so that its total stays right.
 */
export function wholeWeights(weights: Float64Array, labels: ArrayLike<number>): Float64Array {
  const smallest = weights.reduce((least, weight) => Math.min(least, weight), 1);
  const total = sum(weights);
  const isWhole = (weight: number): boolean =>
    Math.abs(weight / smallest - Math.round(weight / smallest)) < NEARLY_WHOLE;
  const exact = total / smallest <= MOST_WEIGHT && weights.every(isWhole);
  const unit = exact ? smallest : total / (MOST_WEIGHT - 2);
  const carried = [0, 0];
  return weights.map((weight, row) => {
    const wanted = weight / unit + carried[labels[row]];
    const whole = Math.max(0, Math.round(wanted));
    carried[labels[row]] = wanted - whole;
    return whole;
  });
}
