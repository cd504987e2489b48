import type { Metric } from 'wowa-gpu';

/** A metric's name, at a rate of false alarms if it takes one. */
type MetricAt = (rate: number) => Metric;

/** What the page offers to train for. The first that the target allows is the default. */
export const METRICS: readonly MetricAt[] = [
  () => 'auc',
  () => 'average-precision',
  (rate) => `recall@${rate}`,
  (rate) => `partial-auc@${rate}`,
  () => 'equal-error-rate',
  () => 'distance',
  () => 'ndcg@10',
  () => 'mrr@10',
];

export function takesRate({ at }: { at: MetricAt }): boolean {
  return at(0.1) !== at(0.2);
}
