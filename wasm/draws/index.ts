// The draws of CMA-ES, a block of samples at a time. A block holds one row for each gene, with one
// f32 for each sample, so that every step works on four samples at once.
import { add, mul, splat, VECTOR_BYTES } from '../lanes';
import { ROW } from './block';

export { fillNormals } from './normals';

/** Writes L·z to `out`. `factor` is L, as a packed lower triangle. */
export function correlate(z: usize, factor: usize, out: usize, genes: usize): void {
  const STEP = 4 * VECTOR_BYTES;
  for (let gene: usize = 0, entry = factor; gene < genes; gene++, entry += 4 * gene) {
    for (let first: usize = 0; first < ROW; first += STEP) {
      let a = splat(0),
        b = a,
        c = a,
        d = a;
      for (let other: usize = 0, at = z + first; other <= gene; other++, at += ROW) {
        const multiple = v128.load32_splat(entry + 4 * other);
        a = add(a, mul(multiple, v128.load(at)));
        b = add(b, mul(multiple, v128.load(at, 16)));
        c = add(c, mul(multiple, v128.load(at, 32)));
        d = add(d, mul(multiple, v128.load(at, 48)));
      }
      const to = out + gene * ROW + first;
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}

/** Writes each sample's squared length to the row `out`. */
export function measureLengths(z: usize, out: usize, genes: usize): void {
  for (let first: usize = 0; first < ROW; first += VECTOR_BYTES) {
    let total = splat(0);
    for (let at = z + first, end = at + genes * ROW; at < end; at += ROW) {
      total = add(total, mul(v128.load(at), v128.load(at)));
    }
    v128.store(out + first, total);
  }
}

/**
 * Adds to `sums`, which keep four lanes for each number: for each gene Σ w·z and Σ w·z², and then, if
 * `correlated`, its row of the triangle Σ w·z·zᵀ. `weights` has a row for each of the three, and a spare one.
 */
export function addMoments(
  z: usize,
  weights: usize,
  sums: usize,
  genes: usize,
  correlated: bool,
): void {
  const weighed = weights + 3 * ROW;
  for (let own = z, end = z + genes * ROW; own < end; own += ROW) {
    sums = addProducts(sums, own, weights);
    multiplyRows(weighed, own, weights + ROW);
    sums = addProducts(sums, own, weighed);
    if (!correlated) continue;
    multiplyRows(weighed, own, weights + 2 * ROW);
    for (let other = z; other <= own; other += ROW) sums = addProducts(sums, other, weighed);
  }
}

function multiplyRows(out: usize, one: usize, other: usize): void {
  for (let at: usize = 0; at < ROW; at += VECTOR_BYTES) {
    v128.store(out + at, mul(v128.load(one + at), v128.load(other + at)));
  }
}

/** Returns the place of the next sum. */
function addProducts(sum: usize, one: usize, other: usize): usize {
  const half = ROW / 2;
  const total = add(productsOf(one, other), productsOf(one + half, other + half));
  v128.store(sum, add(v128.load(sum), total));
  return sum + VECTOR_BYTES;
}

/** Of eight vectors, added as a tree so that no sum waits for the one before. */
function productsOf(one: usize, other: usize): v128 {
  const a = add(
    mul(v128.load(one), v128.load(other)),
    mul(v128.load(one, 16), v128.load(other, 16)),
  );
  const b = add(
    mul(v128.load(one, 32), v128.load(other, 32)),
    mul(v128.load(one, 48), v128.load(other, 48)),
  );
  const c = add(
    mul(v128.load(one, 64), v128.load(other, 64)),
    mul(v128.load(one, 80), v128.load(other, 80)),
  );
  const d = add(
    mul(v128.load(one, 96), v128.load(other, 96)),
    mul(v128.load(one, 112), v128.load(other, 112)),
  );
  return add(add(a, b), add(c, d));
}
