// Fits a sum of monotone curves by Newton's method, with all their directions together: an input that
// rises with the target on its own can serve best turned round, to cancel another's false alarms.
import type { Monotonicity } from '../../data/preparation/terms.js';
import { sum } from '../../support/arrays.js';
import { dot } from '../../support/linear.js';
import { Descent, MOST_STEPS, SMALL_GAIN } from './descent.js';
import type { Design } from './design.js';
import type { Loss } from './loss.js';
import { Prior } from './prior.js';
import { solveSigned } from './signed-solve.js';

export interface Additive {
  readonly terms: Float64Array;
  readonly directions: readonly Monotonicity[];
  /** The matrix of the penalty that the evidence chose. */
  readonly penalty: Float64Array;
  /** The variance of a numeric target around the fit, in the loss's units. */
  readonly noise: number;
}

/** A numeric target has a spread of 1, where log-odds have about 2. */
const NUMERIC_SCALE = 0.25;
/** The first steps are too far from the answer for the prior to learn from them. */
const BLIND_STEPS = 2;
/** Each try of a direction solves the whole system, so with many inputs only the doubtful get one. */
const MOST_FLIPS = 16;

export function fitAdditive(
  design: Design,
  loss: Loss,
  monotone: readonly Monotonicity[],
): Additive {
  const prior = new Prior(design, loss.classes ? 1 : NUMERIC_SCALE);
  const fit = new Descent(design, loss, prior.precision());
  const observations = sum(loss.counts);
  for (let step = 0; step < MOST_STEPS; step++) {
    const local = fit.quadratic();
    const determined = step < BLIND_STEPS ? 0 : prior.learn(local, fit.terms);
    fit.penalty = prior.precision();
    const gain = fit.step(local, signsOf(design, monotone));
    if (!loss.classes) fit.estimateNoise(Math.max(observations - determined, 1));
    if (step > 2 * BLIND_STEPS && gain < SMALL_GAIN) break;
  }
  const directions = chooseDirections(design, fit, monotone);
  const signs = signsOf(design, directions);
  for (let step = 0; step < MOST_STEPS; step++) {
    if (fit.step(fit.quadratic(), signs) < SMALL_GAIN) break;
  }
  return { terms: fit.terms, directions, penalty: fit.penalty, noise: fit.noise };
}

/** The sign that each term must have, or 0. */
export function signsOf({ blocks, terms }: Design, directions: readonly Monotonicity[]): Int8Array {
  const signs = new Int8Array(terms);
  blocks.forEach(({ firstTerm, pieces }, input) => {
    signs.fill(directions[input], firstTerm, firstTerm + pieces);
  });
  return signs;
}

/** Starts from the way that each free curve goes overall, and turns one round where that fits better. */
function chooseDirections(
  design: Design,
  fit: Descent,
  monotone: readonly Monotonicity[],
): Monotonicity[] {
  const rises = design.blocks.map(({ firstTerm, pieces }) =>
    fit.terms.subarray(firstTerm, firstTerm + pieces),
  );
  const directions = rises.map((own, input) => monotone[input] || (sum(own) < 0 ? -1 : 1));
  const doubts = rises.map((own) => sum(own.map(Math.abs)) - Math.abs(sum(own)));
  const doubtful = [...doubts.keys()].filter((input) => doubts[input] > 0);
  const [matrix, aim] = fit.system(fit.quadratic());
  const gainOf = (): number => dot(solveSigned(matrix, aim, signsOf(design, directions)), aim);
  let best = gainOf();
  for (const input of doubtful.sort((a, b) => doubts[b] - doubts[a]).slice(0, MOST_FLIPS)) {
    directions[input] *= -1;
    const gain = gainOf();
    if (gain > best) best = gain;
    else directions[input] *= -1;
  }
  return directions;
}
