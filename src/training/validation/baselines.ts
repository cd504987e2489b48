// What a model is measured against: what the user could do without it.
import { type Dataset, type Matrix, type Rows, toMatrix } from '../../data/dataset.js';
import { allowedBy } from '../../data/preparation/preparation.js';
import { applyTerms, hasLearnedTerms, type Term, termsOf } from '../../data/preparation/terms.js';
import { measureAll, measurer, type MetricDefinition } from '../../metrics/metric.js';
import { scoreRows } from '../../models/scorer.js';
import { logistic } from '../../support/linear.js';
import type { Model } from '../model/model.js';
import { fitLinear, fitLogistic } from './regression.js';
import { madeFinite, momentsOf } from './standardise.js';

/** What one way of merging makes of some rows. */
export interface Scored {
  readonly scores: Float64Array;
  /** Its estimates of the targets, where those are not the scores. */
  readonly estimates?: Float64Array;
  readonly probabilities?: Float64Array;
}

/** The input that does best on its own, and whether it does so turned round. */
export interface BestInput {
  readonly input: number;
  readonly turned: boolean;
}

/** Each row's plain mean, with the inputs filled, scaled and inverted as `model` does it. Learned curves are left out. */
export function plainMean(model: Model, data: Rows): Float64Array {
  const raw = toMatrix(data, model.columns.length, allowedBy(model.preparation));
  return meanScores(plainInputs(model, raw)(raw));
}

/** Learned terms are part of what a model has learned, so a baseline takes the raw inputs in their place. */
function plainInputs(
  model: Model,
  training: Matrix & Pick<Dataset, 'weights'>,
): <M extends Matrix>(rows: M) => M {
  if (!hasLearnedTerms(model)) return (rows) => applyTerms(rows, termsOf(model));
  const { means } = momentsOf(madeFinite(training, training), training.weights);
  const filled = Array.from(means, (mean, column): Term => {
    const fill = model.preparation?.missing === 'zero' ? 0 : mean;
    return { shape: 'steps', columns: [column], scale: 'none', fill };
  });
  return (rows) => applyTerms(madeFinite(rows, training), filled);
}

/** The plain mean and the best input of `rows`. All that they need is taken from `training`. */
export function simpleBaselines(
  training: Dataset,
  rows: Matrix,
  metric: MetricDefinition,
  model: Model,
): { plainMean: Scored; bestInput: Scored & BestInput } {
  const inputsOf = plainInputs(model, training);
  const prepared = inputsOf(rows);
  // Where the model may turn an input round, so may a person who uses that input alone.
  const mayTurn = hasLearnedTerms(model) && metric.turnsBestInput;
  const best = bestInput(inputsOf(training), metric, mayTurn);
  const estimates = inputScores(prepared, best.input);
  return {
    plainMean: { scores: meanScores(prepared) },
    bestInput: { ...best, scores: best.turned ? negated(estimates) : estimates, estimates },
  };
}

/** A regression's view of `rows`, from their raw inputs. With `classes`, its scores are log-odds. */
export function regressionBaseline(training: Dataset, rows: Matrix, classes: boolean): Scored {
  const fit = classes ? fitLogistic : fitLinear;
  const scores = fit(madeFinite(training, training))(madeFinite(rows, training));
  if (!classes) return { scores };
  const probabilities = scores.map(logistic);
  const [low, high] = [...new Set(training.expected)].sort((a, b) => a - b);
  return { scores, probabilities, estimates: probabilities.map((it) => low + it * (high - low)) };
}

/** Each row's plain mean: the merge that needs no training. */
function meanScores(matrix: Matrix): Float64Array {
  const { inputs } = matrix;
  const row = new Float64Array(inputs);
  return scoreRows((values, at) => {
    // Summed in order of size, so that rows with the same values in other columns tie.
    for (let input = 0; input < inputs; input++) row[input] = values[at + input];
    return row.sort().reduce((total, value) => total + value) / inputs;
  }, matrix);
}

function inputScores(matrix: Matrix, input: number): Float64Array {
  return scoreRows((values, at) => values[at + input], matrix);
}

function negated(scores: Float64Array): Float64Array {
  return scores.map((score) => -score);
}

function bestInput(dataset: Dataset, metric: MetricDefinition, mayTurn: boolean): BestInput {
  const measure = measurer(metric, dataset);
  const sign = metric.direction === 'maximise' ? 1 : -1;
  let [best, most] = [{ input: 0, turned: false }, -Infinity];
  for (let input = 0; input < dataset.inputs; input++) {
    const scores = inputScores(dataset, input);
    // One sort gives both the metric and the AUC, which says which way the input points.
    const measures = mayTurn ? measureAll(scores, dataset, [metric]) : undefined;
    const turned = (measures?.auc ?? 1) < 0.5;
    const figure = turned ? measure(negated(scores)) : (measures?.[metric.name] ?? measure(scores));
    if (sign * figure > most) [best, most] = [{ input, turned }, sign * figure];
  }
  return best;
}
