import { dot } from '../../support/linear.js';
import type { Random } from '../../support/random.js';
import type { Rates } from './rates.js';
import { addOuter, transform } from './triangular.js';

/** What the ranks of one generation's draws say, as weighted sums over them. */
export interface Selected {
  /** ⟨z⟩, over the better half. */
  readonly shift: Float64Array;
  /** Σ w·|z|² / n over all. Below 0, the shorter draws did better. */
  readonly radial: number;
  /** Σ w·z² for each gene, with the weights of the scales. */
  readonly squares: Float64Array;
  /** Σ w·z·zᵀ, with the weights of the correlations. */
  readonly outer: Float64Array;
}

/** Gets `count` samples of L·z. A gene of a sample is at gene · `stride` + sample, until the next call. */
export type TakeDraw = (
  offsets: Float32Array | Float64Array,
  count: number,
  stride: number,
) => void;

/** One generation's standard normal vectors z. */
export interface Draws {
  /** `factor` is L, or empty for none. */
  make(random: Random, factor: Float64Array, take: TakeDraw): void;
  replaceFirst(draw: Float64Array): void;
  /** `triangle` is the length of L. */
  select(ranked: Uint32Array, rates: Rates, triangle: number): Selected;
}

/**
 * Writes what a draw counts for in the shift, the scales and the correlations, `stride` apart. The worse
 * half counts at one length, so that no long draw takes away too much. `length` is |z|² / n.
 */
export function weightsOf(
  weight: number,
  length: number,
  { scales, correlations }: Rates,
  into: Float32Array | Float64Array,
  at = 0,
  stride = 1,
): void {
  // Half of them go each way, at random, so a branch would often be mispredicted.
  const better = (weight + Math.abs(weight)) / 2;
  const worse = (weight - better) / (length || 1);
  into[at] = better;
  into[at + stride] = better + worse * scales.active;
  into[at + 2 * stride] = better + worse * correlations.active;
}

/** Keeps its draws, and works in f64. */
export class ExactDraws implements Draws {
  readonly #draws: Float32Array;

  constructor(
    readonly size: number,
    count: number,
  ) {
    this.#draws = new Float32Array(count * size);
  }

  make(random: Random, factor: Float64Array, take: TakeDraw): void {
    const [draws, offsets] = [this.#draws, new Float64Array(this.size)];
    drawNormals(draws, this.size, random);
    for (let at = 0; at < draws.length; at += this.size) {
      for (let gene = 0; gene < this.size; gene++) offsets[gene] = draws[at + gene];
      take(factor.length > 0 ? transform(factor, offsets) : offsets, 1, 1);
    }
  }

  replaceFirst(draw: Float64Array): void {
    this.#draws.set(draw);
  }

  select(ranked: Uint32Array, rates: Rates, triangle: number): Selected {
    const { size } = this;
    const draws = this.#draws;
    const [draw, shift, squares, outer, weights] = [size, size, size, triangle, 3].map(
      (length) => new Float64Array(length),
    );
    let radial = 0;
    for (let rank = 0; rank < ranked.length; rank++) {
      const at = ranked[rank] * size;
      let length = 0;
      for (let gene = 0; gene < size; gene++) length += (draw[gene] = draws[at + gene]) ** 2;
      radial += (rates.weights[rank] * length) / size;
      weightsOf(rates.weights[rank], length / size, rates, weights);
      for (let gene = 0; gene < size; gene++) {
        shift[gene] += weights[0] * draw[gene];
        squares[gene] += weights[1] * draw[gene] * draw[gene];
      }
      if (triangle > 0) addOuter(outer, draw, weights[2]);
    }
    return { shift, radial, squares, outer };
  }
}

/** Past so many draws, chance covers all directions evenly by itself. */
const MOST_ORTHOGONAL = 128;

/**
 * Fills `draws` with standard normal vectors of `size` values. A few are made perpendicular to each
 * other, so that none is wasted on a direction that another has tried (Wang, Emmerich and Bäck).
 */
function drawNormals(draws: Float32Array, size: number, random: Random): void {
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
