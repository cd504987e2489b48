// Numbers and terms as a reader wants them.
import { describeMetric, type Metric, metricNamed } from '../../metrics/metric.js';
import { clamp } from '../../support/arrays.js';
import { formatCount } from '../../support/errors.js';
import { capitalised } from '../../wording/messages.js';
import { meaningOf } from '../../wording/metrics.js';
import type { Basis } from '../report.js';

/** To a few significant digits, with an exponent only where the zeros would be many. */
export function short(value: number, digits = 3): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  if (size !== 0 && (size < 1e-4 || size >= 1e7))
    return minus(rounded.toExponential().replace('+', ''));
  return minus(size >= 10 ** digits ? formatCount(Math.round(value)) : String(rounded));
}

/** Shows figures of about this size with equal decimals, so that they line up. */
export function fixedFor(size: number): (value: number) => string {
  if (size > 0 && (size < 1e-3 || size >= 1e7)) return (value) => short(value, 4);
  const decimals = clamp(3 - Math.floor(Math.log10(size || 0.5)), 0, 6);
  return (value) => minus(value.toFixed(decimals));
}

export function signed(text: string): string {
  return /^−|^[0.]*$/.test(text) ? text : `+${text}`;
}

/** Never 0% or 100% for a share that is not. */
export function percent(share: number): string {
  const rest = Math.min(share, 1 - share);
  if (rest > 0 && rest < 1e-6) return share < 0.5 ? '<0.0001%' : '>99.9999%';
  const decimals = rest <= 0 ? 0 : clamp(-1 - Math.floor(Math.log10(rest)), 1, 4);
  return `${(100 * share).toFixed(decimals).replace(/(\.\d+?)0+$/, '$1')}%`;
}

function minus(text: string): string {
  return text.replaceAll('-', '−');
}

export const ROWS: Record<Basis, string> = {
  'held-out': 'held-out rows',
  training: 'the training rows',
  given: 'these rows',
};

/** A report gives a distance for each row, so that it does not grow with their number. */
export function metricTitle(metric: Metric): string {
  return metricNamed(metric).euclidean ? 'RMSE' : describeMetric(metric).title;
}

export function explainMetric(metric: Metric): string {
  const described = describeMetric(metric);
  return `${capitalised(described.title)} is ${meaningOf(described)}`;
}

export function plainPercent(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals)}%`;
}
