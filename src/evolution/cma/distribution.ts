// CMA-ES with active updates and diagonal decoding (Akimoto and Hansen, 2020). A sample is
// mean + σ·D·L·z. D holds a scale for each gene, and L is the Cholesky factor of the genes'
// correlations, which is updated in place of their matrix and so needs no eigenvectors.
import { clamp } from '../../support/arrays.js';
import { dot } from '../../support/linear.js';
import type { Random } from '../../support/random.js';
import { openBulkDraws } from './bulk-draws.js';
import { type Draws, ExactDraws, type TakeDraw } from './draws.js';
import { type Rates, ratesFor, type ShapeRates } from './rates.js';
import { addOuter, factorOf, product, rowStart, transform, untransform } from './triangular.js';

/** With more genes, a full matrix learns too slowly to repay its n² a sample. */
const MOST_CORRELATED = 128;
/** No generation takes more than this share of the variance in any direction. */
const MOST_SHRINKAGE = 0.75;
/** Wider than this share of its range, most of a gene's samples would lie outside it. */
const WIDEST = 1 / 3;

/** More samples are drawn in f32, unless the distribution is too thin for that to resolve. */
const MOST_EXACT = 256;
const THINNEST_IN_BULK = 1e-4;

/** How fast the stride follows the agreement of steps, and the disagreement at which it holds. */
const STRIDE_RATE = 0.3;

export type Covariance = 'full' | 'diagonal';

/** A normal distribution that learns the scale and the slant of a valley from the ranks of its samples. */
export class Distribution {
  /** All that it has learned. The fields below are views of it. */
  readonly state: Float64Array;
  readonly mean: Float64Array;
  /** σ, the generations that it has learned from, and the stride. */
  readonly #scalars: Float64Array;
  /** D. */
  readonly #scales: Float64Array;
  /** L, which the diagonal form leaves empty. */
  readonly #factor: Float64Array;
  /** The recent steps of the mean, summed with decay: for σ, for L and for D. */
  readonly #paths: Float64Array[];
  readonly #lastShift: Float64Array;
  readonly #rates: Rates;
  readonly #bulk: Draws | undefined;
  #exact: Draws | undefined;
  /** The one of those that made the last samples. */
  #draws!: Draws;

