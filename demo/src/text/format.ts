import { describeMetric, type Objective } from 'wowa-gpu';
import { capitalised } from '../../../src/wording/messages.js';
import { count } from '../../../src/wording/numbers.js';

const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export function objectiveName(objective: Objective): string {
  const title = objective === 'size' ? 'model size' : describeMetric(objective).title;
  return capitalised(title);
}

export function columnName(name: string, position: number): string {
  return name || `Column ${position + 1}`;
}

export const compact = (value: number): string => short.format(value);
export const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;

/** Never a certainty. */
export function probability(share = NaN): string {
  if (Number.isNaN(share)) return '–';
  return share < 0.001 ? '<0.1%' : share > 0.999 ? '>99.9%' : percent(share);
}

export function figure(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  const size = Math.abs(value);
  if (size >= 1e9 || (size > 0 && size < 1e-3)) return value.toExponential(2);
  return size >= 1e4 ? count(value) : size >= 1 ? value.toPrecision(5) : value.toFixed(4);
}

export function signed(value: number): string {
  if (Number.isNaN(value)) return figure(value);
  return `${value < 0 ? '−' : '+'}${figure(Math.abs(value))}`;
}

/** A cell as the file has it, but for a fraction of more digits than anyone reads. */
export function shortCell(text: string): string {
  const isLong = /^[+-]?\d*\.\d{7,}(e[+-]?\d+)?$/i.test(text);
  return isLong ? String(Number(Number(text).toPrecision(6))) : text;
}

export function duration(seconds: number): string {
  if (seconds < 59.95) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const rounded = Math.round(seconds);
  return `${Math.floor(rounded / 60)} min ${rounded % 60} s`;
}

export function stem(fileName: string): string {
  return fileName.replace(/(?<=.)\.[^.]*$/, '');
}
