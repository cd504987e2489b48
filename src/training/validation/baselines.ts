// What a model is measured against: what the user could do without it.
import { hasTwoClasses } from '../../data/classes.js';
import {
  type Dataset,
  type Targets,
  type Matrix,
  toMatrix,
  toQueries,
} from '../../data/dataset.js';
import { curveAt } from '../../data/preparation/curve.js';
import { allowedBy } from '../../data/preparation/preparation.js';
import { inputValues } from '../../data/preparation/statistics.js';
import {
  applyTerms,
  hasLearnedTerms,
  needsQueries,
  type Term,
  termsOf,
} from '../../data/preparation/terms.js';
import { isRetrieved } from '../../data/queries.js';
import type { WordRows } from '../../data/word-rows.js';
import { measurer, type MetricDefinition } from '../../metrics/metric.js';
import { type Baseline, BASELINES } from '../../metrics/needs.js';
import { logistic } from '../../support/linear.js';
import { categoriesOf, rowsFor } from '../model/categories.js';
import type { Model } from '../model/model.js';
import { fitEncodings } from './encodings.js';
import { equalSum, isTurned, rankFusion, runsIn } from './fusions.js';
import { fitLinear, fitLogistic } from './regression.js';
import {
  type BestInput,
  fitBestInput,
  fitScaledMean,
  meanScores,
  placeOfBest,
} from './simple-fits.js';
import { madeFinite, momentsOf } from './standardise.js';

/** What one way of merging makes of some rows. */
export interface Scored {
  readonly scores: Float64Array;
  /** Its estimates of the targets, where those are not the scores. */
  readonly estimates?: Float64Array;
  readonly probabilities?: Float64Array;
}

/** The criteria by which all are measured. */
export interface Criteria {
  readonly metric: MetricDefinition;
  /** Whether the whole target has two classes. A few rows of a numeric one can hold two values by chance. */
  readonly classes: boolean;
}

export function criteriaFor(metric: MetricDefinition, { expected, queries }: Targets): Criteria {
  return { metric, classes: !queries && hasTwoClasses(expected) };
}

/** It has those of {@link baselinesOf}. */
export type BaselineScores = Record<Baseline, Scored> & { readonly bestInput: BestInput };

/** The baselines that are measured: those that every result has, and the metric's own. */
export function baselinesOf({ baselines }: MetricDefinition): Baseline[] {
  return [...new Set([...BASELINES, ...baselines])];
}

/** The baselines that a verdict is about. A mean of raw inputs is no rival for a model that has learned their scales. */
export function rivalsOf(model: Model, { baselines }: MetricDefinition): Baseline[] {
  return baselines.map((it) => (it === 'plainMean' && hasLearnedTerms(model) ? 'scaledMean' : it));
}

/** What each baseline makes of `rows`, once it is fitted on `training`. Both have raw inputs. */
export function scoreBaselines(
  model: Model,
  training: Dataset,
  rows: Dataset,
  criteria: Criteria,
): BaselineScores {
  return (rows.queries ? scoreFusions : scoreMerges)(
    model,
    training,
    rows,
    criteria,
  ) as BaselineScores;
}

/** Scores differ in level from one query to the next, so each baseline takes them scaled within their query. */
function scoreFusions(
  model: Model,
  training: Dataset,
  rows: Dataset,
  { metric }: Criteria,
): BaselineScores {
  const [known, runs] = [runsIn(training, model), runsIn(rows, model)];
  const measure = measurer(metric, training);
  const input = placeOfBest(
    known.map((run) => measure(rankFusion([run]))),
    metric,
  );
  const scaled = (own: Dataset, standings: typeof runs): Dataset => ({
    ...own,
    values: own.values.map(
      (_, at) => standings[at % own.inputs].spans[Math.floor(at / own.inputs)] || 0,
    ),
  });
  const total = equalSum(runs);
  const mean = { scores: total.map((it) => it / rows.inputs) };
  return {
    rankFusion: { scores: rankFusion(runs) },
    equalSum: { scores: total },
    bestInput: { input, turned: isTurned(model, input), scores: rankFusion([runs[input]]) },
    regression: { scores: fitLinear(scaled(training, known))(scaled(rows, runs)) },
    plainMean: mean,
    scaledMean: mean,
  };
}

