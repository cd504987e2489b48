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

/** Of the finite values. NaN if there are none. */
export function meanOf(values: Float64Array, weights?: Float64Array): number {
  let total = 0;
  let present = 0;
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) continue;
    const weight = weights ? weights[row] : 1;
    total += weight * values[row];
    present += weight;
  }
  return total / present;
}

/** The standard deviation of the finite values. */
export function deviationOf(values: Float64Array, weights?: Float64Array): number {
  const mean = meanOf(values, weights);
  const squares = values.map((value) => (value - mean) ** 2);
  return Math.sqrt(meanOf(squares, weights));
}

/** Pearson's. NaN when either side is constant. */
export function correlation(xs: Float64Array, ys: Float64Array, weights?: Float64Array): number {
  if ([xs, ys].some((values) => values.every((value) => value === values[0]))) return NaN;
  const xMean = meanOf(xs, weights);
  const yMean = meanOf(ys, weights);
  let xSquares = 0;
  let ySquares = 0;
  let products = 0;
  for (let row = 0; row < xs.length; row++) {
    const weight = weights ? weights[row] : 1;
    const x = xs[row] - xMean;
    const y = ys[row] - yMean;
    xSquares += weight * x * x;
    ySquares += weight * y * y;
    products += weight * x * y;
  }
  return products / Math.sqrt(xSquares * ySquares);
}
