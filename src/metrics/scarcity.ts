// A rate of errors is only as sure as the number of errors that it rests on.
import { toLabels } from '../data/classes.js';
import { sum } from '../support/arrays.js';
import { counted } from '../support/errors.js';
import { notice, type Notice } from '../support/notices.js';
import type { MetricDefinition } from './metric.js';

/** A rate that rests on fewer errors than this is uncertain by a third or more. */
const FEW_ERRORS = 10;

/** Rows of one class, among which errors are made at a `rate`. */
interface Sample {
  readonly rows: number;
  readonly noun: 'negative row' | 'positive row';
  readonly rate: number;
  /** What has those rows. */
  readonly holder?: string;
}

/** A notice, if the rows are too few for `subject`. */
export function scarcityFor(subject: string, sample: Sample): Notice[] {
  const { rows, noun, rate, holder = 'the data' } = sample;
  const needed = Math.ceil(Number((FEW_ERRORS / rate).toPrecision(12)));
  if (rate === 0 || rows >= needed) return [];
  return [
    notice(
      'few-rows',
      `Too few rows for ${subject}: it needs about ${counted(needed, noun)}, and ${holder} has ` +
        `${counted(rows, noun)}. On new rows, the result may be far off.`,
    ),
  ];
}

/** A notice for each metric whose false-positive rate these rows, or one of their `folds`, cannot measure. */
export function scarcityOfRows(
  metrics: readonly MetricDefinition[],
  expected: ArrayLike<number>,
  folds = 1,
): Notice[] {
  return metrics.flatMap(({ name, takesRate, rate }) => {
    if (!takesRate) return [];
    const negatives = expected.length - sum(toLabels(expected, `The metric ${name}`));
    const share = folds > 1 && { rows: Math.round(negatives / folds), holder: 'a held-out fold' };
    return scarcityFor(name, { rows: negatives, noun: 'negative row', rate, ...share });
  });
}
