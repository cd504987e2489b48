import { dot } from '../../support/linear.js';
import type { Random } from '../../support/random.js';

/** Past so many draws, chance covers all directions evenly by itself. */
const MOST_ORTHOGONAL = 128;

/**
 * Fills `draws` with standard normal vectors of `size` values. A few are made perpendicular to each
 * other, so that none is wasted on a direction that another has tried (Wang, Emmerich and Bäck).
 */
export function drawNormals(draws: Float32Array, size: number, random: Random): void {
  // Marsaglia's polar method, which gives two at a time.
  for (let at = 0; at < draws.length;) {
    const x = 2 * random() - 1;
    const y = 2 * random() - 1;
    const square = x * x + y * y;
    if (square >= 1 || x * y === 0) continue;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    draws[at++] = x * scale;
    if (at < draws.length) draws[at++] = y * scale;
  }
  // Among many more genes than draws, they are nearly perpendicular already.
  const count = draws.length / size;
  if (count > MOST_ORTHOGONAL || size > MOST_ORTHOGONAL) return;
  for (let first = 0; first < count; first += size) {
    orthogonalise(draws.subarray(first * size, (first + size) * size), size);
  }
}

/** Gram and Schmidt's process. Each vector keeps its length, and so its distribution. */
function orthogonalise(vectors: Float32Array, size: number): void {
  const squares = new Float64Array(size);
  const rest = new Float64Array(size);
  for (let index = 0, at = 0; at < vectors.length; index++, at += size) {
    for (let axis = 0; axis < size; axis++) rest[axis] = vectors[at + axis];
    squares[index] = dot(rest, rest);
    for (let other = 0; other < index; other++) {
      let along = 0;
      for (let axis = 0; axis < size; axis++) along += rest[axis] * vectors[other * size + axis];
      along /= squares[other];
      for (let axis = 0; axis < size; axis++) rest[axis] -= along * vectors[other * size + axis];
    }
    const stretch = Math.sqrt(squares[index] / dot(rest, rest));
    if (!Number.isFinite(stretch)) continue;
    for (let axis = 0; axis < size; axis++) vectors[at + axis] = stretch * rest[axis];
  }
}
