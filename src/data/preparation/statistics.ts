import { batchesOf } from '../batches/batches.js';
import type { Matrix } from '../dataset.js';

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** A copy of one input's values. */
export function inputValues({ rows, inputs, values }: Matrix, input: number): Float64Array {
  const column = new Float64Array(rows);
  for (let row = 0; row < rows; row++) column[row] = values[row * inputs + input];
  return column;
}

/** Of every `step`-th value from `first` on, NaN aside. */
export function rangeOf(values: Float64Array, first = 0, step = 1): Range {
  let min = Infinity;
  let max = -Infinity;
  for (let at = first; at < values.length; at += step) {
    if (values[at] < min) min = values[at];
    if (values[at] > max) max = values[at];
  }
  return { min, max };
}

/** A power of two near the largest finite size. In that unit, sums and squares neither overflow nor vanish. */
export function unitOf(values: ArrayLike<number>): number {
  const largest = largestSize(values);
  return largest === 0 ? 1 : 2 ** Math.min(Math.floor(Math.log2(largest)), 1023);
}

function largestSize(values: ArrayLike<number>): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) {
    const size = Math.abs(values[at]);
    if (size > largest && size < Infinity) largest = size;
  }
  return largest;
}

export function countMissing(values: Float64Array): number {
  let count = 0;
  for (const [batch] of batchesOf(values)) {
    for (let row = 0; row < batch.length; row++) if (Number.isNaN(batch[row])) count++;
  }
  return count;
}

/** Of the finite values. NaN if there are none. */
export function meanOf(values: Float64Array, weights?: Float64Array): number {
  let largest = 0;
  for (const [batch] of batchesOf(values)) largest = Math.max(largest, largestSize(batch));
  const unit = unitOf([largest]);
  let total = 0;
  let present = 0;
  for (const [batch, start] of batchesOf(values)) {
    for (let row = 0; row < batch.length; row++) {
      if (!Number.isFinite(batch[row])) continue;
      const weight = weights ? weights[start + row] : 1;
      total += weight * (batch[row] / unit);
      present += weight;
    }
  }
  return (total / present) * unit;
}

/** The standard deviation of the finite values. */
export function deviationOf(values: Float64Array, weights?: Float64Array): number {
  const unit = unitOf(values);
  const mean = meanOf(values, weights) / unit;
  const squares = values.map((value) => (value / unit - mean) ** 2);
  return Math.sqrt(meanOf(squares, weights)) * unit;
}

/** Pearson's. NaN when either side is constant. */
export function correlation(xs: Float64Array, ys: Float64Array, weights?: Float64Array): number {
  if ([xs, ys].some((values) => values.every((value) => value === values[0]))) return NaN;
  const [xUnit, yUnit] = [unitOf(xs), unitOf(ys)];
  const xMean = meanOf(xs, weights) / xUnit;
  const yMean = meanOf(ys, weights) / yUnit;
  let xSquares = 0;
  let ySquares = 0;
  let products = 0;
  for (let row = 0; row < xs.length; row++) {
    const weight = weights ? weights[row] : 1;
    const x = xs[row] / xUnit - xMean;
    const y = ys[row] / yUnit - yMean;
    xSquares += weight * x * x;
    ySquares += weight * y * y;
    products += weight * x * y;
  }
  return products / Math.sqrt(xSquares * ySquares);
}
