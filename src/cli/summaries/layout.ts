import type { Adapter, Backend, Measures, Metric } from 'wowa-gpu';
import { printable } from '../io/terminal.js';
import { widthOf } from '../io/width.js';

const BAR_WIDTH = 30;
const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];

/** Pads cells into columns. `alignment` has a `<` or a `>` for each column, and defaults to `<`. */
export function align(rows: readonly (readonly string[])[], alignment = ''): string[] {
  const shown = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of shown) {
    row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, widthOf(cell))));
  }
  const pad = (cell: string, at: number): string => {
    const gap = ' '.repeat(widths[at] - widthOf(cell));
    return alignment[at] === '>' ? gap + cell : cell + gap;
  };
  return shown.map((row) => row.map(pad).join('  '));
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** A bar for a share from 0 to 1. */
export function bar(share: number): string {
  const eighths = Math.round(share * BAR_WIDTH * 8);
  return '█'.repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
}

/** A whole number with its thousands marked. Not Intl, whose first use takes tens of milliseconds. */
export function count(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/** A metric's value, to the digits that tell two good runs apart. */
export function figure(value: number): string {
  return value >= 0.1 && value < 1 ? value.toFixed(6) : value.toPrecision(7);
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${(seconds * 1000).toFixed(0)} ms` : `${seconds.toFixed(1)} s`;
}

/** The metrics that were measured, in the order in which they are shown. */
export function metricsOf(measures: Measures): [Metric, number][] {
  return (['auc', 'average-precision', 'distance'] as const).flatMap((metric) => {
    const value = measures[metric];
    return value === undefined ? [] : [[metric, value]];
  });
}

export function adapterName({ name, software }: Adapter): string {
  return software ? `${name} (a software adapter)` : name;
}

export function backendName({
  backend,
  adapter,
}: {
  backend: Backend;
  adapter: Adapter | null;
}): string {
  return adapter ? `${backend}, on ${adapterName(adapter)}` : backend;
}
