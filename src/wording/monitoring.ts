// The table of what monitoring finds, for the command, the report and the app.
import { percentOf } from '../support/decimals.js';
import type { InputShift, Monitoring, Shift, ThenAndNow } from '../training/monitor/result.js';
import { counted } from './numbers.js';

export const SHIFT_HEADS = ['PSI', 'Missing', 'Range', 'Moves the score by', 'Finding'];

export const SHIFT_MEANING =
  'PSI is the population stability index: from 0.1 a shift is moderate, and from 0.25 large. ' +
  'It counts as a change only if it is also beyond chance, since few rows make it larger. ' +
  'The range of training is rounded, and leaves out a few extremes.';

const FINDINGS: Record<NonNullable<InputShift['fault']>['kind'], string> = {
  empty: 'empty',
  constant: 'constant',
  unit: 'another unit',
  'new-code': 'new code',
  'out-of-range': 'out of range',
  'new-categories': 'new categories',
};

export function findingOf({ changed, fault }: Shift & Partial<InputShift>): string {
  if (fault) return FINDINGS[fault.kind];
  return changed ? 'shifted' : '';
}

/** One cell under each of {@link SHIFT_HEADS}. */
export function shiftCells(shift: Shift & Partial<InputShift>): string[] {
  const { psi, missing, range, effect } = shift;
  return [
    psi?.toFixed(3) ?? '',
    thenAndNow(missing, percentOf),
    thenAndNow(range, (ends) => (ends ? `${short(ends[0])} to ${short(ends[1])}` : '')),
    effect === undefined ? '' : short(effect, 2),
    findingOf(shift),
  ];
}

/** What was compared, and how much is flagged. */
export function monitoringFacts({ rows, flagged }: Monitoring): string[] {
  const now = counted(rows.now, 'row');
  const facts = [
    rows.training === undefined
      ? `These are the figures of ${now}.`
      : `This compares ${now} with the ${counted(rows.training, 'row')} of training. An arrow leads from then to now.`,
  ];
  if (!flagged) return facts;
  const before =
    flagged.training === undefined ? '' : `, against ${percentOf(flagged.training)} in training`;
  return [...facts, `The model flags ${percentOf(flagged.now)} of the rows${before}.`];
}

function thenAndNow<T>({ training, now }: ThenAndNow<T>, word: (value: T) => string): string {
  return training === undefined ? word(now) : `${word(training)} → ${word(now) || 'none'}`;
}

function short(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}
