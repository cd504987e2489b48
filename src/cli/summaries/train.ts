import type { CrossValidation, TrainingData, StopReason, TrainResult } from 'wowa-gpu';
import { describeFolds } from './folds.js';
import { describeFront } from './front.js';
import { align, backendName, count, counted, duration, figure, rmseRow } from './layout.js';
import { showModel } from './model.js';
import { describeTrainedThreshold } from './threshold.js';

export const STOPS: Record<StopReason, string> = {
  generations: 'the limit',
  evaluations: 'the budget of evaluations',
  patience: 'no further gain',
  aborted: 'interrupted',
};

export function summarise(
  chosen: TrainingData,
  result: TrainResult,
  validation: CrossValidation | undefined,
  seconds: number,
): string[] {
  const { model, metric, fitness, generations, evaluations, stopped } = result;
  const rows = trainingRows(chosen);
  const { queries } = chosen;
  const lists = queries
    ? ` in ${counted(new Set(Array.from(rows, (row) => queries[row])).size, 'query', 'queries')}`
    : '';
  const size = `${counted(rows.length, 'row')}${lists}, ${counted(model.columns.length, 'input')}`;
  return [
    ...showModel(model, validation?.stability),
    '',
    ...(result.front ? [...describeFront(result.front), ''] : []),
    ...(validation ? [...describeFolds(validation, chosen.weights), ''] : []),
    ...describeTrainedThreshold(result, validation),
    ...align([
      [metric, `${figure(fitness)} on the training ${queries ? 'queries' : 'rows'}`],
      ...(metric === 'distance' ? [rmseRow(fitness, rows, chosen.weights)] : []),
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

function trainingRows({
  data,
  expected,
  columns: { length },
  missing,
  queries,
}: TrainingData): Uint32Array {
  const rows = new Uint32Array(expected.length).map((_, row) => row);
  const cellsOf = (row: number): Float64Array => data.subarray(row * length, (row + 1) * length);
  if (missing === 'drop') return rows.filter((row) => !cellsOf(row).includes(NaN));
  return queries ? rows.filter((row) => !cellsOf(row).every(Number.isNaN)) : rows;
}
