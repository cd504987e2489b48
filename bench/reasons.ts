import { type Model, modelFromJson } from 'wowa-gpu';
import { figure, secondsOf, table } from './report.js';
import { detectors, randomGenomes } from './synthetic.js';

/** Inputs, and the rows of the smaller run. Every input of every row differs from the typical one. */
const SHAPES = [
  [8, 4000],
  [32, 200],
  [256, 50],
];

function randomModel(inputs: number, typical: Float64Array): Model {
  const genes = Array.from(randomGenomes(1, inputs));
  return modelFromJson({
    format: 'wowa-gpu/model',
    version: 2,
    kind: 'wowa',
    interpolation: 'torra',
    w: genes.slice(0, inputs),
    p: genes.slice(inputs),
    columns: Array.from(typical, (_, input) => `s${input}`),
    typical: Array.from(typical),
  });
}

export async function benchReasons(): Promise<void> {
  const columns = ['Inputs', 'ms a row', 'Times predict', 'Time for four times the rows'];
  const row = table('Reasons for WOWA', columns);
  for (const [inputs, rows] of SHAPES) {
    const { data } = detectors({ rows: 4 * rows, inputs });
    const model = randomModel(inputs, new Float64Array(inputs).fill(0.5));
    const few = data.subarray(0, rows * inputs);
    model.explain(few);
    model.predict(data);
    const short = await secondsOf(() => model.explain(few));
    const long = await secondsOf(() => model.explain(data));
    const scoring = await secondsOf(() => model.predict(data));
    const figures = [(1000 * long) / (4 * rows), long / scoring, long / short];
    row(String(inputs), ...figures.map(figure));
  }
}
