// Shapes in a column's own values that measurements seldom have.
import { rangeOf } from '../preparation/statistics.js';
import { distinctNumbers } from '../table/labels.js';

export const MOST_FOLDS = 100;
/** A pattern in fewer rows than this can be chance. */
const PATTERN_ROWS = 24;
const FIRST_ROWS = 1000;
/** Drawn numbers are told from measured ones only with this many values, of at least this size. */
const DRAWN = { fewest: 60, smallest: 10_000 };

export function isWhole(values: Float64Array): boolean {
  return !values.some((value) => Math.abs(value % 1) > 0);
}

/** 0, 1, 2, 0, 1, 2, and so on. */
export function dealsRows(values: Float64Array): boolean {
  const hands = values.subarray(0, MOST_FOLDS + 1).indexOf(values[0], 1);
  if (hands < 3 || values.length < Math.max(PATTERN_ROWS, 3 * hands)) return false;
  return values[0] <= 1 && values.every((value, row) => value === values[0] + (row % hands));
}

export function alwaysRises(values: Float64Array): boolean {
  const rises = (value: number, row: number): boolean => row === 0 || value > values[row - 1];
  return values.length >= PATTERN_ROWS && values.every(rises);
}

/** As the index of several tables does, once they are stacked. */
export function mostlyRises(values: Float64Array): boolean {
  if (values.length < PATTERN_ROWS) return false;
  return values.filter((value, row) => value > values[row - 1]).length > 0.75 * values.length;
}

/** Whether the rows of each value stand together, as those of a query do. */
export function comesInRuns(values: Float64Array): boolean {
  const starts = values.filter((value, row) => value !== values[row - 1]);
  return 2 * starts.length <= values.length && new Set(starts).size === starts.length;
}

/** The share of the first rows that bring a new value. */
export function varietyOf(values: Float64Array): number {
  const first = values.subarray(0, FIRST_ROWS);
  return distinctNumbers(first, FIRST_ROWS).length / first.length;
}

/** Whether long numbers lie evenly over their range, as ids do. Amounts and sizes crowd somewhere. */
export function looksDrawn(values: Float64Array): boolean {
  const first = values.subarray(0, FIRST_ROWS);
  if (!first.every((value) => Number.isInteger(value) && value >= 0)) return false;
  const sorted = Float64Array.from(new Set(first)).sort();
  const { length } = sorted;
  if (length < Math.max(DRAWN.fewest, first.length / 4) || sorted[length >> 1] < DRAWN.smallest)
    return false;
  const { min, max } = rangeOf(sorted);
  // Kolmogorov's bound, which 1 even sample in 100 exceeds.
  const bound = 1.63 / Math.sqrt(length);
  return sorted.every(
    (value, at) => Math.abs((value - min) / (max - min) - at / (length - 1)) < bound,
  );
}
