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

/** The x for which L·x is `rhs`. */
export function solveLower(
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
  return x;
}

/** The x for which L·Lᵀ·x is `rhs`. */
export function solveCholesky(
  factor: Float64Array,
  size: number,
  rhs: ArrayLike<number>,
): Float64Array {
  const x = solveLower(factor, size, rhs);
  for (let row = size - 1; row >= 0; row--) {
    const value = (x[row] /= factor[row * size + row]);
    for (let at = 0; at < row; at++) x[at] -= factor[row * size + at] * value;
  }
  return x;
}

/** 1 / (1 + e^−x). */
export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** The inverse of L·Lᵀ, as a full matrix. */
export function inverseOf(factor: Float64Array, size: number): Float64Array {
  // Row r holds column r of the inverse of L, so that both loops below run along rows.
  const columns = new Float64Array(size * size);
  for (let column = 0; column < size; column++) {
    for (let row = column; row < size; row++) {
      let rest = row === column ? 1 : 0;
      for (let at = column; at < row; at++)
        rest -= factor[row * size + at] * columns[column * size + at];
      columns[column * size + row] = rest / factor[row * size + row];
    }
  }
  const inverse = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let total = 0;
      for (let at = row; at < size; at++)
        total += columns[row * size + at] * columns[column * size + at];
      inverse[row * size + column] = inverse[column * size + row] = total;
    }
  }
  return inverse;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>, fromB = 0): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[fromB + at];
  return total;
}

/** Adds the dot product of each two of `size` vectors to a matrix's lower triangle, and perhaps to cells just above it. */
export function addGram(matrix: Float64Array, vectors: Float64Array, size: number): void {
  const length = vectors.length / size;
  // Two by two, which halves the reads. An odd last vector stands in for its missing neighbour.
  for (let row = 0; row < size; row += 2) {
    const [top, bottom] = [row * length, Math.min(row + 1, size - 1) * length];
    for (let column = 0; column <= row; column += 2) {
      const left = column * length;
      const right = Math.min(column + 1, size - 1) * length;
      let topLeft = 0;
      let topRight = 0;
      let bottomLeft = 0;
      let bottomRight = 0;
      for (let at = 0; at < length; at++) {
        const upper = vectors[top + at];
        const lower = vectors[bottom + at];
        const one = vectors[left + at];
        const other = vectors[right + at];
        topLeft += upper * one;
        topRight += upper * other;
        bottomLeft += lower * one;
        bottomRight += lower * other;
      }
      matrix[row * size + column] += topLeft;
      if (column + 1 < size) matrix[row * size + column + 1] += topRight;
      if (row + 1 === size) continue;
      matrix[(row + 1) * size + column] += bottomLeft;
      matrix[(row + 1) * size + column + 1] += bottomRight;
    }
  }
}

/** A full matrix times a vector. */
export function multiply(matrix: Float64Array, vector: Float64Array): Float64Array {
  return vector.map((_, row) => dot(vector, matrix, row * vector.length));
}

/** The total loss of the rows' scores. It also fills in its first two derivatives by each. */
export type RowLoss = (
  scores: Float64Array,
  slopes: Float64Array,
  curvatures: Float64Array,
) => number;

/** The log loss of log-odds, where each row is positive with the chance in `targets`. */
export function logisticLoss(targets: ArrayLike<number>, weights: Float64Array): RowLoss {
  return (scores, slopes, curvatures) => {
    let total = 0;
    for (let row = 0; row < scores.length; row++) {
      const score = scores[row];
      // All is measured from the likelier class, which keeps a tiny chance of the other exact.
      const against = score > 0 ? 1 - targets[row] : targets[row];
      const odds = Math.exp(-Math.abs(score));
      const unlikelier = odds / (1 + odds);
      total += weights[row] * (against * Math.abs(score) + Math.log1p(odds));
      slopes[row] = weights[row] * (score > 0 ? against - unlikelier : unlikelier - against);
      curvatures[row] = weights[row] * unlikelier * (1 - unlikelier);
    }
    return total;
  };
}

/** Half the weighted squares of the errors. */
export function squaredLoss(targets: Float64Array, weights: Float64Array): RowLoss {
  return (scores, slopes, curvatures) => {
    let total = 0;
    for (let row = 0; row < scores.length; row++) {
      const error = scores[row] - targets[row];
      total += weights[row] * error ** 2;
      slopes[row] = weights[row] * error;
    }
    curvatures.set(weights);
    return total / 2;
  };
}

/** Copies the lower triangle to the upper one, and returns the matrix. */
export function mirrored(matrix: Float64Array, size: number): Float64Array {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++)
      matrix[column * size + row] = matrix[row * size + column];
  }
  return matrix;
}
