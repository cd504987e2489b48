// The factor is made in f64. The expanded quadratic form would cancel in f32 near a good fit.

import type { RowLevels } from './levels.js';
import type { MergedRows } from './rows.js';

/** Factorising takes subsets³ / 6 steps, which past this is no longer a moment. */
export const MOST_SUBSETS = 1024;
/** A dense multiply-add against one term of a row, as profiled on both backends. */
const DENSE_STEP_COST = 0.5;
/** A column with this little of its square left is rounding error: the others span it. */
const DEPENDENT = 1e-14;
/** Rows are summed in blocks, because the distance at a near fit is the root of the sums' error. */
const BLOCK_ROWS = 4096;

/** For the table t of Q over `subsets`, the squared distance is |R·t|² + `residual`. */
export interface Factor {
  readonly subsets: Uint32Array;
  /** The rows of the upper triangular R, each with an entry for every subset. */
  readonly triangle: readonly Float64Array[];
  readonly residual: number;
}

export function factorPays({ subsets, terms }: RowLevels): boolean {
  return subsets.length <= MOST_SUBSETS && (DENSE_STEP_COST * subsets.length ** 2) / 2 <= terms;
}

/**
 * A Cholesky factorisation with pivoting, since the matrix is often rank-deficient. The full set,
 * whose Q is 1 and which carries the targets, goes last, and what is left of it is the residual.
 */
export function factorise(levels: RowLevels, rows: MergedRows): Factor {
  const size = levels.subsets.length;
  const gram = gramMatrix(levels, rows);
  const left = Float64Array.from({ length: size }, (_, column) => gram[column * size + column]);
  const waiting = new Set(Array.from({ length: size - 1 }, (_, column) => column + 1));
  const pivots: number[] = [];
  const found: Float64Array[] = [];
  for (;;) {
    let pivot = 0;
    for (const column of waiting) {
      const independent = left[column] > DEPENDENT * gram[column * size + column];
      if (independent && (pivot === 0 || left[column] > left[pivot])) pivot = column;
    }
    if (pivot === 0) break;
    waiting.delete(pivot);
    const row = gram.slice(pivot * size, (pivot + 1) * size);
    for (const earlier of found) subtractMultiple(row, earlier, earlier[pivot]);
    const length = Math.sqrt(left[pivot]);
    for (let column = 0; column < size; column++) row[column] /= length;
    for (const done of pivots) row[done] = 0;
    for (let column = 0; column < size; column++) left[column] -= row[column] ** 2;
    pivots.push(pivot);
    found.push(row);
  }
  const columns = [...pivots, ...waiting, 0];
  return {
    subsets: Uint32Array.from(columns, (column) => levels.subsets[column]),
    triangle: found.map((row) => row.map((_, at) => row[columns[at]])),
    residual: Math.max(left[0], 0),
  };
}

/** The triangle in panels of `height` rows, each stored column by column, as the kernels read it. */
export function toPanels({ triangle, subsets }: Factor, height: number): Float32Array {
  const size = subsets.length;
  const panels = new Float32Array(Math.max(1, Math.ceil(triangle.length / height)) * height * size);
  triangle.forEach((entries, row) => {
    const start = (row - (row % height)) * size + (row % height);
    for (let column = 0; column < size; column++) panels[start + column * height] = entries[column];
  });
  return panels;
}

/** A row's error is its gaps times Q of their subsets, plus its smallest value less its target. */
function gramMatrix(levels: RowLevels, { count, weights, targets }: MergedRows): Float64Array {
  const { chains, stride } = levels;
  const size = levels.subsets.length;
  const gram = new Float64Array(size * size);
  const block = new Float64Array(size * size);
  const gaps = new Float64Array(levels.depth + 1);
  for (let first = 0; first < count; first += BLOCK_ROWS) {
    for (let row = first; row < Math.min(first + BLOCK_ROWS, count); row++) {
      const depth = levels.read(row, gaps);
      gaps[depth] = targets[row];
      for (let level = 0; level < depth; level++) gaps[level] -= gaps[level + 1];
      for (let a = 0; a < depth; a++) {
        const weighted = weights[row] * gaps[a];
        const at = chains[row * stride + a] * size;
        for (let b = 0; b < depth; b++) block[at + chains[row * stride + b]] += weighted * gaps[b];
      }
    }
    subtractMultiple(gram, block, -1);
    block.fill(0);
  }
  return gram;
}

function subtractMultiple(from: Float64Array, values: Float64Array, multiple: number): void {
  for (let at = 0; at < from.length; at++) from[at] -= multiple * values[at];
}
