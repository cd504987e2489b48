// From one cell to a number. Every learned term is made of these.
import { interpolate, type Scaling } from './scaling.js';
import { firstAtLeast } from '../../support/arrays.js';

export interface Curve {
  /** Stands in for a missing value. */
  fill?: number;
  /** What a value becomes. The line is level past its ends. */
  scaling: Scaling;
  /** Exact values that become something else: special codes, or the values of a category. */
  codes?: Scaling;
  /** With `missing: 'learn'`: what a missing value becomes. */
  blank?: number;
}

/** A gap that the curve cannot fill gives NaN. */
export function curveAt({ fill = NaN, scaling, codes, blank = NaN }: Curve, cell: number): number {
  const value = Number.isNaN(cell) ? fill : cell;
  if (Number.isNaN(value)) return blank;
  const code = codes ? placeOf(codes.from, value) : -1;
  return codes && code >= 0 ? codes.to[code] : interpolate(scaling, value);
}

/** The place of `value` in a rising list, or −1. */
export function placeOf(values: readonly number[], value: number): number {
  const place = firstAtLeast(values, value);
  return values[place] === value ? place : -1;
}

/** The least and the most that the curve gives. */
export function rangeOfCurve({ scaling, codes, blank }: Curve): [low: number, high: number] {
  const heights = [...scaling.to, ...(codes?.to ?? []), blank ?? scaling.to[0]];
  return [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
}

/** As a value rises, a result never falls (1), never rises (−1), or may do either (0). */
export type Monotonicity = -1 | 0 | 1;

/** A level curve counts as rising. */
export function monotonicityOf({ scaling: { to }, codes }: Curve): Monotonicity {
  const ever = (way: number): boolean => to.some((it, at) => way * (it - to[at - 1]) > 0);
  if (codes || (ever(1) && ever(-1))) return 0;
  return ever(-1) ? -1 : 1;
}
