import type { Comparison } from 'wowa-gpu';
import { count, counted } from '../../../src/wording/numbers.js';
import { adapterName } from '../../../src/wording/runs.js';
import { objectiveName } from './format.js';

export type Timing = Comparison & { modelTitle: string };

export const HEADINGS = [
  'Population',
  'GPU, individuals/s',
  'CPU, individuals/s',
  'GPU ÷ CPU',
  'Largest difference',
];

export function cellsOf({ population, gpu, cpu, largestDifference }: Comparison): string[] {
  return [
    count(population),
    count(gpu.individualsPerSecond),
    count(cpu.individualsPerSecond),
    `${Number((gpu.individualsPerSecond / cpu.individualsPerSecond).toPrecision(3))}×`,
    largestDifference === 0 ? '0' : largestDifference.toExponential(1),
  ];
}

export function captionOf({ gpu, modelTitle, metric, rows, inputs }: Timing): string {
  const adapter = gpu.adapter ? adapterName(gpu.adapter) : 'unknown';
  const job = `${modelTitle}: ${objectiveName(metric)} on ${counted(rows, 'row')} of ${counted(inputs, 'input')}`;
  return `${job}. GPU: ${adapter}. CPU: up to ${counted(navigator.hardwareConcurrency, 'thread')}.`;
}

export function toMarkdown(results: readonly Timing[]): string {
  const rows = [HEADINGS, HEADINGS.map(() => '---:'), ...results.map(cellsOf)];
  const lines = rows.map((cells) => `| ${cells.join(' | ')} |\n`);
  return `${captionOf(results[0])}\n\n${lines.join('')}`;
}
