// A term of two columns: a curve of each, joined into one number, and then a curve of that.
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
}

export function joined({ join }: Pick<Pair, 'join'>, first: number, second: number): number {
  return join === 'product' ? first * second : first - second;
}

export function pairAt(pair: Pair, first: number, second: number): number {
  const { sides, scaling } = pair;
  return interpolate(scaling, joined(pair, curveAt(sides[0], first), curveAt(sides[1], second)));
}

export function pairMonotonicity(pair: Pair, column: number): Monotonicity {
  const side = pair.columns.indexOf(column);
  const [low] = rangeOfCurve(pair.sides[1 - side]);
  if (pair.join === 'product' && low < 0) return 0;
  const sign = pair.join === 'difference' && side === 1 ? -1 : 1;
  return (sign * monotonicityOf(pair.sides[side]) * monotonicityOf(pair) || 0) as Monotonicity;
}
