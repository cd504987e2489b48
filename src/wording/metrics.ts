import type { MetricDescription, MetricKind } from '../metrics/metric.js';

const MEANINGS: Record<MetricKind, string> = {
  auc: 'the chance that a positive row scores higher than a negative one: 0.5 is guessing, and 1 is perfect',
  'average-precision':
    'the share of flagged rows that are positive, averaged over the thresholds, which suits a rare class',
  recall: 'the share of positive rows that are caught within that rate of false alarms',
  'partial-auc':
    'the area under the ROC curve up to that rate of false alarms: 0.5 is guessing, and 1 is perfect',
  'equal-error-rate':
    'the share of positive rows that are missed when as large a share of negative rows is flagged',
  distance:
    'the root of the summed squared errors, and so the RMSE times the root of the number of rows',
  ndcg: 'how near the first places of each query come to the best order of its grades: 1 is perfect',
  mrr: 'the mean of 1 over the rank of the first relevant row of each query: 1 is perfect',
};

/** Goes on from "AUC is". */
export function meaningOf({ name, direction }: MetricDescription): string {
  const meaning = MEANINGS[name.split('@')[0] as MetricKind];
  return `${meaning}. ${direction === 'maximise' ? 'Higher' : 'Lower'} is better.`;
}

/** Whether the metrics of each need are sums over rows, in the target's own units. */
export const IS_DISTANCE: Record<MetricDescription['needs'], boolean> = {
  classes: false,
  numbers: true,
  queries: false,
};

export const RMSE_MEANING =
  "RMSE is the root mean squared error: the size of a typical error, in the target's own units. Lower is better.";

/** What a distance over one set of rows, or its mean over several, is divided by to give the RMSE. */
export function distancePerRmse(
  sets: readonly Iterable<number>[],
  weights?: ArrayLike<number>,
): number {
  let roots = 0;
  for (const rows of sets) {
    let weight = 0;
    for (const row of rows) weight += weights?.[row] ?? 1;
    roots += Math.sqrt(weight);
  }
  return roots / sets.length;
}