function scoreMerges(
  model: Model,
  training: Dataset,
  rows: Matrix,
  { metric, classes }: Criteria,
): Omit<BaselineScores, 'rankFusion' | 'equalSum'> {
  // Whatever the model may do to its inputs, so may a person who merges them by hand.
  const adapts = hasLearnedTerms(model);
  const categories = categoriesOf(model).map(({ input }) => input);
  const { asMeans, asIndicators } = fitEncodings(training, categories);
  const ordered = asMeans(training);
  const inputsOf = plainInputs(model, ordered);
  const [known, prepared] = [inputsOf(ordered), inputsOf(asMeans(rows))];
  const { merge, ...best } = fitBestInput(known, metric, adapts);
  const mean = { scores: meanScores(prepared) };
  return {
    regression: regressionBaseline(
      asIndicators(training),
      asIndicators(rows),
      classes,
      rows.inputs,
    ),
    plainMean: mean,
    bestInput: {
      ...best,
      scores: merge(prepared),
      ...(metric.ordinal && { estimates: inputValues(prepared, best.input) }),
    },
    scaledMean: adapts ? { scores: fitScaledMean(known, metric)(prepared) } : mean,
  };
}

/**
 * Each row's plain mean, with the inputs filled, scaled and inverted as `model` does it. Learned curves
 * are left out, but an infinite cell counts as its curve's end, and a gap that was learned as its middle.
 * A category has no numbers of its own, so there each value counts as the worth that the model gives it.
 * A model that scales within queries needs `queries`, and its mean is that of the scores from 0 to 1 in each.
 */
export function plainMean(
  model: Model,
  data: WordRows,
  { queries }: { queries?: ArrayLike<number | string> } = {},
): Float64Array {
  const { columns, preparation } = model;
  const allowed = { ...allowedBy(preparation), emptyRows: queries !== undefined };
  const raw = toMatrix(rowsFor(model, data), columns.length, allowed);
  if (needsQueries(termsOf(model))) {
    const listed = { ...raw, queries: queries && toQueries(queries, raw.rows) };
    return equalSum(runsIn(listed, model)).map((total, row) =>
      isRetrieved(raw, row) ? total / raw.inputs : NaN,
    );
  }
  if (!preparation || !hasLearnedTerms(model)) return meanScores(applyTerms(raw, termsOf(model)));
  const values = raw.values.map((value, at) => {
    const { category, fill, blank, scaling, codes } = preparation.inputs[at % raw.inputs];
    if (category && scaling) return curveAt({ scaling, codes, blank }, value);
    if (Number.isFinite(value)) return value;
    const knots = scaling?.from ?? [0];
    if (!Number.isNaN(value)) return knots[value > 0 ? knots.length - 1 : 0];
    return fill ?? (blank === undefined ? NaN : knots[knots.length >> 1]);
  });
  return meanScores({ ...raw, values });
}

/** Learned terms are part of what a model has learned, so a baseline takes the raw inputs in their place. */
function plainInputs(model: Model, training: Dataset): <M extends Matrix>(rows: M) => M {
  if (!hasLearnedTerms(model)) return (rows) => applyTerms(rows, termsOf(model));
  const { means } = momentsOf(madeFinite(training, training), training.weights);
  const filled = Array.from(means, (mean, column): Term => {
    const fill = model.preparation?.missing === 'zero' ? 0 : mean;
    return { shape: 'steps', columns: [column], scale: 'none', fill };
  });
  return (rows) => applyTerms(madeFinite(rows, training), filled);
}

/** A regression's view of `rows`, from their raw inputs. With `classes`, its scores are log-odds. */
function regressionBaseline(
  training: Dataset,
  rows: Matrix,
  classes: boolean,
  firstIndicator: number,
): Scored {
  const known = madeFinite(training, training);
  const fitted = classes ? fitLogistic(known, firstIndicator) : fitLinear(known);
  const scores = fitted(madeFinite(rows, training));
  if (!classes) return { scores };
  const probabilities = scores.map(logistic);
  const [low, high] = [...new Set(training.expected)].sort((a, b) => a - b);
  return { scores, probabilities, estimates: probabilities.map((it) => low + it * (high - low)) };
}
