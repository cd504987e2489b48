// Lower triangular matrices, packed: row r has r + 1 values, and starts at r (r + 1) / 2.

export function rowStart(row: number): number {
  return (row * (row + 1)) / 2;
}

/** Replaces `vector` by the matrix times it. */
export function transform(matrix: Float64Array, vector: Float64Array): Float64Array {
  for (let row = vector.length - 1; row >= 0; row--) {
    const from = rowStart(row);
    let total = 0;
    for (let column = 0; column <= row; column++) total += matrix[from + column] * vector[column];
    vector[row] = total;
  }
  return vector;
}

/** The reverse of {@link transform}. */
export function untransform(matrix: Float64Array, vector: Float64Array): Float64Array {
  for (let row = 0; row < vector.length; row++) {
    const from = rowStart(row);
    let rest = vector[row];
    for (let column = 0; column < row; column++) rest -= matrix[from + column] * vector[column];
    vector[row] = rest / matrix[from + row];
  }
  return vector;
}

/** Adds `weight` times the outer product of `vector` with itself to a symmetric matrix's triangle. */
export function addOuter(matrix: Float64Array, vector: Float64Array, weight: number): void {
  for (let row = 0, at = 0; row < vector.length; row++) {
    const multiple = weight * vector[row];
    for (let column = 0; column <= row; column++) matrix[at++] += multiple * vector[column];
  }
}

/** The Cholesky factor of `shift`·I + `gain`·`symmetric`, or nothing if that is not positive definite. */
export function factorOf(
  symmetric: Float64Array,
  size: number,
  gain: number,
  shift: number,
): Float64Array | undefined {
  const factor = new Float64Array(symmetric.length);
  for (let row = 0; row < size; row++) {
    const from = rowStart(row);
    for (let column = 0; column <= row; column++) {
      const other = rowStart(column);
      let rest = gain * symmetric[from + column];
      for (let at = 0; at < column; at++) rest -= factor[from + at] * factor[other + at];
      if (column < row) factor[from + column] = rest / factor[other + column];
      else if (rest + shift > 0) factor[from + row] = Math.sqrt(rest + shift);
      else return undefined;
    }
  }
  return factor;
}

export function product(left: Float64Array, right: Float64Array, size: number): Float64Array {
  const result = new Float64Array(left.length);
  for (let row = 0; row < size; row++) {
    const from = rowStart(row);
    for (let inner = 0; inner <= row; inner++) {
      const [multiple, other] = [left[from + inner], rowStart(inner)];
      for (let column = 0; column <= inner; column++) {
        result[from + column] += multiple * right[other + column];
      }
    }
  }
  return result;
}
