// The row that reasons are measured from.
import type { Dataset } from '../../data/dataset.js';
import { curveAt } from '../../data/preparation/curve.js';
import { type Pair, pairOfSides } from '../../data/preparation/pair.js';
import { medianOf } from '../../data/preparation/ranks.js';
import { inputValues } from '../../data/preparation/statistics.js';
import { blanksOf, type PreparedColumns, termsOf } from '../../data/preparation/terms.js';
import { indices } from '../../support/arrays.js';

/** Of more rows than this, an even sample is as good. */
const MOST_ROWS = 20_001;

/** The median of each term, by the rows' weights. */
function typicalRow({ rows, inputs, values, weights }: Dataset): number[] {
  const count = Math.min(rows, MOST_ROWS);
  const sample = indices(count).map((at) => Math.floor((at * rows) / count));
  const counts = weights && Float64Array.from(sample, (row) => weights[row]);
  return Array.from({ length: inputs }, (_, input) => {
    const column = Float64Array.from(sample, (row) => values[row * inputs + input]);
    return medianOf(column, counts);
  });
}

/** The median of each side of a pair, over the raw rows. */
export function typicalSides({ columns, sides }: Pair, rows: Dataset): [number, number] {
  const [first, second] = sides.map((side, at) => {
    const values = inputValues(rows, columns[at]).map((cell) => curveAt(side, cell));
    return typicalRow({ ...rows, inputs: 1, values })[0];
  });
  return [first, second];
}

/** As {@link typicalRow}, but a pair is as its typical sides make it, so that those have no part in it. */
export function typicalTerms(model: PreparedColumns, prepared: Dataset): number[] {
  const medians = typicalRow(prepared);
  return termsOf(model).map((term, at) =>
    term.shape === 'pair' && term.typical ? pairOfSides(term, ...term.typical) : medians[at],
  );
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
