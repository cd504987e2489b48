import type { Decisions } from '../metrics/thresholds.js';
import { amount } from './numbers.js';

export const DECISIONS = ['flagged', 'not flagged'];

interface Count {
  readonly rows: string;
  readonly meaning: string;
}

/** For each class, its rows under each of {@link DECISIONS}. */
export function confusionMatrix(counts: Decisions): [label: string, cells: Count[]][] {
  const cell = (rows: number, meaning: string): Count => ({ rows: amount(rows), meaning });
  const { truePositives, falsePositives, trueNegatives, falseNegatives } = counts;
  return [
    ['positive', [cell(truePositives, 'caught'), cell(falseNegatives, 'missed')]],
    ['negative', [cell(falsePositives, 'false alarms'), cell(trueNegatives, 'rightly passed')]],
  ];
}
