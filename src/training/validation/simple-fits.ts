// The baselines that need no regression: a mean of the inputs, and the best of them alone.
import type { Dataset, Matrix } from '../../data/dataset.js';
import { directionFinder } from '../../data/preparation/direction.js';
import { fitScale } from '../../data/preparation/scaling.js';
import { correlation, inputValues } from '../../data/preparation/statistics.js';
import { applyTerms, type Term } from '../../data/preparation/terms.js';
import { measureAll, measurer, type MetricDefinition } from '../../metrics/metric.js';
import { scoreRows } from '../../models/scorer.js';
import { randomStream } from '../../support/random.js';
import { products } from '../linear-model.js';
import { fitLinear } from './regression.js';
import { momentsOf, standardised } from './standardise.js';

/** A way of merging that has been fitted, and can score any rows. */
type Merge = (rows: Matrix) => Float64Array;

/** The input that does best on its own, and whether it does so turned round. */
export interface BestInput {
  readonly input: number;
  readonly turned: boolean;
}

/** Enough rows to find each input's scale and direction. */
const SAMPLE = 10_000;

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

/** The mean of the inputs, each turned to rise with the target: standardised, as ranks or as they are, whichever fits best. */
export function fitScaledMean(training: Dataset, metric: MetricDefinition): Merge {
  const sample = metric.sample(training, SAMPLE, randomStream(0, 'scaled mean'));
  const { inputs, weights } = sample;
  const columns = Array.from({ length: inputs }, (_, input) => inputValues(sample, input));
  const directionOf = directionFinder(sample);
  // The last is for the 1 that ends a standardised row.
  const shares = new Float64Array(inputs + 1);
  columns.forEach(
    (own, input) => (shares[input] = (directionOf(own).correlation < 0 ? -1 : 1) / inputs),
  );
  const moments = momentsOf(sample, weights);
  const ranks = columns.map((own, input): Term => ({
    shape: 'steps',
    columns: [input],
    scale: 'rank',
    scaling: fitScale('rank', own, weights),
  }));
  const scalings: ((rows: Matrix) => Matrix)[] = [
    (rows) => standardised(rows, moments),
    (rows) => applyTerms(rows, ranks),
    (rows) => rows,
  ];
  const merges = scalings.map((scaled): Merge => {
    const mean: Merge = (rows) => products(scaled(rows), shares);
    return metric.ordinal ? mean : inTargetUnits(mean, sample);
  });
  const measure = measurer(metric, sample);
  return merges[
    placeOfBest(
      merges.map((merge) => measure(merge(sample))),
      metric,
    )
  ];
}

/** With `adapts`, an input may be turned round, and to estimate a target it is put in that target's units. */
export function fitBestInput(
  training: Dataset,
  metric: MetricDefinition,
  adapts: boolean,
): BestInput & { merge: Merge } {
  const measure = measurer(metric, training);
  const fits = Array.from({ length: training.inputs }, (_, input) => {
    const alone: Merge = (rows) => inputValues(rows, input);
    const scores = alone(training);
    if (!adapts) return { turned: false, merge: alone, figure: measure(scores) };
    if (!metric.ordinal) {
      const merge = inTargetUnits(alone, training);
      const turned = correlation(scores, training.expected, training.weights) < 0;
      return { turned, merge, figure: measure(merge(training)) };
    }
    // One sort gives both the metric and the AUC, which says which way the input points.
    const { auc = 1, [metric.name]: figure = NaN } = measureAll(scores, training, [metric]);
    if (auc >= 0.5) return { turned: false, merge: alone, figure };
    const merge: Merge = (rows) => alone(rows).map((score) => -score);
    return { turned: true, merge, figure: measure(merge(training)) };
  });
  const input = placeOfBest(
    fits.map(({ figure }) => figure),
    metric,
  );
  return { input, turned: fits[input].turned, merge: fits[input].merge };
}

/** The merge, taken through the straight line that brings it nearest to the targets. */
function inTargetUnits(merge: Merge, training: Dataset): Merge {
  const merged = (rows: Matrix): Matrix => ({ rows: rows.rows, inputs: 1, values: merge(rows) });
  const line = fitLinear({ ...training, ...merged(training) });
  return (rows) => line(merged(rows));
}

/** Of equals, the first. */
export function placeOfBest(figures: readonly number[], { direction }: MetricDefinition): number {
  const sign = direction === 'maximise' ? 1 : -1;
  return figures.reduce((best, it, at) => (sign * it > sign * figures[best] ? at : best), 0);
}
