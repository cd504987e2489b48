import { cholesky, solveCholesky } from '../../support/linear.js';

export type System = [matrix: Float64Array, rhs: Float64Array];

/**
 * Minimises x·A·x / 2 − x·b, where each x has the sign in `signs` or is 0, and a sign of 0 leaves it
 * free. It moves all the wrong ones on or off their bound at once, and falls back to one at a time,
 * which cannot cycle, when that stops helping (block principal pivoting: Júdice and Pires, 1994).
 */
export function solveSigned(
  matrix: Float64Array,
  rhs: Float64Array,
  signs: Int8Array,
): Float64Array {
  const size = rhs.length;
  const held = new Uint8Array(size);
  let x = new Float64Array(size);
  for (let round = 0, fewest = Infinity, tries = 0; round < 50 + 2 * size; round++) {
    const free = [...held.keys()].filter((at) => !held[at]);
    const part = new Float64Array(free.length ** 2);
    free.forEach((row, at) => {
      for (let other = 0; other <= at; other++)
        part[at * free.length + other] = matrix[row * size + free[other]];
    });
    const freeRhs = free.map((at) => rhs[at]);
    const solved = solveCholesky(cholesky(part, free.length), free.length, freeRhs);
    x = new Float64Array(size);
    free.forEach((at, index) => (x[at] = solved[index]));
    const wrong = [...held.keys()].filter((at) => {
      if (!held[at]) return signs[at] * x[at] < 0;
      let slope = -rhs[at];
      for (const other of free) slope += matrix[at * size + other] * x[other];
      return signs[at] * slope < -1e-10 * Math.abs(rhs[at]);
    });
    if (wrong.length === 0) break;
    tries = wrong.length < fewest ? 0 : tries + 1;
    fewest = Math.min(fewest, wrong.length);
    for (const at of tries < 4 ? wrong : wrong.slice(-1)) held[at] ^= 1;
  }
  return x.map((value, at) => (signs[at] * value < 0 ? 0 : value));
}
