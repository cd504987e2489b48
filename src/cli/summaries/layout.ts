import type { Adapter, Backend, Measures, Metric } from 'wowa-gpu';
import { distancePerRmse } from '../../wording/metrics.js';
import { adapterName } from '../../wording/runs.js';
import { printable } from '../io/terminal.js';
import { widthOf } from '../io/width.js';

export { count, counted } from '../../wording/numbers.js';
export { adapterName };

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

/** A metric's value, to the digits that tell two good runs apart. */
export function figure(value: number): string {
  return value >= 0.1 && value < 1 ? value.toFixed(6) : value.toPrecision(7);
}

/** Follows a distance over these rows, since a report gives the RMSE in its place. */
export function rmseRow(
  distance: number,
  rows: Iterable<number>,
  weights?: ArrayLike<number>,
): string[] {
  const rmse = distance / distancePerRmse([rows], weights);
  return [
    'RMSE',
    `${figure(rmse)}, the distance over the root of the ${weights ? "rows' weight" : 'number of rows'}`,
  ];
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${(seconds * 1000).toFixed(0)} ms` : `${seconds.toFixed(1)} s`;
}

/** The metrics that were measured, in the order in which they are shown. */
export function metricsOf(measures: Measures): [Metric, number][] {
  const shown =
    'ndcg@10' in measures
      ? (['ndcg@10', 'mrr@10'] as const)
      : (['auc', 'average-precision', 'distance'] as const);
  return shown.flatMap((metric): [Metric, number][] => {
    const value = measures[metric];
    return value === undefined ? [] : [[metric, value]];
  });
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
