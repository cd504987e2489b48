// What a baseline makes of a category, whose numbers are only names.
import { countsOf } from '../../data/counts.js';
import type { Dataset, Matrix } from '../../data/dataset.js';
import { FEWEST_ROWS } from '../../data/table/categories.js';
import { clamp, sum } from '../../support/arrays.js';

/** A step of a regression costs its rows times the square of its width. Indicators stay near this. */
const MOST_WORK = 1e9;
const FEWEST_INDICATORS = 8;
const MOST_INDICATORS = 256;

type Encode = <M extends Matrix>(rows: M) => M;

export interface Encodings {
  /** Puts the mean target of each value's training rows in its place, drawn toward that of all rows. */
  readonly asMeans: Encode;
  /** Adds a column of 0 and 1 for each common value. The category's own keeps the means of the others. */
  readonly asIndicators: Encode;
}

/** A missing cell is one more value. `categories` are the places of those inputs. */
export function fitEncodings(training: Dataset, categories: readonly number[]): Encodings {
  if (categories.length === 0) return { asMeans: (rows) => rows, asIndicators: (rows) => rows };
  const { inputs, expected } = training;
  const counts = countsOf(training);
  const whole = sum(counts);
  const overall = sum(expected.map((target, row) => target * (counts[row] / whole)));
  const room = Math.sqrt(MOST_WORK / training.rows) / categories.length;
  let width = inputs;
  const fits = categories.map((input) => {
    const tallies = new Map<number, { rows: number; weight: number; excess: number }>();
    expected.forEach((target, row) => {
      const value = training.values[row * inputs + input];
      const tally = tallies.get(value) ?? { rows: 0, weight: 0, excess: 0 };
      tallies.set(value, tally);
      tally.rows++;
      tally.weight += counts[row];
      tally.excess += counts[row] * (target - overall);
    });
    const common = [...tallies]
      .filter(([, { rows }]) => rows >= FEWEST_ROWS)
      .sort(([, a], [, b]) => b.weight - a.weight);
    const indicated = common.slice(0, clamp(room, FEWEST_INDICATORS, MOST_INDICATORS));
    return {
      input,
      shifts: new Map(common.map(([value, it]) => [value, it.excess / (it.weight + FEWEST_ROWS)])),
      places: new Map(indicated.map(([value]) => [value, width++])),
    };
  });

  function encoded<M extends Matrix>(matrix: M, indicating: boolean): M {
    const stride = indicating ? width : inputs;
    const values = new Float64Array(matrix.rows * stride);
    for (let row = 0, at = 0; row < matrix.rows; row++, at += stride) {
      values.set(matrix.values.subarray(row * inputs, (row + 1) * inputs), at);
      for (const { input, shifts, places } of fits) {
        const value = values[at + input];
        const place = indicating ? places.get(value) : undefined;
        const shift = place === undefined ? (shifts.get(value) ?? 0) : 0;
        values[at + input] = indicating ? shift : overall + shift;
        if (place !== undefined) values[at + place] = 1;
      }
    }
    return { ...matrix, inputs: stride, values };
  }
  return { asMeans: (rows) => encoded(rows, false), asIndicators: (rows) => encoded(rows, true) };
}
