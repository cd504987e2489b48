import type { Problem } from '../backends/backend.js';
import type { Dataset } from '../data/dataset.js';
import { fitPreparation, type Preparation, prepare } from '../data/preparation/preparation.js';
import { kindOf } from '../models/kinds.js';
import { columnNames } from './model/model.js';
import type { TrainSettings } from './options.js';
import { warningsAbout } from './warnings.js';

/** A preparation that was fitted on some rows, and those rows as it leaves them. */
export interface FittedInputs {
  readonly columns: string[];
  readonly preparation: Preparation | undefined;
  readonly dataset: Dataset;
}

type InputSettings = Pick<
  TrainSettings,
  'columns' | 'missing' | 'scale' | 'invert' | 'findings' | 'onNotice'
>;

export function fitInputs({ dataset, metric }: Problem, settings: InputSettings): FittedInputs {
  const columns = columnNames(settings.columns, dataset.inputs);
  const preparation = fitPreparation(dataset, columns, settings, metric.needs === 'classes');
  return { columns, preparation, dataset: prepare(dataset, preparation) };
}

/** Gives the warnings about what a weighted average cannot do. `fitted` is called only if they apply. */
export function warnAboutInputs(
  { model, metric }: Problem,
  { onNotice, findings }: InputSettings,
  fitted: () => FittedInputs,
): void {
  if (!onNotice || !kindOf(model).weights) return;
  const { dataset, columns } = fitted();
  for (const warning of warningsAbout(dataset, columns, metric, findings)) onNotice(warning);
}
