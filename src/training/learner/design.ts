// A sum of curves as a linear model. Its coefficients are an intercept, and then for each input the
// rise of each piece, and how far the worths of a missing cell and of each code lie from the median's.
import type { Matrix } from '../../data/dataset.js';
import { placeOf } from '../../data/preparation/curve.js';
import { interpolate } from '../../data/preparation/scaling.js';
import { clamp } from '../../support/arrays.js';
import { addGram, mirrored } from '../../support/linear.js';
import type { Axis } from './axis.js';

const MANY_INPUTS = 32;
/** Rows whose columns stay in the cache together. */
const DENSE_ROWS = 128;

/** Where one input's part lies among the coefficients, and among the heights at the knots. */
export interface Block {
  readonly axis: Axis;
  readonly pieces: number;
  readonly first: number;
  /** Where its coefficients end. Those of its codes are the last. */
  readonly end: number;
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
      const end = size + pieces + Number(axis.hasGaps) + axis.codes.length;
      const block = { axis, pieces, toMedian, first: size, end, firstHeight: heights };
      size = end;
      // A missing cell and the codes come first, and a lone knot still needs a height above it.
      heights += 1 + axis.codes.length + Math.max(pieces + 1, 2);
      return block;
    });
    [this.size, this.#heights, this.#rows] = [size, heights, rows];
    this.#lower = new Uint16Array(values.length);
    this.#shares = new Float64Array(values.length);
    this.blocks.forEach(({ axis, pieces, firstHeight }, input) => {
      for (let at = input; at < values.length; at += inputs) {
        const code = axis.codes.length > 0 ? placeOf(axis.codes, values[at]) : -1;
        const place = code < 0 ? interpolate(axis.places, values[at]) : NaN;
        if (Number.isNaN(place)) this.#lower[at] = firstHeight + 1 + code;
        else {
          const piece = clamp(Math.floor(place), 0, Math.max(pieces - 1, 0));
          this.#lower[at] = firstHeight + 1 + axis.codes.length + piece;
          this.#shares[at] = place - piece;
        }
      }
    });
  }

  /** One input's heights: that of a missing cell, those of its codes, and those at its knots, from 0. */
  heightsOf({ axis, pieces, first, end, toMedian }: Block, coefficients: Float64Array): number[] {
    const codes = coefficients.subarray(end - axis.codes.length, end);
    const off = [axis.hasGaps ? coefficients[first + pieces] : 0, ...codes];
    const knots = [0];
    for (let piece = 0; piece < pieces; piece++) {
      for (let at = 0; at < off.length; at++)
        off[at] += toMedian[piece] * coefficients[first + piece];
      knots.push(knots[piece] + coefficients[first + piece]);
    }
    return [...off, ...knots];
  }

  /** One cell's height. It also writes into `parts` how much of each of its input's coefficients that is. */
  cell(row: number, input: number, coefficients: Float64Array, parts: Float64Array): number {
    const { axis, pieces, first, end, firstHeight, toMedian } = this.blocks[input];
    const at = row * this.blocks.length + input;
    const place = this.#lower[at] - firstHeight - 1 - axis.codes.length + this.#shares[at];
    let height = 0;
    for (let index = first; index < end; index++) {
      const piece = index - first;
      if (piece >= pieces) parts[index] = Number(index === end + place);
      else parts[index] = place < 0 ? toMedian[piece] : clamp(place - piece, 0, 1);
      height += parts[index] * coefficients[index];
    }
    return height;
  }

  /** For each coefficient, the sum over the rows of its part in the row times the row's amount. */
  project(amounts: Float64Array): Float64Array {
    const [lower, shares, inputs] = [this.#lower, this.#shares, this.blocks.length];
    const sums = new Float64Array(this.#heights);
    for (let row = 0; row < this.#rows; row++) {
      const amount = amounts[row];
      if (amount === 0) continue;
      for (let at = row * inputs, end = at + inputs; at < end; at++) {
        sums[lower[at]] += amount * (1 - shares[at]);
        sums[lower[at] + 1] += amount * shares[at];
      }
    }
    return this.#byCoefficient(sums);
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
    if (inputs > MANY_INPUTS && this.size < 3 * inputs) {
      return { gradient: this.project(slopes), hessian: this.#denseHessian(curvatures) };
    }
    const size = this.#heights;
    const sums = new Float64Array(size * size);
    for (let row = 0; row < this.#rows; row++) {
      const first = row * inputs;
      for (let at = first; at < first + inputs; at++) {
        const height = lower[at];
        const high = curvatures[row] * shares[at];
        const low = curvatures[row] - high;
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
    return { gradient: this.project(slopes), hessian };
  }

  /** Many inputs have only a piece or two each, and then plain products of columns are the faster way. */
  #denseHessian(curvatures: Float64Array): Float64Array {
    const { size, blocks } = this;
    const hessian = new Float64Array(size * size);
    const parts = new Float64Array(size).fill(1);
    for (let first = 0; first < this.#rows; first += DENSE_ROWS) {
      const count = Math.min(DENSE_ROWS, this.#rows - first);
      const columns = new Float64Array(size * count);
      for (let row = 0; row < count; row++) {
        for (let input = 0; input < blocks.length; input++)
          this.cell(first + row, input, parts, parts);
        const root = Math.sqrt(curvatures[first + row]);
        for (let at = 0; at < size; at++) columns[at * count + row] = root * parts[at];
      }
      addGram(hessian, columns, size);
    }
    return mirrored(hessian, size);
  }

  /** Turns derivatives by the heights into those by the coefficients. */
  #byCoefficient(byHeight: ArrayLike<number>): Float64Array {
    const byCoefficient = new Float64Array(this.size);
    for (const { axis, pieces, first, end, firstHeight, toMedian } of this.blocks) {
      const { length } = axis.codes;
      let off = byHeight[firstHeight];
      if (axis.hasGaps) byCoefficient[first + pieces] = off;
      for (let code = 0; code < length; code++) {
        off += byCoefficient[end - length + code] = byHeight[firstHeight + 1 + code];
      }
      const firstKnot = firstHeight + 1 + length;
      let above = 0;
      for (let piece = pieces - 1; piece >= 0; piece--) {
        above += byHeight[firstKnot + 1 + piece];
        byCoefficient[first + piece] = above + toMedian[piece] * off;
      }
      // Every row has one cell of each input, so any input's heights add up to the intercept.
      byCoefficient[0] = above + off + byHeight[firstKnot];
    }
    return byCoefficient;
  }
}
