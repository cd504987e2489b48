// On each interval between two points that `w` fixes, Q is made of two parabolas. Let t go from 0 to
// 1 across the i-th interval, where Q starts at y = w₁ + … + wᵢ₋₁ and climbs by s = wᵢ. The knot u is
// where one parabola hands over to the next. A is how far Q would climb before it at the slope of the
// interval's start, and B how far after it at the slope of the interval's end. Each parabola is a
// quadratic Bézier curve, (1 − τ)²·c₀ + 2τ(1 − τ)·c₁ + τ²·c₂:
//
//   L = y + A/2        R = y + s − B/2        K = L + (R − L)·u
//   t ≤ u:    τ = t / u                (c₀, c₁, c₂) = (y, L, K)
//   t ≥ u:    τ = (t − u) / (1 − u)    (c₀, c₁, c₂) = (K, R, y + s)
//
// Where two intervals meet, the slope of either spline is the harmonic mean of their weights,
// H(a, b) = 2ab / (a + b). With s⁻ and s⁺ as the weights before and after s:
//
//   Interval               Interpolation   u             A              B
//   any                    linear          ½             s/2            s/2
//   inner                  both splines    see below     H(s⁻, s)·u     H(s, s⁺)·(1 − u)
//   first, m = H(s, s⁺)    torra           m / (s + m)   s² / (s + m)   ms / (s + m)
//                          schumaker       ½             s − m/2        m/2
//   last, m = H(s⁻, s)     torra           s / (s + m)   ms / (s + m)   s² / (s + m)
//                          schumaker       ½             m/2            s − m/2
//
// On an inner interval, u is ½ if s is larger than both neighbours, smaller than both, or equal to
// both. Otherwise u = β / (α + β), where α = (s⁻ − s) / (s⁻ + s) and β = (s − s⁺) / (s + s⁺).

import { sum } from '../../support/arrays.js';

export const INTERPOLATIONS = ['torra', 'schumaker', 'linear'] as const;

/** How the quantifier runs between the points that `w` fixes. */
export type Interpolation = (typeof INTERPOLATIONS)[number];

/**
 * Q at `mass`, the share of `p` that leads a row. `rest` is 1 − `mass`, summed on its own: Q can be
 * a step at 1, where the rounding of a subtraction would decide the result.
 */
export type Quantifier = (mass: number, rest: number) => number;

/** One interval's two Bézier pieces: the share of the interval that each takes, and its outer slope. */
interface BezierPair {
  readonly leftWidth: number;
  readonly rightWidth: number;
  /** A and B of the formulas above, as shares of the interval's weight. */
  readonly leftSlope: number;
  readonly rightSlope: number;
}

const STRAIGHT: BezierPair = { leftWidth: 0.5, rightWidth: 0.5, leftSlope: 0.5, rightSlope: 0.5 };

/** One rank's two Bézier pieces: Q at their five control points, and the share of each. */
type Pieces = Record<
  'start' | 'left' | 'knot' | 'right' | 'end' | 'leftWidth' | 'rightWidth',
  number
>;

export function quantifierPieces(w: ArrayLike<number>, interpolation: Interpolation): Pieces[] {
  const total = sum(w);
  let cumulative = 0;
  return Array.from(w, (weight, index) => {
    const start = cumulative / total;
    cumulative += weight;
    const end = cumulative / total;
    const { leftWidth, rightWidth, leftSlope, rightSlope } = shapeOf(w, index, interpolation);
    const left = start + (leftSlope * (end - start)) / 2;
    const right = end - (rightSlope * (end - start)) / 2;
    const knot = left + (right - left) * leftWidth;
    return { start, left, knot, right, end, leftWidth, rightWidth };
  });
}

export function createQuantifier(w: ArrayLike<number>, interpolation: Interpolation): Quantifier {
  const n = w.length;
  const intervals = quantifierPieces(w, interpolation);

  return (mass, rest) => {
    if (mass === 0) return 0;
    if (rest === 0) return 1;
    const index = Math.min(Math.floor(mass * n), n - 1);
    const { start, left, knot, right, end, leftWidth, rightWidth } = intervals[index];
    const fromStart = mass * n - index;
    const fromEnd = index === n - 1 ? rest * n : 1 - fromStart;
    if (fromStart === 0) return start;
    return fromStart / leftWidth < fromEnd / rightWidth
      ? bezier(start, left, knot, fromStart / leftWidth)
      : bezier(end, right, knot, fromEnd / rightWidth);
  };
}

function shapeOf(w: ArrayLike<number>, index: number, interpolation: Interpolation): BezierPair {
  const weight = w[index];
  if (interpolation === 'linear' || weight === 0 || w.length === 1) return STRAIGHT;
  if (index === 0) return firstShape(relativeHarmonic(weight, w[1]), interpolation);
  const before = w[index - 1];
  if (index === w.length - 1) {
    return mirrored(firstShape(relativeHarmonic(weight, before), interpolation));
  }
  const after = w[index + 1];
  const alpha = contrast(before, weight);
  const beta = contrast(weight, after);
  const monotone = alpha * beta >= 0 && alpha + beta !== 0;
  const leftWidth = monotone ? Math.abs(beta / (alpha + beta)) : 0.5;
  const rightWidth = monotone ? Math.abs(alpha / (alpha + beta)) : 0.5;
  return {
    leftWidth,
    rightWidth,
    leftSlope: relativeHarmonic(weight, before) * leftWidth,
    rightSlope: relativeHarmonic(weight, after) * rightWidth,
  };
}

function firstShape(slope: number, interpolation: Interpolation): BezierPair {
  if (interpolation === 'schumaker') {
    return { ...STRAIGHT, leftSlope: 1 - slope / 2, rightSlope: slope / 2 };
  }
  const leftWidth = slope / (1 + slope);
  const rightWidth = 1 / (1 + slope);
  return { leftWidth, rightWidth, leftSlope: rightWidth, rightSlope: leftWidth };
}

function mirrored({ leftWidth, rightWidth, leftSlope, rightSlope }: BezierPair): BezierPair {
  return {
    leftWidth: rightWidth,
    rightWidth: leftWidth,
    leftSlope: rightSlope,
    rightSlope: leftSlope,
  };
}

/** The harmonic mean of a positive weight and its neighbour, over that weight. */
function relativeHarmonic(weight: number, neighbour: number): number {
  return 2 * (neighbour / (weight + neighbour));
}

function contrast(a: number, b: number): number {
  return (a - b) / (a + b);
}

/** Written from `from`, so that a flat piece gives exactly its value. */
function bezier(from: number, control: number, to: number, t: number): number {
  return from + t * (2 * (control - from) + t * (to - control - (control - from)));
}

/** The weights of as many `ranks`, which follow the same quantifier. */
export function withRanks(w: readonly number[], ranks: number): number[] {
  if (ranks === w.length) return [...w];
  const reach = createQuantifier(w, 'linear');
  const upTo = (rank: number): number => reach(rank / ranks, (ranks - rank) / ranks);
  return Array.from({ length: ranks }, (_, rank) => Math.max(0, upTo(rank + 1) - upTo(rank)));
}
