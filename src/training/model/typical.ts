// The row that reasons are measured from.
import type { Dataset } from '../../data/dataset.js';
import { medianOf } from '../../data/preparation/ranks.js';
import { blanksOf, type PreparedColumns, termsOf } from '../../data/preparation/terms.js';
import { indices } from '../../support/arrays.js';

/** Of more rows than this, an even sample is as good. */
const MOST_ROWS = 20_001;

/** The median of each term, by the rows' weights. */
export function typicalRow({ rows, inputs, values, weights }: Dataset): number[] {
  const count = Math.min(rows, MOST_ROWS);
  const sample = indices(count).map((at) => Math.floor((at * rows) / count));
  const counts = weights && Float64Array.from(sample, (row) => weights[row]);
  return Array.from({ length: inputs }, (_, input) => {
    const column = Float64Array.from(sample, (row) => values[row * inputs + input]);
    return medianOf(column, counts);
  });
}

/** The model's own. Without one: the mean or the median where its preparation tells it, else 0. */
export function typicalOf(
  model: PreparedColumns & { typical?: readonly number[] },
): readonly number[] {
  const { typical, preparation } = model;
  if (typical) return typical;
  if (preparation?.scale === 'rank') return termsOf(model).map(() => 0.5);
  return preparation?.missing === 'mean' ? [...blanksOf(model)] : termsOf(model).map(() => 0);
}