  constructor(
    readonly size: number,
    readonly count: number,
    covariance: Covariance = size <= MOST_CORRELATED ? 'full' : 'diagonal',
  ) {
    const lengths = [
      3,
      size,
      size,
      covariance === 'full' ? rowStart(size) : 0,
      size,
      size,
      size,
      size,
    ];
    this.state = new Float64Array(lengths.reduce((total, length) => total + length));
    let end = 0;
    const views = lengths.map((length) => this.state.subarray(end, (end += length)));
    [this.#scalars, this.mean, this.#scales, this.#factor, this.#lastShift, ...this.#paths] = views;
    this.#rates = ratesFor(size, count);
    this.#bulk = count > MOST_EXACT ? openBulkDraws(size, count) : undefined;
  }

  /** Forgets all, and becomes a ball with the standard deviation `step`. */
  start(mean: Float64Array, step: number): void {
    this.state.fill(0);
    this.mean.set(mean);
    this.#scalars.set([step, 0, 1]);
    this.#scales.fill(1);
    for (let row = 1; rowStart(row) <= this.#factor.length; row++) {
      this.#factor[rowStart(row) - 1] = 1;
    }
  }

  /** The standard deviation of each gene. */
  get deviations(): Float64Array {
    return this.#scales.map((scale) => this.#scalars[0] * scale);
  }

  /** Whether it has become too small or too thin for f64 to move it any further. */
  get exhausted(): boolean {
    const [step] = this.#scalars;
    const moves = this.#scales.some(
      (scale, gene) => step * scale > 1e-15 * Math.max(Math.abs(this.mean[gene]), 1e-3),
    );
    return !moves || !(this.#thinness() > 1e-8) || !this.state.every(Number.isFinite);
  }

  /** Hands the new samples to `take` in batches, as offsets from the mean in each gene's deviations. */
  drawBatches(random: Random, take: TakeDraw): void {
    const bulk = this.#thinness() > THINNEST_IN_BULK ? this.#bulk : undefined;
    this.#draws = bulk ?? (this.#exact ??= new ExactDraws(this.size, this.count));
    this.#draws.make(random, this.#factor, take);
  }

  /** Hands each new sample to `take`, in an array that the next one overwrites. */
  draw(random: Random, take: (point: Float64Array) => void): void {
    const { mean, deviations } = this;
    const point = mean.slice();
    this.drawBatches(random, (offsets, count, stride) => {
      for (let sample = 0; sample < count; sample++) {
        for (let gene = 0; gene < point.length; gene++) {
          point[gene] = mean[gene] + deviations[gene] * offsets[gene * stride + sample];
        }
        take(point);
      }
    });
  }

  /** Takes a point from elsewhere as its first sample, but no farther out than its own are (Hansen, 2011). */
  adopt(point: Float64Array): void {
    const { size, mean } = this;
    const draw = this.#whitened(
      point.map((value, gene) => (value - mean[gene]) / this.#scalars[0]),
    );
    const farthest = Math.sqrt(size) + (2 * size) / (size + 2);
    const shortening = Math.min(1, farthest / Math.sqrt(dot(draw, draw)));
    this.#draws.replaceFirst(draw.map((value) => shortening * value));
  }

  /** Learns from the last samples, whose indices `ranked` holds from the best to the worst. */
  learn(ranked: Uint32Array): void {
    const { size, mean } = this;
    const scales = this.#scales;
    const { shift, radial, squares, outer } = this.#draws.select(
      ranked,
      this.#rates,
      this.#factor.length,
    );
    const move = (this.#factor.length > 0 ? transform(this.#factor, shift.slice()) : shift).map(
      (value, gene) => scales[gene] * value,
    );
    const { stride, growth } = this.#stride(shift, radial);
    for (let gene = 0; gene < size; gene++) mean[gene] += stride * this.#scalars[0] * move[gene];
    this.#scalars[0] *= growth;
    this.#scalars[1]++;
    // While σ is still growing, a long path would stretch the covariance as well.
    if (!this.#adaptStep(shift)) move.fill(0);
    const [, shapePath, scalePath] = this.#paths;
    const alongShape = this.#extend(shapePath, move, this.#rates.correlations);
    const alongScales = this.#extend(scalePath, move, this.#rates.scales);
    this.#adaptScales(squares, alongScales);
    if (this.#factor.length > 0) this.#adaptFactor(outer, alongShape);
    const widest = WIDEST / this.#scalars[0];
    for (let gene = 0; gene < size; gene++) scales[gene] = Math.min(scales[gene], widest);
  }

  /**
   * The usual steps are as short as a few noisy samples demand, so many samples alone buy no speed.
   * With many, the mean strides further for as long as its steps agree, and σ keeps pace with it.
   */
  #stride(shift: Float64Array, radial: number): { stride: number; growth: number } {
    const { longestStride } = this.#rates;
    if (longestStride === 1) return { stride: 1, growth: 1 };
    const last = this.#lastShift;
    const square = dot(shift, shift);
    const agreement = dot(shift, last) / Math.sqrt(square * dot(last, last)) || 0;
    last.set(shift);
    const wanted = this.#scalars[2] * Math.exp(STRIDE_RATE * (agreement + STRIDE_RATE));
    this.#scalars[2] = clamp(wanted, 1, longestStride);
    // No further than the samples reached.
    const stride = Math.max(1, Math.min(this.#scalars[2], Math.sqrt(this.size / square)));
    // The shift has a length near 1 only on a plain slope, where the optimum is far away.
    const onSlope = Math.max(0, agreement) * Math.min(1, square) ** 2;
    return { stride, growth: Math.exp((onSlope + Math.max(-1, ((stride - 1) * radial) / 2)) / 2) };
  }

  /** σ grows while the path is longer than chance would make it. Returns whether it is nearly right. */
  #adaptStep(shift: Float64Array): boolean {
    const { size } = this;
    const { stepPath: rate, stepDamping, longestStride } = this.#rates;
    const [path] = this.#paths;
    this.#accumulate(path, shift, rate);
    const byChance = Math.sqrt(size) * (1 - 1 / (4 * size) + 1 / (21 * size * size));
    const [square, filled] = [dot(path, path), this.#filled(rate)];
    const excess = Math.sqrt(square) / byChance - Math.sqrt(filled);
    // Among many samples the faintest trend beats chance, so there the stride takes over.
    this.#scalars[0] *= Math.exp(Math.min(1, (rate / stepDamping) * excess) / longestStride ** 4);
    return square / filled < (2 + 4 / (size + 1)) * size;
  }

  /** ΔD = c₁(p² − 1) + c_μ Σ w(z² − 1), damped as far as the genes are correlated. */
  #adaptScales(squares: Float64Array, along: Float64Array): void {
    const rates = this.#rates.scales;
    const damping = 2 / this.#thinness() ** 2 - 1;
    // L's own update holds a share of the same change.
    const share = this.#factor.length > 0 ? 1 - this.#rates.correlations.rankMu / rates.rankMu : 1;
    const byChance = this.#expected(rates);
    for (let gene = 0; gene < this.size; gene++) {
      const change = rates.rankOne * along[gene] ** 2 + rates.rankMu * squares[gene] - byChance;
      this.#scales[gene] *= Math.exp((Math.max(0, share) * change) / (2 * damping));
    }
  }

  /** L ← L·chol(I + Δ), where Δ = c₁(p·pᵀ − I) + c_μ Σ w(z·zᵀ − I). */
  #adaptFactor(outer: Float64Array, along: Float64Array): void {
    const { size } = this;
    const rates = this.#rates.correlations;
    const change = outer.map((value) => rates.rankMu * value);
    addOuter(change, along, rates.rankOne);
    for (let row = 1; row <= size; row++) change[rowStart(row) - 1] -= this.#expected(rates);
    let gain = 1;
    while (gain > 1e-3 && !factorOf(change, size, gain, MOST_SHRINKAGE)) gain *= 0.8;
    const root = factorOf(change, size, gain, 1);
    if (root) this.#factor.set(product(this.#factor, root, size));
    // Each row's length moves into D, which leaves L a factor of correlations.
    for (let gene = 0; gene < size; gene++) {
      const row = this.#factor.subarray(rowStart(gene), rowStart(gene + 1));
      const length = Math.sqrt(dot(row, row));
      this.#scales[gene] *= length;
      for (let column = 0; column <= gene; column++) row[column] /= length;
    }
  }

  /** Adds a move to a path, and returns the path as the draw that would give it. */
  #extend(path: Float64Array, move: Float64Array, rates: ShapeRates): Float64Array {
    this.#accumulate(path, move, rates.path);
    return this.#whitened(path);
  }

  #accumulate(path: Float64Array, move: Float64Array, rate: number): void {
    const gain = Math.sqrt(rate * (2 - rate) * this.#rates.effective);
    for (let gene = 0; gene < this.size; gene++) {
      path[gene] = (1 - rate) * path[gene] + gain * move[gene];
    }
  }

  #whitened(move: Float64Array): Float64Array {
    const scaled = move.map((value, gene) => value / this.#scales[gene]);
    return this.#factor.length > 0 ? untransform(this.#factor, scaled) : scaled;
  }

  /** The variance that a path of this rate has reached by chance, on its way from 0 to 1. */
  #filled(rate: number): number {
    return 1 - (1 - rate) ** (2 * this.#scalars[1]);
  }

  /** What an update would add to each variance if the ranks were random. */
  #expected({ rankOne, rankMu, path, active }: ShapeRates): number {
    return rankOne * this.#filled(path) + rankMu * (1 - active);
  }

  /** The least share of a gene's spread that the genes before it leave unexplained. */
  #thinness(): number {
    let least = 1;
    for (let row = 1; rowStart(row) <= this.#factor.length; row++) {
      least = Math.min(least, this.#factor[rowStart(row) - 1]);
    }
    return least;
  }
}
