// One table for a model's figures: from training, on today's rows, and on each slice of those.
import type { Decisions, Metric, TableAssessment } from 'wowa-gpu';
import { distancePerRmse } from '../../wording/metrics.js';
import { align, count } from './layout.js';
import { rate } from './threshold.js';

const RATES = [
  ['recall', 'recall'],
  ['precision', 'precision'],
  ['false-positive rate', 'falsePositiveRate'],
] as const;

interface Line {
  readonly label: string;
  readonly rows: number;
  readonly positives?: number;
  readonly measures: Readonly<Record<string, number | undefined>>;
  readonly stored?: Partial<Decisions>;
}

/** Nothing if there is nothing to compare today's figures with. `by` names the column of the slices. */
export function describeFigures(assessment: TableAssessment, by: string | undefined): string[] {
  const { training, slices = [], stored, rows, distance, scores, weights } = assessment;
  if (!training && slices.length === 0) return [];
  const named = new Set([training, ...slices].flatMap((it) => Object.keys(it?.measures ?? {})));
  // Beside a ranking metric, the size of the scores means little.
  if (named.size > 1) named.delete('rmse');
  const names = [...named];
  const rmse = distance / distancePerRmse([scores.keys()], weights);
  const measures = names.map((name) => [name, name === 'rmse' ? rmse : assessment[name as Metric]]);
  const sameThreshold = training?.threshold?.value === stored?.value;
  const lines: Line[] = [
    ...(training ? [training] : []).map((figures) => ({
      ...figures,
      label: figures.heldOut ? 'training, held out' : 'training, not held out',
      stored: sameThreshold ? figures.threshold : undefined,
    })),
    { label: 'today', rows, measures: Object.fromEntries(measures), stored },
    ...slices.map((slice) => ({
      ...slice,
      label: `  ${by} = ${slice.value || '(empty)'}${slice.amongAllNegatives ? ' *' : ''}`,
    })),
  ];
  const hasClasses = slices.some(({ positives }) => positives !== undefined);
  const rates = stored ? RATES : [];
  const shown = (value = NaN): string => (Number.isNaN(value) ? '-' : rate(value));
  const table = [
    [
      '',
      'rows',
      ...(hasClasses ? ['positive'] : []),
      ...names.map((name) => (name === 'rmse' ? 'RMSE' : name)),
      ...rates.map(([name]) => name),
    ],
    ...lines.map((line) => [
      line.label,
      count(line.rows),
      ...(hasClasses ? [line.positives === undefined ? '' : count(line.positives)] : []),
      ...names.map((name) => shown(line.measures[name])),
      ...rates.map(([, key]) => shown(line.stored?.[key])),
    ]),
  ];
  return [
    '',
    ...align(table, '<'.padEnd(table[0].length, '>')),
    ...(slices.some((slice) => slice.amongAllNegatives)
      ? ['* All of these rows are positive, so they are ranked among all negative rows.']
      : []),
    ...(training?.heldOut === false
      ? [
          'The figures on the training rows flatter the model. For fair ones, train it with --folds 5.',
        ]
      : []),
  ];
}
