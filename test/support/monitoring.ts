// Populations of rows for the tests of monitoring, and a quick way to compare two samples of one.
import { createModel, withFields } from '../../src/training/model/model.js';
import { profileOf } from '../../src/training/monitor/create.js';
import { Watch } from '../../src/training/monitor/watch.js';
import { normal, type Random } from '../../src/support/random.js';

/** Each turns a standard normal number into a value of another kind. */
export const MARGINS = {
  normal: (z: number) => z,
  probability: (z: number) => 1 / (1 + Math.exp(-2 * z)),
  heavyTailed: (z: number) => Math.sinh(z * Math.abs(z)),
  amount: (z: number) => Math.round(Math.exp(3 + 2 * z)),
  rating: (z: number) => Math.min(5, Math.max(1, Math.round(3.5 + z))),
  rareFlag: (z: number) => Number(z > 2.3),
  mostlyZero: (z: number) => Math.max(0, z - 1),
  gappy: (z: number) => (z < -0.8 ? NaN : Math.round(z * 20) / 20),
};
export type Margin = (z: number) => number;

export interface Sample {
  columns: Float64Array[];
  scores: Float64Array;
}

/** Inputs that share one factor, and a score that follows them. The first is moved by `shift` deviations. */
export function draw(margins: Margin[], rows: number, random: Random, shift = 0): Sample {
  const columns = margins.map(() => new Float64Array(rows));
  const scores = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const common = normal(random);
    for (let input = 0; input < margins.length; input++) {
      const z = 0.6 * common + 0.8 * normal(random) + (input === 0 ? shift : 0);
      columns[input][row] = margins[input](z);
      scores[row] += z / margins.length;
    }
  }
  return { columns, scores };
}

export function profiled({ columns, scores }: Sample, threshold = 1) {
  const [inputs, rows] = [columns.length, scores.length];
  const even = columns.map(() => 1 / inputs);
  const model = createModel({
    kind: 'wowa',
    w: even,
    p: even,
    interpolation: 'linear',
    columns: columns.map((_, input) => `x${input + 1}`),
    preparation: { missing: 'zero', scale: 'none', inputs: columns.map(() => ({ fill: 0 })) },
    threshold,
  });
  const values = new Float64Array(rows * inputs);
  columns.forEach((column, input) =>
    column.forEach((value, row) => (values[row * inputs + input] = value)),
  );
  const profile = profileOf(model, { rows, inputs, values, expected: scores }, scores);
  return withFields(model, { profile });
}

export function monitored(model: ReturnType<typeof profiled>, { columns, scores }: Sample) {
  const watch = new Watch(model);
  watch.add(columns, scores);
  return watch.conclude();
}
