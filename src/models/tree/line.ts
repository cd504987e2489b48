// Linear scaling: the best a + b·f(x) by weighted least squares. M. Keijzer, "Improving symbolic
// regression with interval arithmetic and linear scaling", EuroGP 2003.
// shaders/metrics/sum-moments.wgsl does the same in f32.
import type { Targets } from '../../data/dataset.js';
import { clamp } from '../../support/arrays.js';
import { LARGEST } from '../numbers.js';

/** What may be written around an individual, as a sum of the flags below. */
export type Freedom = number;
export const [OFFSET, FACTOR, NEGATIVE_FACTOR] = [1, 2, 4];

/** The typical relative error of one f32 operation. */
export const ROUNDING = 2 ** -25;

/** Scores against targets, as the QR factor of their regression. No line's error cancels in these. */
export interface RegressionFactor {
  readonly weight: number;
  readonly scoreMean: number;
  readonly targetMean: number;
  /** The length of the centred scores. */
  readonly spread: number;
  /** The length of the centred targets in the direction of those. */
  readonly along: number;
  /** The squared errors that no line removes. */
  readonly residual: number;
}

export interface Line {
  readonly offset: number;
  readonly factor: number;
  /** Its weighted squared errors, with those that f32 will add. */
  readonly squares: number;
}

/** The total weight, the weighted mean, and the weighted squares around that mean. */
export function centreOf(
  values: Float64Array,
  weights: Float64Array | undefined,
): { weight: number; mean: number; squares: number } {
  let [weight, mean, squares] = [0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    const own = weights ? weights[row] : 1;
    if (own === 0) continue;
    const step = values[row] - mean;
    const share = own / (weight + own);
    squares += weight * share * step * step;
    mean += share * step;
    weight += own;
  }
  return { weight, mean, squares };
}

export function momentsOf(scores: Float64Array, { expected, weights }: Targets): RegressionFactor {
  const [score, target] = [centreOf(scores, weights), centreOf(expected, weights)];
  let products = 0;
  for (let row = 0; row < scores.length; row++) {
    products +=
      (weights ? weights[row] : 1) * (scores[row] - score.mean) * (expected[row] - target.mean);
  }
  return momentsFrom(target, score.mean, score.squares, products);
}

/** From the scores' mean, and their centred squares and products with the targets. These need f64. */
export function momentsFrom(
  target: ReturnType<typeof centreOf>,
  scoreMean: number,
  squares: number,
  products: number,
): RegressionFactor {
  const spread = Math.sqrt(Math.max(squares, 0));
  const along = spread > 0 ? products / spread : 0;
  const residual = Math.max(target.squares - along * along, 0);
  return { weight: target.weight, targetMean: target.mean, scoreMean, spread, along, residual };
}

/** The best line that `freedom` allows. It is never worse than the scores as they are. */
export function bestLine(moments: RegressionFactor, freedom: Freedom): Line {
  const { weight, scoreMean, targetMean, spread, along, residual } = moments;
  const plain = residual + (spread - along) ** 2 + weight * (scoreMean - targetMean) ** 2;
  // An offset cancels the mean of b·f(x) but for its rounding, so a nearly constant f gains nothing.
  const [left, wanted] = freedom & OFFSET ? [ROUNDING * scoreMean, 0] : [scoreMean, targetMean];
  const curvature = spread * spread + weight * left * left;
  const free = curvature > 0 ? (spread * along + weight * left * wanted) / curvature : 0;
  const factor =
    freedom & FACTOR ? clamp(free, freedom & NEGATIVE_FACTOR ? -LARGEST : 0, LARGEST) : 1;
  const squares =
    residual + (factor * spread - along) ** 2 + weight * (factor * left - wanted) ** 2;
  if (plain <= squares) return { offset: 0, factor: 1, squares: plain };
  return { offset: freedom & OFFSET ? targetMean - factor * scoreMean : 0, factor, squares };
}

/** The distance below which a formula fits these targets as exactly as f32 can tell. */
export function exactDistance({ expected, weights }: Targets): number {
  const { weight, mean, squares } = centreOf(expected, weights);
  return ROUNDING * (16 * Math.sqrt(squares) + 2 * Math.sqrt(weight) * Math.abs(mean));
}
