import type { ScoringProblem } from '../backends/backend.js';
import type { Dataset } from '../data/dataset.js';
import { fitPreparation, type Preparation } from '../data/preparation/preparation.js';
import { isLearned } from '../data/preparation/scaling.js';
import { applyTerms, type Monotonicity, termsOf } from '../data/preparation/terms.js';
import { kindOf } from '../models/kinds.js';
import { notifyAll } from '../support/notices.js';
import { monotoneConstraints } from './learner/options.js';
import { columnNames } from './model/model.js';
import type { TrainSettings } from './options.js';
import { warningsAbout, warningsAboutDigits, warningsForAuto } from './warnings.js';

/** The plain steps that were fitted on some rows, and those rows as the steps leave them. */
export interface PreparedInputs {
  readonly columns: string[];
  readonly preparation: Preparation | undefined;
  readonly dataset: Dataset;
  /** What the options demand of each column. */
  readonly monotone: readonly Monotonicity[];
  /** Whether the learner is to go on from here. The steps then only fill the gaps. */
  readonly learns: boolean;
}

type InputSettings = Pick<
  TrainSettings,
  'columns' | 'missing' | 'scale' | 'invert' | 'findings' | 'auto' | 'increasing' | 'onNotice'
>;

export function prepareInputs(
  { dataset, metric }: ScoringProblem,
  settings: InputSettings,
): PreparedInputs {
  const { missing, scale, invert } = settings;
  const columns = columnNames(settings.columns, dataset.inputs);
  const monotone = monotoneConstraints(columns, settings);
  const learns = isLearned(scale);
  const asked = learns ? { missing } : { missing, scale, invert };
  const preparation = fitPreparation(dataset, columns, asked, metric.ordinal);
  preparation?.inputs.forEach((steps, column) => monotone[column] > 0 && delete steps.mirror);
  const prepared = applyTerms(dataset, termsOf({ columns, preparation }));
  return { columns, preparation, dataset: prepared, monotone, learns };
}

/** Gives the warnings about what the model cannot do. */
export function warnAboutInputs(
  { model, metric }: ScoringProblem,
  { onNotice, findings, auto }: InputSettings,
  { dataset, columns, learns }: PreparedInputs,
): void {
  if (!onNotice) return;
  const averages = kindOf(model).weights !== undefined;
  if (!averages) notifyAll(onNotice, warningsAboutDigits(dataset, metric));
  const bounded = averages && !learns;
  if (auto) notifyAll(onNotice, warningsForAuto(dataset, metric, bounded));
  else if (bounded) notifyAll(onNotice, warningsAbout(dataset, columns, metric, findings));
}
