import type { Problem } from '../backends/backend.js';
import type { Dataset } from '../data/dataset.js';
import { fitPreparation, type Preparation, prepare } from '../data/preparation/preparation.js';
import type { Average } from '../models/family.js';
import { kindOf } from '../models/kinds.js';
import { notifyAll } from '../support/notices.js';
import type { Direction } from './auto/additive.js';
import { fitCurves } from './auto/curves.js';
import { forcedDirections } from './auto/options.js';
import { type Calibration, columnNames } from './model/model.js';
import type { TrainSettings } from './options.js';
import { warningsAbout, warningsAboutDigits, warningsForAuto } from './warnings.js';

/** A preparation that was fitted on some rows, and those rows as it leaves them. */
export interface FittedInputs {
  readonly columns: string[];
  readonly preparation: Preparation | undefined;
  readonly dataset: Dataset;
  /** The directions that the options demand. */
  readonly forced: readonly Direction[];
  /** The merge that needs no search: the sum of the curves, or else the plain mean. */
  readonly average: Average;
  /** For curves of two classes: the log-odds of that sum. */
  readonly odds?: Calibration;
}

type InputSettings = Pick<
  TrainSettings,
  'columns' | 'missing' | 'scale' | 'invert' | 'findings' | 'auto' | 'increasing' | 'onNotice'
>;

export function fitInputs(problem: Problem, settings: InputSettings): FittedInputs {
  const { dataset, metric } = problem;
  const columns = columnNames(settings.columns, dataset.inputs);
  const forced = forcedDirections(columns, settings);
  const curved = settings.scale === 'curve';
  // A curve has its own direction.
  const asked = curved ? { ...settings, invert: [] } : settings;
  const plain = fitPreparation(dataset, columns, asked, metric.needs === 'classes');
  if (!plain || !curved) {
    const inputs = plain?.inputs.map(({ mirror, ...steps }, input) =>
      mirror === undefined || forced[input] > 0 ? steps : { ...steps, mirror },
    );
    const preparation = plain && inputs && { ...plain, inputs };
    const even = columns.map(() => 1 / columns.length);
    return {
      columns,
      preparation,
      dataset: prepare(dataset, preparation),
      forced,
      average: { w: even, p: even },
    };
  }
  const { curves, ...sum } = fitCurves({ ...problem, dataset: prepare(dataset, plain) }, forced);
  const inputs = curves.map(({ scaling, blank }, input) => ({
    ...plain.inputs[input],
    scaling,
    ...(plain.missing === 'learn' && { blank }),
  }));
  const preparation = { ...plain, inputs };
  return { columns, preparation, dataset: prepare(dataset, preparation), forced, ...sum };
}

/** Gives the warnings about what the model cannot do. `fitted` is called only if they apply. */
export function warnAboutInputs(
  { model, metric, dataset: rows }: Problem,
  { onNotice, findings, auto, scale }: InputSettings,
  fitted: () => FittedInputs,
): void {
  if (!onNotice) return;
  const averages = kindOf(model).weights !== undefined;
  if (!averages) notifyAll(onNotice, warningsAboutDigits(rows, metric));
  const bounded = averages && scale !== 'curve';
  if (auto) {
    const prepared = bounded ? (): Dataset => fitted().dataset : undefined;
    notifyAll(onNotice, warningsForAuto(rows, metric, prepared));
  }
  if (auto || !bounded) return;
  const { dataset, columns } = fitted();
  notifyAll(onNotice, warningsAbout(dataset, columns, metric, findings));
}
