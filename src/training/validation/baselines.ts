import { type Dataset, type Matrix, type Rows, toMatrix } from '../../data/dataset.js';
import { allowedBy, prepare } from '../../data/preparation/preparation.js';
import { measurer, type MetricDefinition } from '../../metrics/metric.js';
import { scoreRows } from '../../models/scorer.js';
import type { Model } from '../model/model.js';

/** Each row's plain mean, with the inputs filled, scaled and inverted as `model` does it. */
export function plainMean({ columns, preparation }: Model, data: Rows): Float64Array {
  const raw = toMatrix(data, columns.length, allowedBy(preparation));
  return meanScores(prepare(raw, preparation));
}

/** Each row's plain mean: the merge that needs no training. */
export function meanScores(matrix: Matrix): Float64Array {
  const { inputs } = matrix;
  const row = new Float64Array(inputs);
  return scoreRows((values, at) => {
    // Summed in order of size, so that rows with the same values in other columns tie.
    for (let input = 0; input < inputs; input++) row[input] = values[at + input];
    return row.sort().reduce((total, value) => total + value) / inputs;
  }, matrix);
}

export function inputScores(matrix: Matrix, input: number): Float64Array {
  return scoreRows((values, at) => values[at + input], matrix);
}

/** The input that does best on its own. */
export function bestInput(dataset: Dataset, metric: MetricDefinition): number {
  const measure = measurer(metric, dataset);
  const results = Array.from({ length: dataset.inputs }, (_, input) =>
    measure(inputScores(dataset, input)),
  );
  return results.indexOf(
    metric.direction === 'maximise' ? Math.max(...results) : Math.min(...results),
  );
}
