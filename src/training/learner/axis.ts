// Where the curve of one input may bend.
import { levelsOf, medianOf } from '../../data/preparation/ranks.js';
import type { Scaling } from '../../data/preparation/scaling.js';
import { deviationOf, type Range, rangeOf } from '../../data/preparation/statistics.js';
import type { Loss } from '../../metrics/loss.js';
import type { Pair } from '../../data/preparation/pair.js';
import { clamp, firstAtLeast, sum } from '../../support/arrays.js';

/** An input's values, laid along a line on which knot i is at i. */
export interface Axis {
  /** The raw value of each knot, rising. The fit gives each piece between two of them one rise. */
  readonly knots: readonly number[];
  /** The quantile of each knot. */
  readonly levels: readonly number[];
  /** From a raw value to its place. It has more points than the knots where a piece is lopsided. */
  readonly places: Scaling;
  /** The lowest and the highest value. One is infinite if that end's knot stands for an infinity. */
  readonly extremes: readonly [number, number];
  readonly median: number;
  /** The standard deviation. */
  readonly spread: number;
  readonly hasGaps: boolean;
  /** Rising values that are off the line, and have a height of their own. */
  readonly codes: readonly number[];
  /** What it is the axis of, which decides its prior. A pair's is that of the joined number. */
  readonly role: 'input' | 'category' | Pair['join'];
}

/** The distinct values of an input, rising, each with the share of the rows that lies below it. */
interface Quantiles {
  readonly values: Float64Array;
  readonly shares: Float64Array;
}

/** A value that many rows share counts for no more than this, so that it takes one knot. */
const LARGEST_MASS = 0.1;
/** A piece is halved if its middle row lies this near to one of its ends, as with p-values. */
const LOPSIDED = 0.02;
const MOST_HALVINGS = 3;
/** Shares that differ only by rounding give one knot. */
const ROUNDING = 1e-10;

/**
 * `levels` are the quantiles that get a knot. An infinite value counts as one past the ends. With
 * `byRank`, a piece follows the ranks of its values, where it would be straight in the values.
 */
export function layAxis(
  raw: Float64Array,
  rows: Pick<Loss, 'counts' | 'masses'>,
  levels: readonly number[],
  { byRank = false, codes = [] }: { byRank?: boolean; codes?: readonly number[] } = {},
): Axis {
  const own = { hasGaps: raw.includes(NaN), codes, role: 'input' } as const;
  const uncoded = codes.length > 0 ? raw.map((it) => (codes.includes(it) ? NaN : it)) : raw;
  const { values, ends } = withStandIns(uncoded);
  const quantiles = quantilesOf(values, rows.masses);
  const { length } = quantiles.values;
  if (length === 0) return { ...evenAxis([0]), ...own };
  const reaching = levels.map((level) => firstAtLeast(quantiles.shares, level - ROUNDING));
  const found = [...new Set(reaching.map((at) => Math.min(at, length - 1)))];
  const chosen = found.length === 1 && length > 1 ? [0, length - 1] : found;
  const knots = chosen.map((at) => quantiles.values[at]);
  return {
    knots,
    levels: chosen.map((at) => quantiles.shares[at]),
    places: placesOf(quantiles, chosen, byRank),
    extremes: [
      knots[0] < ends.min ? -Infinity : ends.min,
      knots[knots.length - 1] > ends.max ? Infinity : ends.max,
    ],
    median: medianOf(values, rows.counts),
    spread: deviationOf(values, rows.counts),
    ...own,
  };
}

/** An axis with these knots, which owes nothing to any rows. */
export function evenAxis(knots: readonly number[], role: Axis['role'] = 'input'): Axis {
  const places = { from: knots, to: knots.map((_, at) => at) };
  const extremes = [knots[0], knots[knots.length - 1]] as const;
  const levels = places.to.map((at) => at / knots.length);
  return {
    knots,
    levels,
    places,
    extremes,
    median: knots[0],
    spread: 0,
    hasGaps: false,
    codes: [],
    role,
  };
}

/** The values with a finite one for each infinity, a whole range beyond the `ends` of the others. */
function withStandIns(raw: Float64Array): { values: Float64Array; ends: Range } {
  const all = rangeOf(raw);
  if (all.min > -Infinity && all.max < Infinity) return { values: raw, ends: all };
  const finite = rangeOf(raw.filter(Number.isFinite));
  const ends = finite.min <= finite.max ? finite : { min: 0, max: 0 };
  const reach = ends.max - ends.min || Math.abs(ends.max) || 1;
  const low = Math.max(ends.min - reach, -Number.MAX_VALUE);
  const high = Math.min(ends.max + reach, Number.MAX_VALUE);
  return { values: raw.map((value) => clamp(value, low, high)), ends };
}

function quantilesOf(column: Float64Array, rowMasses: Float64Array): Quantiles {
  const { values, weights } = levelsOf(column, rowMasses);
  const most = LARGEST_MASS * sum(weights);
  let total = 0;
  const middles = weights.map((mass) => (total += Math.min(mass, most)) - Math.min(mass, most) / 2);
  return { values, shares: middles.map((middle) => middle / total) };
}

function placesOf(
  { values, shares }: Quantiles,
  knots: readonly number[],
  byRank: boolean,
): Scaling {
  const from = [values[knots[0]]];
  const to = [0];
  function reach(low: number, high: number, place: number, halvings: number): void {
    const middle = firstAtLeast(shares, (shares[low] + shares[high]) / 2 - ROUNDING);
    const share = (values[middle] / 2 - values[low] / 2) / (values[high] / 2 - values[low] / 2);
    if (
      halvings > 0 &&
      middle > low &&
      middle < high &&
      (byRank || Math.min(share, 1 - share) < LOPSIDED)
    ) {
      reach(low, middle, (to[to.length - 1] + place) / 2, halvings - 1);
      reach(middle, high, place, halvings - 1);
    } else {
      from.push(values[high]);
      to.push(place);
    }
  }
  for (let knot = 1; knot < knots.length; knot++) {
    reach(knots[knot - 1], knots[knot], knot, MOST_HALVINGS);
  }
  return { from, to };
}
