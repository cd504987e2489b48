import type { CrossValidation, Decisions, Threshold, ThresholdGoal, TrainResult } from 'wowa-gpu';
import { confusionMatrix, DECISIONS } from '../../wording/thresholds.js';
import { align, indent } from './layout.js';

const RATES = [
  ['precision', 'precision'],
  ['recall', 'recall'],
  ['F1', 'f1'],
  ['false-positive rate', 'falsePositiveRate'],
] as const;

export function describeGoal(goal: ThresholdGoal): string {
  if (goal === 'f1') return 'the best F1';
  if ('falsePositiveRate' in goal) {
    return `a false-positive rate of at most ${goal.falsePositiveRate}`;
  }
  if ('recall' in goal) return `a recall of at least ${goal.recall}`;
  if ('precision' in goal) return `a precision of at least ${goal.precision}`;
  const { falsePositive, falseNegative } = goal.costs;
  return `the least cost, at ${falsePositive} a false alarm and ${falseNegative} a miss`;
}

/** A threshold's counts and rates, under a line that starts with `lead`. */
export function describeThreshold(lead: string, threshold: Threshold): string[] {
  const counts = [
    ['', ...DECISIONS],
    ...confusionMatrix(threshold).map(([label, cells]) => [
      label,
      ...cells.map(({ rows }) => rows),
    ]),
  ];
  return [
    `${lead} scores of ${threshold.value} or more`,
    ...indent([...align(counts, '<>>'), '', ...align(rateRows([threshold]))]),
  ];
}

/** The threshold that training chose, if any, and an empty line after it. */
export function describeTrainedThreshold(
  { threshold }: TrainResult,
  validation: CrossValidation | undefined,
): string[] {
  if (!threshold) return [];
  const heldOut = validation?.heldOut.decisions;
  const table = heldOut
    ? [['', 'training rows', 'held-out rows'], ...rateRows([threshold, heldOut])]
    : [['', 'training rows'], ...rateRows([threshold])];
  return [
    `The model flags scores of ${threshold.value} or more`,
    ...indent(align(table, '<>>')),
    heldOut
      ? 'For the held-out rates, each fold chose a threshold on its own training rows.'
      : 'These rates are from the training rows only. For those of new rows, add --folds 5.',
    '',
  ];
}

function rateRows(columns: readonly Decisions[]): string[][] {
  return RATES.map(([name, key]) => [name, ...columns.map((column) => rate(column[key]))]);
}

/** A rare false alarm must not read as none. */
export function rate(value: number): string {
  if (Number.isNaN(value)) return 'undefined';
  return value > 0 && value < 0.001 ? value.toPrecision(2) : value.toFixed(4);
}
