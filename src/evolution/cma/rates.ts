// The weights and learning rates of CMA-ES, after Akimoto and Hansen, "Diagonal Acceleration for
// Covariance Matrix Adaptation Evolution Strategies" (Evolutionary Computation 28(3), 2020).
import { sum } from '../../support/arrays.js';

/** How fast one part of the covariance learns. */
export interface ShapeRates {
  /** c₁: from the path of the mean. */
  readonly rankOne: number;
  /** c_μ: from the samples. */
  readonly rankMu: number;
  /** c_c: how fast that path forgets. */
  readonly path: number;
  /** What the weights of the worse half add up to, in the active update. */
  readonly active: number;
}

export interface Rates {
  /** By rank. Those of the better half add up to 1, and those of the worse half to −1. */
  readonly weights: Float64Array;
  /** μ_eff: the number of equal weights that would average as well. */
  readonly effective: number;
  /** c_σ: how fast the path that steers the step size forgets. */
  readonly stepPath: number;
  /** d_σ. */
  readonly stepDamping: number;
  /** How many times its usual step the mean may take, before the noise in that step would matter. */
  readonly longestStride: number;
  readonly correlations: ShapeRates;
  readonly scales: ShapeRates;
}

export function ratesFor(size: number, count: number): Rates {
  const raw = new Float64Array(count).map((_, rank) => Math.log((count + 1) / 2 / (rank + 1)));
  const [better, worse] = [raw.filter((it) => it > 0), raw.filter((it) => it < 0)];
  const [gain, loss] = [sum(better), -sum(worse)];
  const effective = effectiveCount(better);
  const shapeRates = (freedoms: number, haste: number): ShapeRates => {
    const horizon = (2 * (freedoms / size + 1) * (size + 1) ** 0.75) / haste;
    const rankOne = 1 / (horizon + effective / 2);
    const samples = effective + 1 / effective - 2 + count / (2 * (count + 5));
    const rankMu = Math.min(samples * rankOne, 1 - rankOne);
    return {
      rankOne,
      rankMu,
      path: Math.min(1, Math.sqrt(effective * rankOne) / 2),
      active: Math.min(1 + rankOne / rankMu, 1 + (2 * effectiveCount(worse)) / (effective + 2)),
    };
  };
  const stepPath = (effective + 2) / (size + effective + 5);
  return {
    weights: raw.map((weight) => weight / (weight > 0 ? gain : loss)),
    effective,
    stepPath,
    stepDamping: 1 + stepPath + 2 * Math.max(0, Math.sqrt((effective - 1) / (size + 1)) - 1),
    // Twice the paper's rate: it takes a fifth fewer evaluations in narrow valleys, and no more elsewhere.
    correlations: shapeRates((size * (size + 1)) / 2, 2),
    scales: shapeRates(size, 1),
    longestStride: Math.max(1, Math.sqrt(effective / size) / 2),
  };
}

function effectiveCount(weights: Float64Array): number {
  return sum(weights) ** 2 / sum(weights.map((weight) => weight * weight));
}
