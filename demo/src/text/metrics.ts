import type { Metric } from 'wowa-gpu';

export interface MetricEntry {
  /** Its name, at a rate of false alarms if it takes one. */
  at: (rate: number) => Metric;
  meaning: string;
}

/** What the page offers to train for. The first that the target allows is the default. */
export const METRICS: readonly MetricEntry[] = [
  {
    at: () => 'auc',
    meaning:
      'The chance that a positive row scores above a negative one: 0.5 is guessing, and 1 is perfect.',
  },
  {
    at: () => 'average-precision',
    meaning: 'The share of flags that are right, over all thresholds. It suits a rare class.',
  },
  {
    at: (rate) => `recall@${rate}`,
    meaning: 'The share of positive rows that are caught within that rate of false alarms.',
  },
  {
    at: (rate) => `partial-auc@${rate}`,
    meaning: 'How well positive rows rank above negative ones, up to that rate of false alarms.',
  },
  {
    at: () => 'equal-error-rate',
    meaning: 'The rate of misses where it equals the rate of false alarms. Lower is better.',
  },
  {
    at: () => 'distance',
    meaning: 'How far the scores are from the target: the root of the summed squared errors.',
  },
];

export function takesRate({ at }: MetricEntry): boolean {
  return at(0.1) !== at(0.2);
}
