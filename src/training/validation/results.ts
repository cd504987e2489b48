// What a cross-validation gives.
import type { Adapter, Backend, BackendUse } from '../../backends/backend.js';
import type { SplitKind } from '../../data/splitters/folds.js';
import type { Measures, Metric } from '../../metrics/metric.js';
import type { Baseline } from '../../metrics/needs.js';
import type { ProbabilityMeasures } from '../../metrics/probability.js';
import type { Decisions } from '../../metrics/thresholds.js';
import type { ModelKind } from '../../models/kinds.js';
import type { Seed } from '../../support/random.js';
import type { TrainResult } from '../train-result.js';
import type { QueryComparison } from './by-query.js';
import type { Estimate } from './interval.js';
import type { Stability } from './stability.js';
import type { Difference } from './verdict.js';

/** A model's metrics on held-out rows, beside its baselines'. A calibrated model adds log loss and the Brier score. */
export interface HeldOut extends Measures, Partial<ProbabilityMeasures> {
  /** Logistic regression on the raw inputs, or linear regression for a numeric target. */
  regression: Measures & Partial<ProbabilityMeasures>;
  /** The mean of the prepared inputs, or of the raw ones if the model learns curves. */
  plainMean: Measures;
  /** The one of those inputs that did best on the training rows. */
  bestInput: Measures;
  /** If the model learns curves: the mean of the inputs, scaled and turned to fit the training rows. Else `plainMean` again. */
  scaledMean: Measures;
  /** Only with `queries`: reciprocal rank fusion, with k = 60. The baselines above then take their inputs scaled within each query. */
  rankFusion: Measures;
  /** Only with `queries`: the sum of the inputs, each from 0 to 1 within its query. */
  equalSum: Measures;
  /** With `threshold`: what each fold's own threshold did on its held-out rows, counted together. */
  decisions?: Decisions;
}

/** One fold: the training run on the other rows, and its model's metrics on the held-out ones. */
export interface Fold<Kind extends ModelKind = ModelKind> extends HeldOut, TrainResult<Kind> {
  /** The held-out rows, counted from 0. */
  rows: number[];
  /** With `foldLabels`: the number that those rows have there. */
  label?: number;
  /** The single input that did best on the training rows, its name, and whether it was turned round. */
  bestInput: Measures & { column: string; turned?: boolean };
}

/** One number for each row of the data, from the fold that held it out. NaN for a row that none did. */
export interface HeldOutScores extends Record<Baseline, Float64Array> {
  /** The model's scores. Those of different folds need not be on one scale. */
  model: Float64Array;
  /** For a calibrated model: its probabilities, which are on one scale. */
  probability?: Float64Array;
  /** Log-odds for two classes, and otherwise the predicted target. */
  regression: Float64Array;
}

/** What {@link crossValidate} found. */
export interface CrossValidation<Kind extends ModelKind = ModelKind> {
  /** After an abort, only the folds that were finished. */
  folds: Fold<Kind>[];
  /** How the rows went into folds. */
  split: SplitKind;
  /** The held-out metrics, averaged over the folds, or with `queries` over those. */
  heldOut: HeldOut;
  /** The 95% interval of `metric`, for the model and each baseline. Absent unless every fold was finished. */
  intervals?: Record<'model' | Baseline, Estimate>;
  /** The model against each baseline, in `metric`. Empty unless every fold was finished. */
  differences: Difference[];
  /** The baselines that the verdict is about. If the model learns curves, `scaledMean` takes the place of `plainMean`. */
  baselines: Baseline[];
  /** Their outcomes in one sentence. */
  verdict: string;
  /** With `queries`: the comparison query by query, which `intervals` and `differences` are then from. */
  byQuery?: QueryComparison;
  /** How far the weights and directions move between the folds. */
  stability: Stability;
  /** What the model and each baseline gave to each row while it was held out. */
  scores: HeldOutScores;
  /** The metric that was trained for. */
  metric: Metric;
  /** The backend that did the scoring. */
  backend: Backend;
  /** The adapter of the gpu backend, or null on the others. */
  adapter: Adapter | null;
  /** All that took part, if there were several. */
  backends?: BackendUse[];
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
}
