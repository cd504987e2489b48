// The row that reasons are measured from.
import type { Dataset } from '../../data/dataset.js';
import { blanksOf, type PreparedColumns, termsOf } from '../../data/preparation/terms.js';
import { indices, sum } from '../../support/arrays.js';

/** Of more rows than this, an even sample is as good. */
const MOST_ROWS = 20_001;

/** The median of each term, by the rows' weights. */
export function typicalRow({ rows, inputs, values, weights }: Dataset): number[] {
  const count = Math.min(rows, MOST_ROWS);
  const sample = indices(count).map((at) => Math.floor((at * rows) / count));
  const half = sum(Float64Array.from(sample, (row) => weights?.[row] ?? 1)) / 2;
  return Array.from({ length: inputs }, (_, input) => {
    const valueOf = (row: number): number => values[row * inputs + input];
    if (!weights) return Float64Array.from(sample, valueOf).sort()[Math.ceil(half) - 1];
    const order = sample.toSorted((a, b) => valueOf(a) - valueOf(b));
    let reached = 0;
    return valueOf(order.find((row) => (reached += weights[row]) >= half) ?? order[count - 1]);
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
