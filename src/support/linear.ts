// Symmetric, positive definite systems, small enough for a dense factor. A matrix is stored row by row.

/**
 * Overwrites the lower triangle with L, where L·Lᵀ is the matrix, and returns it. It reads only that
 * triangle. A pivot that rounding has eaten is raised, so equal columns give a finite answer.
 */
export function cholesky(matrix: Float64Array, size: number): Float64Array {
  for (let row = 0; row < size; row++) {
    const from = row * size;
    const least = Math.max(1e-14 * matrix[from + row], Number.MIN_VALUE);
    for (let column = 0; column <= row; column++) {
      const other = column * size;
      let rest = matrix[from + column];
      for (let at = 0; at < column; at++) rest -= matrix[from + at] * matrix[other + at];
      matrix[from + column] =
        column === row ? Math.sqrt(Math.max(rest, least)) : rest / matrix[other + column];
    }
  }
  return matrix;
}

/** The x for which L·Lᵀ·x is `rhs`. */
export function solveCholesky(
  factor: Float64Array,
  size: number,
  rhs: ArrayLike<number>,
): Float64Array {
  const x = Float64Array.from(rhs);
  for (let row = 0; row < size; row++) {
    let rest = x[row];
    for (let at = 0; at < row; at++) rest -= factor[row * size + at] * x[at];
    x[row] = rest / factor[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    const value = (x[row] /= factor[row * size + row]);
    for (let at = 0; at < row; at++) x[at] -= factor[row * size + at] * value;
  }
  return x;
}

/** The logarithm of the determinant of L·Lᵀ. */
export function logDeterminant(factor: Float64Array, size: number): number {
  let total = 0;
  for (let row = 0; row < size; row++) total += 2 * Math.log(factor[row * size + row]);
  return total;
}

/** 1 / (1 + e^−x). */
export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** log(1 + e^x), without overflow. */
export function softplus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}
