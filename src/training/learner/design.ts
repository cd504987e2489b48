// A sum of curves as a linear model. Its coefficients are an intercept, and then for each input the
// rise of each piece and, if it has missing cells, how far their worth lies from the median's.
import type { Matrix } from '../../data/dataset.js';
import { interpolate } from '../../data/preparation/scaling.js';
import { clamp } from '../../support/arrays.js';
import { mirrored } from '../../support/linear.js';
import type { Axis } from './axis.js';

/** Where one input's part lies among the coefficients, and among the heights at the knots. */
export interface Block {
  readonly axis: Axis;
  readonly pieces: number;
  readonly first: number;
  readonly firstHeight: number;
  /** The share of each piece that lies below the median. */
  readonly toMedian: readonly number[];
}

/** A loss near some coefficients, to second order. The Hessian is a full matrix, row by row. */
export interface Quadratic {
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;
}

/**
 * A cell lies between two heights, so a row touches two for each input however many pieces there are.
 * Sums over the rows are therefore taken by height, and turned into coefficients afterwards.
 */
export class Design {
  readonly blocks: readonly Block[];
  /** The number of coefficients. */
  readonly size: number;
  readonly #heights: number;
  readonly #rows: number;
  /** For each cell: the height below it, and its share of the way to the next. */
  readonly #lower: Uint16Array;
  readonly #shares: Float64Array;

  constructor(axes: readonly Axis[], { rows, inputs, values }: Matrix) {
    let [size, heights] = [1, 0];
    this.blocks = axes.map((axis) => {
      const pieces = axis.knots.length - 1;
      const middle = interpolate(axis.places, axis.median);
      const toMedian = Array.from({ length: pieces }, (_, piece) => clamp(middle - piece, 0, 1));
      const block = { axis, pieces, toMedian, first: size, firstHeight: heights };
      size += pieces + Number(axis.hasGaps);
      // The height of a missing cell comes first, and a lone knot still needs one above it.
      heights += 1 + Math.max(pieces + 1, 2);
      return block;
    });
    [this.size, this.#heights, this.#rows] = [size, heights, rows];
    this.#lower = new Uint16Array(values.length);
    this.#shares = new Float64Array(values.length);
    this.blocks.forEach(({ axis, pieces, firstHeight }, input) => {
      for (let at = input; at < values.length; at += inputs) {
        const place = interpolate(axis.places, values[at]);
        const piece = Number.isNaN(place)
          ? -1
          : clamp(Math.floor(place), 0, Math.max(pieces - 1, 0));
        this.#lower[at] = firstHeight + 1 + piece;
        this.#shares[at] = piece < 0 ? 0 : place - piece;
      }
    });
  }

  /** One input's heights: that of a missing cell, and then those at its knots, from 0. */
  heightsOf({ axis, pieces, first, toMedian }: Block, coefficients: Float64Array): number[] {
    const heights = [axis.hasGaps ? coefficients[first + pieces] : 0, 0];
    for (let piece = 0; piece < pieces; piece++) {
      heights[0] += toMedian[piece] * coefficients[first + piece];
      heights.push(heights[piece + 1] + coefficients[first + piece]);
    }
    return heights;
  }

  /** One cell's height. It also writes into `parts` how much of each of its input's coefficients that is. */
  cell(row: number, input: number, coefficients: Float64Array, parts: Float64Array): number {
    const { axis, pieces, first, firstHeight, toMedian } = this.blocks[input];
    const at = row * this.blocks.length + input;
    const place = this.#lower[at] - firstHeight - 1 + this.#shares[at];
    let height = 0;
    for (let piece = 0; piece < pieces + Number(axis.hasGaps); piece++) {
      const part = place < 0 ? (toMedian[piece] ?? 1) : clamp(place - piece, 0, 1);
      parts[first + piece] = part;
      height += part * coefficients[first + piece];
    }
    return height;
  }

  /** The sum of the curves for each row. */
  scores(coefficients: Float64Array): Float64Array {
    const heights = new Float64Array(this.#heights);
    for (const block of this.blocks)
      heights.set(this.heightsOf(block, coefficients), block.firstHeight);
    const [lower, shares, inputs] = [this.#lower, this.#shares, this.blocks.length];
    const scores = new Float64Array(this.#rows);
    for (let row = 0, at = 0; row < scores.length; row++) {
      let score = coefficients[0];
      for (const end = at + inputs; at < end; at++) {
        score += heights[lower[at]] + shares[at] * (heights[lower[at] + 1] - heights[lower[at]]);
      }
      scores[row] = score;
    }
    return scores;
  }

  /** From the first and second derivative of each row's loss by its score. */
  quadratic(slopes: Float64Array, curvatures: Float64Array): Quadratic {
    const [lower, shares, inputs] = [this.#lower, this.#shares, this.blocks.length];
    const size = this.#heights;
    const gradient = new Float64Array(size);
    const sums = new Float64Array(size * size);
    for (let row = 0; row < this.#rows; row++) {
      const first = row * inputs;
      for (let at = first; at < first + inputs; at++) {
        const height = lower[at];
        const high = curvatures[row] * shares[at];
        const low = curvatures[row] - high;
        gradient[height] += slopes[row] * (1 - shares[at]);
        gradient[height + 1] += slopes[row] * shares[at];
        for (let other = first; other <= at; other++) {
          const cell = height * size + lower[other];
          const share = shares[other];
          sums[cell] += low - low * share;
          sums[cell + 1] += low * share;
          sums[cell + size] += high - high * share;
          sums[cell + size + 1] += high * share;
        }
      }
    }
    mirrored(sums, size);
    const half = Array.from({ length: size }, (_, row) =>
      this.#byCoefficient(sums.subarray(row * size)),
    );
    const hessian = new Float64Array(this.size ** 2);
    for (let index = 0; index < this.size; index++) {
      hessian.set(this.#byCoefficient(half.map((row) => row[index])), index * this.size);
    }
    return { gradient: this.#byCoefficient(gradient), hessian };
  }

  /** Turns derivatives by the heights into those by the coefficients. */
  #byCoefficient(byHeight: ArrayLike<number>): Float64Array {
    const byCoefficient = new Float64Array(this.size);
    for (const { axis, pieces, first, firstHeight, toMedian } of this.blocks) {
      const blank = byHeight[firstHeight];
      if (axis.hasGaps) byCoefficient[first + pieces] = blank;
      let above = 0;
      for (let piece = pieces - 1; piece >= 0; piece--) {
        above += byHeight[firstHeight + 2 + piece];
        byCoefficient[first + piece] = above + toMedian[piece] * blank;
      }
      // Every row has one cell of each input, so any input's heights add up to the intercept.
      byCoefficient[0] = above + blank + byHeight[firstHeight + 1];
    }
    return byCoefficient;
  }
}
