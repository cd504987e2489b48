// The draws of a large population, in WebAssembly's vector instructions. They are made twice from one
// seed, to sample and then to learn, which costs less than to keep them in memory.
import binary from 'virtual:draw-kernels';
import { below, type Random } from '../../support/random.js';
import { type Draws, type Selected, type TakeDraw, weightsOf } from './draws.js';
import type { Rates } from './rates.js';

/** What wasm/draws/index.ts exports. The arguments that are no counts or seeds are byte addresses. */
interface Kernels {
  fillNormals(z: number, genes: number, high: number, low: number, block: number): void;
  correlate(z: number, factor: number, out: number, genes: number): void;
  measureLengths(z: number, out: number, genes: number): void;
  addMoments(z: number, weights: number, sums: number, genes: number, correlated: boolean): void;
}

const BLOCK = 64;
const LANES = 4;
const PAGE_BYTES = 65_536;

/** All distributions share it, since none keeps anything there between two calls. */
let shared: { kernels: Kernels; memory: WebAssembly.Memory } | null | undefined;

/** Nothing where WebAssembly is forbidden, as by a page's security policy. */
export function openBulkDraws(size: number, count: number): Draws | undefined {
  try {
    if (shared === undefined) {
      const memory = new WebAssembly.Memory({ initial: 1 });
      const module = new WebAssembly.Module(
        Uint8Array.from(atob(binary), (it) => it.charCodeAt(0)),
      );
      const { exports } = new WebAssembly.Instance(module, { env: { memory } });
      shared = { kernels: exports as unknown as Kernels, memory };
    }
  } catch {
    shared = null;
  }
  return shared ? new BulkDraws(size, count, shared.kernels, shared.memory) : undefined;
}

class BulkDraws implements Draws {
  #seed = [0, 0];
  #first: Float64Array | undefined;

  constructor(
    readonly size: number,
    readonly count: number,
    readonly kernels: Kernels,
    readonly memory: WebAssembly.Memory,
  ) {}

  make(random: Random, factor: Float64Array, take: TakeDraw): void {
    const { size, count } = this;
    const [z, out, triangle] = this.#arrays(size * BLOCK, size * BLOCK, factor.length);
    triangle.set(factor);
    this.#seed = [below(2 ** 32, random), below(2 ** 32, random)];
    this.#first = undefined;
    for (let first = 0; first < count; first += BLOCK) {
      this.#fill(z, first);
      if (factor.length > 0)
        this.kernels.correlate(z.byteOffset, triangle.byteOffset, out.byteOffset, size);
      take(factor.length > 0 ? out : z, Math.min(BLOCK, count - first), BLOCK);
    }
  }

  replaceFirst(draw: Float64Array): void {
    this.#first = draw;
  }

  select(ranked: Uint32Array, rates: Rates, triangle: number): Selected {
    const { size, count, kernels } = this;
    const [z, lengths, weights, sums] = this.#arrays(
      size * BLOCK,
      BLOCK,
      4 * BLOCK,
      LANES * (2 * size + triangle),
    );
    const byRank = new Float64Array(count);
    for (let rank = 0; rank < count; rank++) byRank[ranked[rank]] = rates.weights[rank];
    sums.fill(0);
    let radial = 0;
    for (let first = 0; first < count; first += BLOCK) {
      this.#fill(z, first);
      kernels.measureLengths(z.byteOffset, lengths.byteOffset, size);
      for (let sample = 0; sample < BLOCK; sample++) {
        const weight = first + sample < count ? byRank[first + sample] : 0;
        radial += (weight * lengths[sample]) / size;
        weightsOf(weight, lengths[sample] / size, rates, weights, sample, BLOCK);
      }
      kernels.addMoments(z.byteOffset, weights.byteOffset, sums.byteOffset, size, triangle > 0);
    }
    let at = -LANES;
    const next = (): number => sums[(at += LANES)] + sums[at + 1] + sums[at + 2] + sums[at + 3];
    const [shift, squares, outer] = [size, size, triangle].map((it) => new Float64Array(it));
    for (let gene = 0, cell = 0; gene < size; gene++) {
      [shift[gene], squares[gene]] = [next(), next()];
      for (let other = 0; triangle > 0 && other <= gene; other++) outer[cell++] = next();
    }
    return { shift, radial, squares, outer };
  }

  #fill(z: Float32Array, first: number): void {
    this.kernels.fillNormals(z.byteOffset, this.size, this.#seed[0], this.#seed[1], first / BLOCK);
    if (first === 0) this.#first?.forEach((value, gene) => (z[gene * BLOCK] = value));
  }

  /** Arrays of these lengths in the shared memory, which hold until its next use. */
  #arrays(...lengths: number[]): Float32Array[] {
    const { memory } = this;
    const lacking = 4 * lengths.reduce((total, it) => total + it) - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    let end = 0;
    return lengths.map(
      (length) => new Float32Array(memory.buffer, 4 * ((end += length) - length), length),
    );
  }
}
