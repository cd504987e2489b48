// A term of two columns: a curve of each, joined into one number, and then a curve of that.
import { clamp } from '../../support/arrays.js';
import { shortestBetween } from '../../support/decimals.js';
import { type Curve, curveAt, type Monotonicity, monotonicityOf, rangeOfCurve } from './curve.js';
import { interpolate, type Scaling } from './scaling.js';

export const JOINS = ['product', 'difference'] as const;

/** A term over two inputs. Plain data. */
export interface Pair {
  /** Their places in `columns`. */
  readonly columns: readonly [number, number];
  /** What each becomes before they are joined. */
  readonly sides: readonly [Curve, Curve];
  /** A `product` of two sides from 0 to 1 is a rule: it is 1 where both conditions are met. */
  readonly join: (typeof JOINS)[number];
  /** From the joined number to the term's value. */
  readonly scaling: Scaling;
  /** The median of each side in training. Reasons are measured from there. */
  readonly typical?: readonly [number, number];
}

export type PairSort = 'rule' | Pair['join'];

export function sortOfPair({ join, sides }: Pair): PairSort {
  const isCondition = ({ scaling: { to }, codes }: Curve): boolean =>
    (to.length === 1 ? (codes?.to ?? to) : to).every((it) => it === 0 || it === 1) &&
    to.length <= 2;
  return join === 'product' && sides.every(isCondition) ? 'rule' : join;
}

export function joined({ join }: Pick<Pair, 'join'>, first: number, second: number): number {
  return join === 'product' ? first * second : first - second;
}

/** The term's value, from those of its sides. */
export function pairOfSides(pair: Pair, first: number, second: number): number {
  return interpolate(pair.scaling, joined(pair, first, second));
}

export function pairAt(pair: Pair, first: number, second: number): number {
  return pairOfSides(pair, curveAt(pair.sides[0], first), curveAt(pair.sides[1], second));
}

/**
 * How much of the term's move from its typical value is owed to the first cell: its Shapley value
 * against the two together. Where they pull apart, all goes to the one that prevails.
 */
export function shareOfFirst(pair: Pair, first: number, second: number): number {
  if (!pair.typical) return 0.5;
  const [a, b] = [curveAt(pair.sides[0], first), curveAt(pair.sides[1], second)];
  const [usualA, usualB] = pair.typical;
  const [neither, both] = [pairOfSides(pair, usualA, usualB), pairOfSides(pair, a, b)];
  const own = pairOfSides(pair, a, usualB) - neither + (both - pairOfSides(pair, usualA, b));
  return both === neither ? 0.5 : clamp(own / 2 / (both - neither), 0, 1);
}

const SIGNS: Record<PairSort, string> = { rule: '&', product: '×', difference: 'vs' };

/** In `full`, it says roughly where a rule begins to hold. */
export function pairName(pair: Pair, columns: readonly string[], full: boolean): string {
  const sort = sortOfPair(pair);
  const names = pair.sides.map(({ scaling: { from, to } }, side) => {
    const name = columns[pair.columns[side]];
    if (!full || sort !== 'rule' || to.length === 1) return name;
    const [sign, limit] = to[1] > to[0] ? ['>', from[0]] : ['<', from[1]];
    const slack = Math.min((from[1] - from[0]) / 10, Math.abs(limit) / 30);
    return `${name} ${sign} ${Number.isInteger(limit) ? limit : shortestBetween(limit - slack, limit + slack)}`;
  });
  return names.join(` ${SIGNS[sort]} `);
}

export function pairMonotonicity(pair: Pair, column: number): Monotonicity {
  const side = pair.columns.indexOf(column);
  const [low] = rangeOfCurve(pair.sides[1 - side]);
  if (pair.join === 'product' && low < 0) return 0;
  const sign = pair.join === 'difference' && side === 1 ? -1 : 1;
  return (sign * monotonicityOf(pair.sides[side]) * monotonicityOf(pair) || 0) as Monotonicity;
}
