// Has a column's distribution moved? Only a move that is both beyond chance and large enough counts.
import { sum } from '../../support/arrays.js';
import { type Histogram, OUTER_BINS } from './histogram.js';
import { chanceOfDifference, chanceOfTrend, stabilityIndex } from './significance.js';

/** By the usual reading of the index, a population below this is stable. */
const LEAST_INDEX = 0.1;

/** A column's rows by bin. */
export interface Counted {
  readonly missing: number;
  readonly counts: readonly number[];
}

export interface Movement {
  readonly psi: number;
  /** The rows of training and of today in each bin of the index. The missing ones come last. */
  readonly before: number[];
  readonly now: number[];
  readonly changed: boolean;
}

/** `level` is the chance of a false alarm that this column may add. */
export function movementOf(histogram: Histogram, today: Counted, level: number): Movement {
  const { values, range, designEffect = 1 } = histogram;
  const [before, now] = [histogram, today].map((side) => indexBins(histogram, side));
  const [n, m] = [sum(before), sum(now)];
  const psi = stabilityIndex(before, now);
  const used = before.filter((count, bin) => count + now[bin] > 0).length;
  // Two samples of one population have this index on average.
  const noise = (used - 1) * (1 / n + 1 / m) * designEffect;
  // Each bin alone, and all that lies below each cut.
  const stretches = before.map((_, bin) => [bin, bin + 1]);
  for (let end = values.length + 2; range && end < before.length - 2; end++) {
    stretches.push([values.length, end]);
  }
  const chances = stretches.map(([from, to]) =>
    chanceOfDifference(
      [sum(before.slice(from, to)), n],
      [sum(now.slice(from, to)), m],
      designEffect,
    ),
  );
  const ordered = (counts: number[]): number[] => counts.slice(values.length, -1);
  const trend = range ? chanceOfTrend(ordered(before), ordered(now), designEffect) : 1;
  const chance = 2 * Math.min(trend, Math.min(...chances) * chances.length);
  // A gross shift in a few rows is beyond chance too, though it is no larger than their noise.
  const isLarge = psi >= LEAST_INDEX + Math.min(noise, LEAST_INDEX);
  return { psi, before, now, changed: chance <= level && isLarge };
}

/** As is usual for the index, the first and the last bin reach without end. */
function indexBins({ values, range }: Histogram, { counts, missing }: Counted): number[] {
  if (!range) return [...counts, missing];
  const inner = counts.slice(values.length + OUTER_BINS, -OUTER_BINS);
  inner[0] += sum(counts.slice(values.length, values.length + OUTER_BINS));
  inner[inner.length - 1] += sum(counts.slice(-OUTER_BINS));
  return [...counts.slice(0, values.length), ...inner, missing];
}
