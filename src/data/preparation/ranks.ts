import { firstAtLeast, sum } from '../../support/arrays.js';

/** The distinct values in rising order, and the weight of each. NaN has no place among them. */
export interface Levels {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

export function levelsOf(values: Float64Array, rowWeights?: Float64Array): Levels {
  const sorted = values.toSorted();
  const counts = new Float64Array(sorted.length);
  let last = -1;
  for (let at = 0; at < sorted.length && !Number.isNaN(sorted[at]); at++) {
    if (last < 0 || sorted[at] !== sorted[last]) sorted[++last] = sorted[at];
    counts[last]++;
  }
  const levels = { values: sorted.subarray(0, last + 1), weights: counts.subarray(0, last + 1) };
  if (!rowWeights) return levels;
  counts.fill(0);
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row]))
      counts[firstAtLeast(levels.values, values[row])] += rowWeights[row];
  }
  return levels;
}

/** Each value's middle rank, as a share of the whole weight. A missing one is in the middle. */
export function ranksOf(values: Float64Array, rowWeights?: Float64Array): Float64Array {
  const levels = levelsOf(values, rowWeights);
  let total = 0;
  const middles = levels.weights.map((weight) => (total += weight) - weight / 2);
  const ranks = new Float64Array(values.length).fill(0.5);
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row]))
      ranks[row] = middles[firstAtLeast(levels.values, values[row])] / total;
  }
  return ranks;
}

/** The lowest value with half of the weight at or below it. */
export function medianOf(column: Float64Array, rowWeights?: Float64Array): number {
  const { values, weights } = levelsOf(column, rowWeights);
  let below = -sum(weights) / 2;
  return values[weights.findIndex((weight) => (below += weight) >= 0)];
}
