// Fits a formula's constants by Levenberg–Marquardt, with Marquardt's scaling of the damping:
// (JᵀWJ + λ·diag(JᵀWJ))·step = JᵀW·errors.
import type { Dataset } from '../../data/dataset.js';
import { cholesky, solveCholesky } from '../../support/linear.js';
import { roundest } from '../numbers.js';
import { centreOf } from './line.js';
import { allowance } from './scaling.js';
import type { Grammar } from './symbols.js';
import { Tape } from './tape.js';

const MOST_TRIES = 40;
const DAMPING = { first: 1e-3, least: 1e-12, most: 1e6, step: 10 };
/** A step that removes less than this share of the squared errors is the last. */
const SMALL_GAIN = 1e-6;

/** `genes` with the short constants that fit best nearby. With `centred`, any offset is free. */
export function tuneConstants(
  grammar: Grammar,
  genes: Float32Array,
  dataset: Dataset,
  centred: boolean,
): Float32Array {
  const tape = new Tape(grammar, genes);
  const count = tape.places.length;
  if (count === 0) return genes;
  const errors = new Float64Array(dataset.rows);
  let offset = 0;

  function squaresOf(constants: Float64Array): number {
    tape.cells.set(constants);
    for (let row = 0; row < errors.length; row++)
      errors[row] = dataset.expected[row] - tape.score(dataset, row);
    const { weight, mean, squares } = centreOf(errors, dataset.weights);
    offset = centred ? mean : 0;
    return squares + weight * (mean - offset) ** 2;
  }

  let constants = Float64Array.from(tape.places, (place) => genes[place]);
  let squares = squaresOf(constants);
  let equations: Equations | undefined;
  for (let tries = 0, damping = DAMPING.first; tries < MOST_TRIES; tries++) {
    equations ??= normalEquations(tape, dataset, offset, centred);
    const step = dampedStep(equations, damping);
    const moved = constants.map((constant, at) => constant + step[at]);
    const [before, after] = [squares, squaresOf(moved)];
    if (after < before) {
      [constants, squares, equations] = [moved, after, undefined];
      if (after > before * (1 - SMALL_GAIN)) break;
      damping = Math.max(damping / DAMPING.step, DAMPING.least);
    } else if ((damping *= DAMPING.step) > DAMPING.most) break;
  }

  const most = allowance(squares, dataset);
  const tuned = genes.slice();
  tape.places.forEach((place, at) => {
    // Each constant gets its share of the allowance, and what the earlier ones left.
    const limit = squares + ((most - squares) * (at + 1)) / count;
    tuned[place] = constants[at] = roundest(constants[at], (short) => {
      constants[at] = short;
      return squaresOf(constants) <= limit;
    });
  });
  return tuned;
}

interface Equations {
  /** The lower triangle of JᵀWJ. */
  readonly matrix: Float64Array;
  /** JᵀW·errors. */
  readonly gradient: Float64Array;
}

/** At the constants that `tape` holds. A free offset is projected out, by centring J. */
function normalEquations(
  tape: Tape,
  dataset: Dataset,
  offset: number,
  centred: boolean,
): Equations {
  const count = tape.places.length;
  const matrix = new Float64Array(count * count);
  const [gradient, means, slopes] = [0, 1, 2].map(() => new Float64Array(count));
  for (let row = 0, total = 0; row < dataset.rows; row++) {
    const weight = dataset.weights ? dataset.weights[row] : 1;
    const error = dataset.expected[row] - offset - tape.score(dataset, row);
    tape.differentiate();
    // Welford's update, in which a constant that only shifts the score gets exactly 0.
    const share = centred ? weight / (total += weight) : 0;
    for (let at = 0; at < count; at++) {
      gradient[at] += weight * error * tape.slopes[at];
      slopes[at] = tape.slopes[at] - means[at];
      means[at] += share * slopes[at];
      const scaled = weight * (1 - share) * slopes[at];
      for (let other = 0; other <= at; other++)
        matrix[at * count + other] += scaled * slopes[other];
    }
  }
  return { matrix, gradient };
}

function dampedStep({ matrix, gradient }: Equations, damping: number): Float64Array {
  const count = gradient.length;
  const damped = matrix.slice();
  // A constant that changes no error stays where it is.
  const pull = gradient.map((slope, at) => (matrix[at * count + at] > 0 ? slope : 0));
  for (let at = 0; at < damped.length; at += count + 1)
    damped[at] = damped[at] * (1 + damping) || 1;
  return solveCholesky(cholesky(damped, count), count, pull);
}
