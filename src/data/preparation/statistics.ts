import { sum } from '../../support/arrays.js';
import type { Dataset } from '../dataset.js';

export interface InputStatistics {
  readonly min: number;
  readonly max: number;
  /** Pearson's, with the target. NaN when either is constant. */
  readonly correlation: number;
}

/** Student's t beyond which a correlation is no chance: about one unrelated input in 700 passes. */
const CLEAR_T = 3;

export function describeInputs(dataset: Dataset): InputStatistics[] {
  const centre = sum(dataset.expected) / dataset.rows;
  return Array.from({ length: dataset.inputs }, (_, input) =>
    describeInput(dataset, input, centre),
  );
}

function describeInput(
  { rows, inputs, values, expected }: Dataset,
  input: number,
  centre: number,
): InputStatistics {
  const first = values[input];
  let min = first;
  let max = first;
  let total = 0;
  let squares = 0;
  let products = 0;
  let targetSquares = 0;
  for (let row = 0; row < rows; row++) {
    const value = values[row * inputs + input];
    if (value < min) min = value;
    if (value > max) max = value;
    // Measured from the first value, so that a large offset does not cancel.
    const x = value - first;
    const y = expected[row] - centre;
    total += x;
    squares += x * x;
    products += x * y;
    targetSquares += y * y;
  }
  const spread = (squares - (total * total) / rows) * targetSquares;
  return { min, max, correlation: products / Math.sqrt(spread) };
}

/** Whether the input clearly falls as the target rises. */
export function opposesTarget({ correlation }: InputStatistics, rows: number): boolean {
  const explained = correlation ** 2;
  return correlation < 0 && rows > 2 && explained * (rows - 2) > CLEAR_T ** 2 * (1 - explained);
}
