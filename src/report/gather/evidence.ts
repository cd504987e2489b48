// The scores that a report rests on.
import { hasTwoClasses } from '../../data/classes.js';
import { type Dataset, type Rows, selectRows, toDataset } from '../../data/dataset.js';
import { splitAt } from '../../data/splitters/splitter.js';
import { mostFolds } from '../../data/splitters/stratified.js';
import { checkTargets, defaultMetric, type Metric, metricNamed } from '../../metrics/metric.js';
import { indices } from '../../support/arrays.js';
import { counted, InputError } from '../../support/errors.js';
import { logistic } from '../../support/linear.js';
import { randomStream } from '../../support/random.js';
import { type Model, probabilitiesOf } from '../../training/model/model.js';
import {
  regressionBaseline,
  type Scored,
  simpleBaselines,
} from '../../training/validation/baselines.js';
import type { Contender, Criteria } from '../../training/validation/contest.js';
import type { CrossValidation } from '../../training/validation/results.js';
import type { ValidatedResult } from '../../training/validation/train-and-validate.js';
import type { Basis } from '../report.js';

/** The rows of a report. Those of `selectData` and `assessTable` will do as they are. */
export interface ReportRows {
  /** The raw inputs of each row. */
  data: Rows;
  /** The target of each row. */
  expected: ArrayLike<number>;
  /** How much each row counts. */
  weights?: ArrayLike<number>;
}

/** Some of the user's rows. */
export interface RowSample {
  readonly dataset: Dataset;
  /** The place of each in the user's data. */
  readonly places: Uint32Array;
}

export interface Evidence {
  readonly model: Model;
  readonly basis: Basis;
  readonly criteria: Criteria;
  readonly validation?: CrossValidation;
  /** Every row that counts, with the score that `model` gives it. */
  readonly all: RowSample & { readonly scores: Float64Array };
  /** The rows that the figures are from, and what each contender gave them. */
  readonly judged: RowSample & Record<Contender, Scored>;
  /** Without folds: the name of the best input. */
  readonly bestColumn?: string;
}

const REGRESSION_FOLDS = 5;
/** With this many rows of each class for each input, half of them fit a regression as well as all. */
const AMPLE_ROWS = 500;

export async function gatherEvidence(
  model: Model,
  rows: ReportRows,
  run: ValidatedResult | undefined,
  asked: Metric | undefined,
): Promise<Evidence> {
  const { data, expected, weights } = Object(rows) as ReportRows;
  const whole = toDataset(data, expected, { gaps: true, infinities: true, weights });
  const validation = run?.validation;
  checkShape(whole, model, validation);
  const scores = await model.predictAsync(whole.values);
  const counting = sampleOf(
    whole,
    (row) => whole.weights?.[row] !== 0 && !Number.isNaN(scores[row]),
  );
  const { dataset } = counting;
  if (dataset.rows === 0) throw new InputError('Every row has a missing value, so none is left.');
  const name = run?.metric ?? asked;
  const metric = name ? metricNamed(name) : defaultMetric(dataset.expected);
  checkTargets(metric, dataset);
  const criteria = { metric, classes: hasTwoClasses(dataset.expected) };
  const all = { ...counting, scores: pick(scores, counting) };
  if (validation) {
    const judged = heldOutOf(whole, validation, criteria);
    return { model, basis: 'held-out', criteria, validation, all, judged };
  }

  const calibrated = criteria.classes && model.calibration;
  const simple = simpleBaselines(dataset, dataset, metric, model);
  const judged = {
    ...counting,
    ...simple,
    model: {
      scores: all.scores,
      probabilities: calibrated ? probabilitiesOf(model, all.scores) : undefined,
    },
    regression: run
      ? regressionBaseline(dataset, dataset, criteria.classes)
      : crossFitted(dataset, criteria),
  };
  const bestColumn = model.columns[simple.bestInput.input];
  return { model, basis: run ? 'training' : 'given', criteria, all, judged, bestColumn };
}

function checkShape({ rows, inputs }: Dataset, model: Model, validation?: CrossValidation): void {
  if (inputs !== model.columns.length) {
    throw new InputError(
      `The rows have ${counted(inputs, 'input')}, and the model takes ${model.columns.length}.`,
    );
  }
  const trained = validation?.scores.model.length ?? rows;
  if (trained === rows) return;
  throw new InputError(
    `The run had ${counted(trained, 'row')}, and the report was given ${counted(rows, 'row')}. ` +
      'For other rows, give it the model alone.',
  );
}

function sampleOf(whole: Dataset, isKept: (row: number) => boolean): RowSample {
  const places = indices(whole.rows).filter(isKept);
  return { places, dataset: places.length === whole.rows ? whole : selectRows(whole, places) };
}

function pick(values: Float64Array, { places }: RowSample): Float64Array {
  if (places.length === values.length) return values;
  return new Float64Array(places.length).map((_, at) => values[places[at]]);
}

function heldOutOf(
  whole: Dataset,
  { scores }: CrossValidation,
  criteria: Criteria,
): Evidence['judged'] {
  const sample = sampleOf(whole, (row) => !Number.isNaN(scores.model[row]));
  const regression = pick(scores.regression, sample);
  return {
    ...sample,
    model: {
      scores: pick(scores.model, sample),
      probabilities: scores.probability && pick(scores.probability, sample),
    },
    regression: {
      scores: regression,
      probabilities: criteria.classes ? regression.map(logistic) : undefined,
    },
    plainMean: { scores: pick(scores.plainMean, sample) },
    bestInput: { scores: pick(scores.bestInput, sample) },
  };
}

/** A finished model has not seen these rows, so the regression must not see those that it scores. */
function crossFitted(dataset: Dataset, { metric, classes }: Criteria): Scored {
  const most = mostFolds(dataset.expected);
  const count = most > AMPLE_ROWS * dataset.inputs ? 2 : Math.min(REGRESSION_FOLDS, most);
  if (count < 2) return regressionBaseline(dataset, dataset, classes);
  const folds = metric.blocks(dataset, count, randomStream('report', 'regression'));
  const whole: Record<string, Float64Array> = {};
  for (let fold = 0; fold < count; fold++) {
    const { training, heldOut } = splitAt(folds, fold);
    const [known, unseen] = [training, heldOut].map((side) => selectRows(dataset, side));
    for (const [key, values] of Object.entries(regressionBaseline(known, unseen, classes))) {
      const into = (whole[key] ??= new Float64Array(dataset.rows));
      heldOut.forEach((row, at) => (into[row] = values[at]));
    }
  }
  return { ...whole, scores: whole.scores };
}
