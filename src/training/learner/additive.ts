// Fits a sum of monotone curves by penalised likelihood, with all their directions together: an input
// that rises with the target on its own can serve best turned round, to cancel another's false alarms.
import type { Monotonicity } from '../../data/preparation/terms.js';
import type { Loss } from '../../metrics/loss.js';
import { sum } from '../../support/arrays.js';
import { dot, multiply } from '../../support/linear.js';
import { dampedNewton, type NewtonStep } from '../../support/newton.js';
import type { Design, Quadratic } from './design.js';
import { Prior } from './prior.js';
import { solveSigned, type System } from './signed-solve.js';

export interface Additive {
  readonly coefficients: Float64Array;
  readonly directions: readonly Monotonicity[];
  /** The prior's precision that the evidence chose, which is the matrix of the penalty. */
  readonly precision: Float64Array;
  /** The variance of a numeric target around the fit, in the loss's units. */
  readonly noise: number;
}

/** The loss, and its first two derivatives by each row's score. */
interface Derivatives {
  readonly total: number;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
}

const MOST_STEPS = 20;
/** In units of log-likelihood. */
const SMALL_GAIN = 0.01;
const LEAST_NOISE = 1e-8;
/** A numeric target has a spread of 1, where log-odds have about 2. */
const NUMERIC_SCALE = 0.25;
/** The first steps are too far from the answer for the prior to learn from them. */
const BLIND_STEPS = 2;
/** Each try of a direction solves the whole system, so only the least monotone curves get one. */
const MOST_FLIPS = 16;

export function fitAdditive(
  design: Design,
  loss: Loss,
  monotone: readonly Monotonicity[],
): Additive {
  const prior = new Prior(design, loss.classes ? 1 : NUMERIC_SCALE);
  let precision: Float64Array = new Float64Array();
  let [noise, directions] = [1, monotone];

  function measure(point: Float64Array): Derivatives {
    const scores = design.scores(point);
    const [slopes, curvatures] = [scores.slice(), scores.slice()];
    return { total: loss.at(scores, slopes, curvatures), slopes, curvatures };
  }

  function quadratic({ slopes, curvatures }: Derivatives): Quadratic {
    const { gradient, hessian } = design.quadratic(slopes, curvatures);
    return { gradient: gradient.map((it) => it / noise), hessian: hessian.map((it) => it / noise) };
  }

  /** The matrix and the right side whose solution is the next Newton point. */
  const system = (point: Float64Array, { gradient, hessian }: Quadratic): System => [
    hessian.map((value, at) => value + precision[at]),
    multiply(hessian, point).map((value, at) => value - gradient[at]),
  ];

  /** Coefficients with a wrong sign cost so much that they move, whatever else that loses. */
  function stepBy(
    equations: System,
    isLast: NewtonStep<Derivatives>['isLast'],
  ): NewtonStep<Derivatives> {
    const signs = signsOf(design, directions);
    const cost = (point: Float64Array, { total }: Derivatives): number =>
      point.every((value, at) => value * signs[at] >= 0)
        ? total / noise + dot(point, multiply(precision, point)) / 2
        : Infinity;
    return { target: solveSigned(...equations, signs), cost, isLast };
  }

  // First the curves may bend either way, while the prior and the noise are estimated.
  const level = new Float64Array(design.size).fill(loss.intercept, 0, 1);
  const free = dampedNewton(level, MOST_STEPS, measure, (point, measured, step) => {
    const local = quadratic(measured);
    const parameters = step < BLIND_STEPS ? 0 : prior.reestimate(local, point);
    precision = prior.precision();
    return stepBy(system(point, local), (gain, { total }) => {
      const freedom = Math.max(sum(loss.counts) - parameters, 1);
      if (!loss.classes) noise = Math.max((2 * total) / freedom, leastNoise(loss.counts));
      return step > 2 * BLIND_STEPS && gain < SMALL_GAIN;
    });
  });
  const coefficients = dampedNewton(free, MOST_STEPS, measure, (point, measured, step) => {
    const equations = system(point, quadratic(measured));
    if (step === 0) directions = chooseDirections(design, point, equations, monotone);
    return stepBy(equations, (gain) => gain < SMALL_GAIN);
  });
  // Where no step could be taken, the curves are still the free ones.
  const signs = signsOf(design, directions);
  const signed = coefficients.map((value, at) => (value * signs[at] < 0 ? 0 : value));
  return { coefficients: signed, directions, precision, noise };
}

/** The floor keeps a perfect fit solvable. Heavy rows sharpen the equations as low noise does. */
export function leastNoise(counts: Float64Array): number {
  return (LEAST_NOISE * sum(counts)) / counts.length;
}

/** The sign that each coefficient must have, or 0. */
export function signsOf({ blocks, size }: Design, directions: readonly Monotonicity[]): Int8Array {
  const signs = new Int8Array(size);
  blocks.forEach(({ first, pieces }, input) =>
    signs.fill(directions[input], first, first + pieces),
  );
  return signs;
}

/** Starts from the way that each free curve goes overall, and turns one round where that fits better. */
function chooseDirections(
  design: Design,
  free: Float64Array,
  [matrix, rhs]: System,
  monotone: readonly Monotonicity[],
): Monotonicity[] {
  const rises = design.blocks.map(({ first, pieces }) => free.subarray(first, first + pieces));
  const directions = rises.map((own, input) => monotone[input] || (sum(own) < 0 ? -1 : 1));
  const reversals = rises.map((own) => sum(own.map(Math.abs)) - Math.abs(sum(own)));
  const bent = [...reversals.keys()].filter((input) => reversals[input] > 0);
  const gainOf = (): number => dot(solveSigned(matrix, rhs, signsOf(design, directions)), rhs);
  let best = gainOf();
  for (const input of bent.sort((a, b) => reversals[b] - reversals[a]).slice(0, MOST_FLIPS)) {
    directions[input] *= -1;
    const gain = gainOf();
    if (gain > best) best = gain;
    else directions[input] *= -1;
  }
  return directions;
}
