import type { ScoringProblem } from '../backends/backend.js';
import type { Dataset } from '../data/dataset.js';
import { warningsAboutCopies } from '../data/findings/arrays.js';
import type { Monotonicity } from '../data/preparation/curve.js';
import { fitPreparation, type Preparation } from '../data/preparation/preparation.js';
import { isLearned } from '../data/preparation/scaling.js';
import { inputValues } from '../data/preparation/statistics.js';
import { applyTerms, type Term, termsOf } from '../data/preparation/terms.js';
import { checkCategory } from '../data/table/categories.js';
import type { WowaWeights } from '../models/family.js';
import { kindOf } from '../models/kinds.js';
import { notifyAll } from '../support/notices.js';
import { categoricalOf, monotoneConstraints } from './learner/options.js';
import { type Calibration, columnNames } from './model/model.js';
import type { TrainSettings } from './options.js';
import { warningsAbout, warningsAboutDigits, warningsForAuto } from './warnings.js';

/** A model's terms, as they were fitted on some rows. */
export interface FittedTerms {
  readonly columns: string[];
  /** What the options demand of each column. */
  readonly monotone: readonly Monotonicity[];
  /** The terms as a model holds them. */
  readonly preparation: Preparation | undefined;
  readonly terms: readonly Term[];
  readonly names: readonly string[];
  /** The rows, with a value for each term in place of their columns. A category's leaves out the row's own label. */
  readonly dataset: Dataset;
  /** The merge that needs no search: the one that the terms were fitted for, or else their plain mean. */
  readonly weights: WowaWeights;
  /** For terms that were fitted to two classes: the log-odds of that merge. */
  readonly logOdds?: Calibration;
  /** Checks whether `flexible` would gain much, and if so gives the columns that show it. */
  readonly missed?: () => number[];
}

/** The plain steps for each column. Where the learner is to go on from here, they only fill the gaps. */
export function prepareInputs(
  { dataset, metric }: ScoringProblem,
  settings: TrainSettings,
): FittedTerms {
  const { missing, scale, invert } = settings;
  const columns = columnNames(settings.columns, dataset.inputs);
  const monotone = monotoneConstraints(columns, settings);
  const asked = isLearned(scale) ? { missing } : { missing, scale, invert };
  const preparation = fitPreparation(dataset, columns, asked, metric.ordinal);
  preparation?.inputs.forEach((steps, column) => monotone[column] > 0 && delete steps.mirror);
  const categorical = categoricalOf(columns, settings);
  preparation?.inputs.forEach((steps, column) => categorical[column] && delete steps.fill);
  const terms = termsOf({ columns, preparation });
  const even = columns.map(() => 1 / columns.length);
  const weights = { w: even, p: even };
  return {
    columns,
    monotone,
    preparation,
    terms,
    names: columns,
    dataset: applyTerms(dataset, terms),
    weights,
  };
}

/** Gives the warnings about what the model cannot do, and refuses a category that is of no use. */
export function warnAboutInputs(
  { model, metric, dataset: raw }: ScoringProblem,
  settings: TrainSettings,
  { dataset, columns }: FittedTerms,
): void {
  const { onNotice, findings, auto, scale, target } = settings;
  const categorical = categoricalOf(columns, settings);
  columns.forEach((name, input) => {
    if (categorical[input]) checkCategory(name, inputValues(raw, input), onNotice);
  });
  if (!onNotice) return;
  const averages = kindOf(model).weights !== undefined;
  if (!averages) notifyAll(onNotice, warningsAboutDigits(dataset, metric));
  const bounded = averages && !isLearned(scale);
  if (auto)
    notifyAll(onNotice, [
      ...warningsAboutCopies(raw, columns, categorical, { target, findings }),
      ...warningsForAuto(dataset, metric, bounded),
    ]);
  else if (bounded) notifyAll(onNotice, warningsAbout(dataset, columns, metric, findings));
}
