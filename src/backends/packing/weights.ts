// Nothing is lost if the weights are whole already, have up to four decimals, or are all the same
// within a class, as long as those whole numbers add up to at most 2²⁹ in each class. Other weights
// are rounded to 2⁻²⁹ of their class's total. That matters only for a recall whose threshold meets
// the rate to within that rounding, and for average precision, which overlooks a negative row that
// rounds to 0. For those two, the cpu backend keeps 61 bits.
//
// Ranking adds weights as whole numbers, whose sums are exact in any order. The first `anchors` rows
// are one class and the rest are the other. Each class has a unit of its own, so that a light class
// keeps its digits beside a heavy one. `anchorWorth` is the anchors' unit over that of the others.
import { sum } from '../../support/arrays.js';

/** The most that one class adds up to, so that twice the sum of both fits a u32. */
const MOST_WEIGHT = 2 ** 29;
/** A weight this near to a whole number of units, in proportion, is taken to be that. */
const NEARLY_WHOLE = 1e-11;
/** Weights that people write are often whole numbers of one of these. */
const DECIMAL_UNITS = [1, 0.1, 0.01, 1e-3, 1e-4];
/** In 64 bits, a class adds up to about this power of two. */
const LONG_EXPONENT = 61;

/** Weights for 32 bits. */
export function wholeWeights(
  weights: Float64Array,
  anchors: number,
): { whole: Float64Array; anchorWorth: number } {
  const whole = weights.slice();
  const anchorUnit = roundClass(whole.subarray(0, anchors));
  return { whole, anchorWorth: anchorUnit / roundClass(whole.subarray(anchors)) };
}

/** Returns the unit. Rounding is handed on from row to row, so that the total stays right. */
function roundClass(weights: Float64Array): number {
  const total = sum(weights);
  let smallest = total;
  for (let row = 0; row < weights.length; row++) smallest = Math.min(smallest, weights[row]);
  const exactUnit = [...DECIMAL_UNITS, smallest].find(
    (unit) => total / unit <= MOST_WEIGHT && dividesAll(unit, weights),
  );
  const unit = exactUnit ?? total / (MOST_WEIGHT - 2);
  let carried = 0;
  for (let row = 0; row < weights.length; row++) {
    const wanted = weights[row] / unit + carried;
    weights[row] = Math.max(0, Math.round(wanted));
    carried = wanted - weights[row];
  }
  return unit;
}

function dividesAll(unit: number, weights: Float64Array): boolean {
  for (let row = 0; row < weights.length; row++) {
    const units = weights[row] / unit;
    if (Math.abs(units - Math.round(units)) > NEARLY_WHOLE * units) return false;
  }
  return true;
}

/** Weights for 64 bits, as a low word and a high word each. */
export function longWeights(
  weights: Float64Array,
  anchors: number,
): { words: Uint32Array; anchorWorth: number } {
  const [anchorUnit, otherUnit] = [weights.subarray(0, anchors), weights.subarray(anchors)].map(
    (own) => 2 ** Math.max(Math.ceil(Math.log2(sum(own))) - LONG_EXPONENT, -1074),
  );
  const words = new Uint32Array(2 * weights.length);
  for (let row = 0; row < weights.length; row++) {
    const whole = Math.round(weights[row] / (row < anchors ? anchorUnit : otherUnit));
    words[2 * row + 1] = whole / 2 ** 32;
    words[2 * row] = whole - words[2 * row + 1] * 2 ** 32;
  }
  return { words, anchorWorth: anchorUnit / otherUnit };
}
