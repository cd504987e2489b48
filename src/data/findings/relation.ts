// What a column's values say about the target. A name can mislead, so this is what a guess rests on.
import { pick } from '../../support/arrays.js';
import { ranksOf } from '../preparation/ranks.js';
import { correlation, rangeOf } from '../preparation/statistics.js';
import { distinctNumbers } from '../table/labels.js';

/** The standard errors that about one unrelated column in 400 passes, and that one in 20 does. */
export const CLEAR = 3;
export const FAINT = 2;
const FEWEST_IN_CLASS = 3;

/** A target as numbers, and some rows that have one. */
export interface Target {
  readonly values: Float64Array;
  readonly sample: Uint32Array;
}

/** The size of Spearman's correlation with the target. */
export function closeness(values: Float64Array, target: Target): number {
  const [xs, ys] = pairsOf(values, target);
  return Math.abs(correlation(ranksOf(xs), ys)) || 0;
}

/** How many standard errors from chance the target's trend with the column is, or that towards both of its ends. */
export function evidenceOf(values: Float64Array, target: Target): number {
  return trendOf(...pairsOf(values, target));
}

/** The same for what may be ids. Rows that share one count once, since a customer's are alike whatever the number. */
export function evidenceOverGroups(values: Float64Array, target: Target): number {
  const [xs, ys] = pairsOf(values, target);
  const groups = new Map<number, { total: number; rows: number }>();
  xs.forEach((x, at) => {
    const { total, rows } = groups.get(x) ?? { total: 0, rows: 0 };
    groups.set(x, { total: total + ys[at], rows: rows + 1 });
  });
  const means = Float64Array.from(groups.values(), ({ total, rows }) => total / rows);
  const counts = Float64Array.from(groups.values(), ({ rows }) => rows);
  return Math.min(trendOf(xs, ys), trendOf(Float64Array.from(groups.keys()), means, counts));
}

/** The column's values and the target's ranks, in the sampled rows that have both. */
function pairsOf(values: Float64Array, target: Target): [Float64Array, Float64Array] {
  const rows = target.sample.filter((row) => !Number.isNaN(values[row]));
  return [pick(values, rows), ranksOf(pick(target.values, rows))];
}

/** By Fisher's transformation of the correlation. */
function trendOf(xs: Float64Array, ys: Float64Array, weights?: Float64Array): number {
  const errorsOf = (places: Float64Array): number => {
    const r = Math.min(Math.abs(correlation(places, ys, weights)), 1);
    return Math.atanh(r) * Math.sqrt(xs.length - 3) || 0;
  };
  const ranks = ranksOf(xs);
  // The second look is one more chance of a false alarm, so it has to be clearer.
  return Math.max(errorsOf(ranks), errorsOf(ranks.map((rank) => Math.abs(rank - 0.5))) - 1);
}

/** Whether all values of one of two classes lie below those of the other. */
export function separates(values: Float64Array, target: Target): boolean {
  const labels = pick(target.values, target.sample);
  const classes = distinctNumbers(labels, 3);
  if (classes.length !== 2) return false;
  const xs = pick(values, target.sample);
  const sides = classes.map((label) =>
    xs.filter((x, at) => labels[at] === label && !Number.isNaN(x)),
  );
  const [one, other] = sides.map((side) => rangeOf(side));
  return (
    sides.every(({ length }) => length >= FEWEST_IN_CLASS) &&
    (one.max < other.min || other.max < one.min)
  );
}
