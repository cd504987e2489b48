import type {
  CrossValidation,
  HeldOut,
  Measures,
  Metric,
  TrainingData,
  StopReason,
  TrainResult,
} from 'wowa-gpu';
import { describeFront } from './front.js';
import {
  align,
  backendName,
  count,
  counted,
  duration,
  figure,
  indent,
  metricsOf,
} from './layout.js';
import { showModel } from './model.js';

export const STOPS: Record<StopReason, string> = {
  generations: 'the limit',
  patience: 'no further gain',
  aborted: 'interrupted',
};

/** Without it, a model seems to do far better on held-out rows than on its own. */
const SMALLER_FOLDS =
  'Distance grows with the number of rows, and a fold has fewer than the whole.';

export function summarise(
  chosen: TrainingData,
  result: TrainResult,
  validation: CrossValidation | undefined,
  seconds: number,
): string[] {
  const { model, metric, fitness, generations, evaluations, stopped } = result;
  const size = `${counted(trainingRows(chosen), 'row')}, ${counted(model.columns.length, 'input')}`;
  return [
    ...showModel(model),
    '',
    ...(result.front ? [...describeFront(result.front), ''] : []),
    ...(validation ? [...describeFolds(validation), ''] : []),
    ...align([
      [metric, `${figure(fitness)} on the training rows`],
      ['data', model.target === undefined ? size : `${size}, target ${model.target}`],
      [
        'search',
        `${counted(generations, 'generation')} (${STOPS[stopped]}), ` +
          `${count(evaluations)} evaluations`,
      ],
      [
        'time',
        duration(Math.max(seconds, searchSeconds(result, validation))) +
          (validation ? ', folds included' : ''),
      ],
      ['backend', (result.backends ?? [result]).map(backendName).join('; ')],
      ['seed', String(result.seed)],
    ]),
  ];
}

/** After a resume, this is the longer time, since it includes the work before the checkpoint. */
function searchSeconds({ seconds }: TrainResult, validation: CrossValidation | undefined): number {
  return validation?.folds.reduce((total, fold) => total + fold.seconds, seconds) ?? seconds;
}

function trainingRows({ data, expected, columns: { length }, missing }: TrainingData): number {
  if (missing !== 'drop') return expected.length;
  return expected.filter((_, row) => !data.subarray(row * length, (row + 1) * length).includes(NaN))
    .length;
}

function describeFolds({ folds, heldOut: mean, metric }: CrossValidation): string[] {
  const figures = (heldOut: HeldOut, name = metric): string[] =>
    [heldOut, heldOut.plainMean, heldOut.bestInput].map((measures) =>
      figure(measures[name] ?? NaN),
    );
  const others = metricsOf(mean).filter(([name]) => name !== metric);
  return [
    `Held-out ${metric}, on ${counted(folds.length, 'fold')}`,
    ...indent(
      align(
        [
          ['', 'model', 'plain mean', 'best input'],
          ...folds.map((fold, at) => [`fold ${at + 1}`, ...figures(fold), fold.bestInput.column]),
          ['mean', ...figures(mean)],
          ...others.map(([name]) => [`mean ${name}`, ...figures(mean, name)]),
        ],
        '<>>>',
      ),
    ),
    ...(metric === 'distance' ? [SMALLER_FOLDS] : []),
    ...verdict(mean, metric),
  ];
}

/** A baseline that wins is easy to miss in the table. */
function verdict(mean: HeldOut, metric: Metric): string[] {
  const sign = metric === 'distance' ? -1 : 1;
  const merit = (measures: Measures): number => sign * (measures[metric] ?? NaN);
  const rival = merit(mean.plainMean) >= merit(mean.bestInput) ? 'plainMean' : 'bestInput';
  if (merit(mean) > merit(mean[rival])) return [];
  const name = rival === 'plainMean' ? 'plain mean' : 'best input';
  return [`On held-out rows, the model does no better than the ${name}.`];
}
