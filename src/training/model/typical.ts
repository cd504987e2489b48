// The row that reasons are measured from.
import type { Dataset } from '../../data/dataset.js';
import { type Preparation, prepare } from '../../data/preparation/preparation.js';
import { indices, sum } from '../../support/arrays.js';

/** Of more rows than this, an even sample is as good. */
const MOST_ROWS = 20_001;

/** The median of each prepared input, by the rows' weights. */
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

/** For a model without a typical row: the mean or the median where its preparation tells it, else 0. */
export function assumedRow(preparation: Preparation | undefined, inputs: number): number[] {
  if (preparation?.scale === 'rank') return Array.from({ length: inputs }, () => 0.5);
  if (preparation?.missing !== 'mean') return Array.from({ length: inputs }, () => 0);
  const gaps = new Float64Array(inputs).fill(NaN);
  return Array.from(prepare({ rows: 1, inputs, values: gaps }, preparation).values);
}
