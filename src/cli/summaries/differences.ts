import { describeMetric, type Difference, type Metric } from 'wowa-gpu';
import { OUTCOMES } from '../../wording/runs.js';
import { align, indent } from './layout.js';

export function describeDifferences(differences: readonly Difference[], metric: Metric): string[] {
  if (differences.length === 0) return [];
  const rows = differences.map(({ title, value, low, high, outcome }) => {
    // Two digits of the interval's width are all that can be read from it.
    const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(high - low || 1)), 4), 7);
    const [middle, from, to] = [value, low, high].map((it) => signed(it, decimals));
    return [title, middle, `${from} to ${to}`, OUTCOMES[outcome]];
  });
  return [
    `The model's ${metric} minus each baseline's, with a 95% interval${describeMetric(metric).needs === 'queries' ? ' over the queries' : ''}`,
    ...indent(align(rows, '<>>')),
  ];
}

function signed(value: number, decimals: number): string {
  return (value > 0 ? '+' : '') + value.toFixed(decimals);
}
