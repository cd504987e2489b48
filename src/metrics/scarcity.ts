// A rate of errors is only as sure as the number of errors that it rests on.
import { toLabels } from '../data/classes.js';
import type { Dataset } from '../data/dataset.js';
import { sum } from '../support/arrays.js';
import { counted } from '../support/errors.js';
import { notice, type Notice } from '../support/notices.js';
import type { MetricDefinition } from './metric.js';
import type { Decisions } from './thresholds.js';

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

/** A search can move about two rows for each input past a threshold, which among this many errors is a tenth. */
const ERRORS_PER_INPUT = 20;

/** A notice, if a search for these metrics may have hidden many of the false alarms that a threshold allows. */
export function doubtsAfterSearch(
  metrics: readonly MetricDefinition[],
  { falsePositiveRate }: Decisions,
  { expected, inputs }: Dataset,
): Notice[] {
  const falseAlarms =
    falsePositiveRate * (expected.length - sum(toLabels(expected, 'A threshold')));
  const narrow = metrics.find((metric) => metric.narrow);
  if (!narrow || falseAlarms >= ERRORS_PER_INPUT * inputs) return [];
  return [
    notice(
      'threshold',
      `The search for ${narrow.name} has fitted the rows near the threshold, which rests on only ` +
        `${counted(Math.round(falseAlarms), 'false alarm')}. New rows may give far more, such as twice the rate. ` +
        'For a rate that holds, choose the threshold on rows that the model was not trained on.',
    ),
  ];
}
