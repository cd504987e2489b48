// Fits a linear model by Newton-CG (Nocedal and Wright, Numerical Optimization, section 7.1), so a
// step takes time in rows × inputs, and not × inputs².
import type { Matrix } from '../data/dataset.js';
import { sum } from '../support/arrays.js';
import { cholesky, dot, type RowLoss, solveCholesky } from '../support/linear.js';
import { dampedNewton } from '../support/newton.js';

interface LinearProblem {
  /** The last feature is 1, and its coefficient has no penalty. */
  readonly features: Matrix;
  /** Half the squares of the other coefficients, times this, is added to the loss. */
  readonly ridge: number;
  readonly start: Float64Array;
  /** It must be convex. */
  readonly loss: RowLoss;
}

const MOST_STEPS = 100;
/** The search ends with a step that gains less than this share of the loss. */
const TOLERANCE = 1e-9;
/** A step is good enough when the square of what it leaves of the gradient has shrunk by this. */
const STEP_TOLERANCE = 1e-3;
/** The Hessian is estimated from this many rows, or from 16 for each feature if that is more. */
const SAMPLE = 4096;

/** The coefficients of least loss. */
export function minimise(problem: LinearProblem): Float64Array {
  const { features, ridge } = problem;
  const { rows, inputs: size } = features;
  const penalties = new Float64Array(size).fill(ridge, 0, -1);
  const [slopes, curvatures] = [new Float64Array(rows), new Float64Array(rows)];
  const lengths = squaredLengths(features);
  const lossAt = (point: Float64Array): number =>
    problem.loss(products(features, point), slopes, curvatures) +
    sum(point.map((value, at) => (penalties[at] * value * value) / 2));

  return dampedNewton(problem.start, MOST_STEPS, lossAt, (point, loss) => {
    const gradient = addRows(features, slopes, times(penalties, point));
    const factor = cholesky(sampledHessian(features, curvatures, lengths, penalties), size);
    const step = conjugateGradients(
      (vector) =>
        addRows(features, times(curvatures, products(features, vector)), times(penalties, vector)),
      (vector) => solveCholesky(factor, size, vector),
      gradient,
    );
    const target = point.map((value, at) => value - step[at]);
    if (dot(gradient, step) <= TOLERANCE * loss) return target;
    return { target, cost: (_, there) => there, isLast: (gain) => gain === 0 };
  });
}

/** Solves `multiply(x) = wanted`. Where the preconditioner is exact, one round does it. */
function conjugateGradients(
  multiply: (vector: Float64Array) => Float64Array,
  precondition: (vector: Float64Array) => Float64Array,
  wanted: Float64Array,
): Float64Array {
  const solution = new Float64Array(wanted.length);
  const rest = wanted.slice();
  let direction = precondition(rest);
  let left = dot(rest, direction);
  const enough = STEP_TOLERANCE * left;
  for (let round = 0; round < wanted.length && left > enough; round++) {
    const image = multiply(direction);
    const length = left / dot(direction, image);
    if (!(length > 0 && length < Infinity)) break;
    for (let at = 0; at < rest.length; at++) {
      solution[at] += length * direction[at];
      rest[at] -= length * image[at];
    }
    const rough = precondition(rest);
    const kept = dot(rest, rough) / left;
    left *= kept;
    direction = direction.map((value, at) => rough[at] + kept * value);
  }
  return solution;
}

/** The lower triangle, from rows that are picked by their part in it. Few rows are all taken. */
function sampledHessian(
  { rows, inputs: size, values }: Matrix,
  curvatures: Float64Array,
  lengths: Float64Array,
  penalties: Float64Array,
): Float64Array {
  const sample = Math.max(SAMPLE, 16 * size);
  const stride = rows <= sample ? 0 : dot(curvatures, lengths) / sample;
  const hessian = new Float64Array(size * size);
  penalties.forEach((penalty, at) => (hessian[at * size + at] = penalty));
  for (let row = 0, owed = stride / 2; row < rows; row++) {
    const part = curvatures[row] * lengths[row];
    if (part < stride) {
      if ((owed += part) < stride) continue;
      owed -= stride;
    }
    const weight = Math.max(part, stride) / lengths[row];
    for (let line = 0, from = row * size; line < size; line++) {
      const scaled = weight * values[from + line];
      for (let at = 0; at <= line; at++) hessian[line * size + at] += scaled * values[from + at];
    }
  }
  return hessian;
}

function squaredLengths({ rows, inputs, values }: Matrix): Float64Array {
  const lengths = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let at = row * inputs; at < (row + 1) * inputs; at++) lengths[row] += values[at] ** 2;
  }
  return lengths;
}

/** Each row's dot product with `vector`. */
export function products({ rows, inputs, values }: Matrix, vector: Float64Array): Float64Array {
  const result = new Float64Array(rows);
  for (let row = 0, at = 0; row < rows; row++) {
    let total = 0;
    for (let input = 0; input < inputs; input++) total += values[at++] * vector[input];
    result[row] = total;
  }
  return result;
}

/** Adds each row, times its factor, to `total`. */
function addRows(
  { rows, inputs, values }: Matrix,
  factors: Float64Array,
  total: Float64Array,
): Float64Array {
  for (let row = 0, at = 0; row < rows; row++) {
    const factor = factors[row];
    for (let input = 0; input < inputs; input++) total[input] += factor * values[at++];
  }
  return total;
}

function times(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) result[at] = a[at] * b[at];
  return result;
}
