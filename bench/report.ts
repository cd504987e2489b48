import { cpus, totalmem } from 'node:os';
import { listDevices } from 'wowa-gpu';
import { formatCount } from '../src/support/errors.js';

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function secondsOf(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** The processor time of all this process's threads, which other programs disturb less. */
export async function cpuSecondsOf(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Three significant digits, which is more than a shared machine repeats. */
export function figure(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return rounded >= 1000 ? formatCount(rounded) : String(rounded);
}

/** Prints the head of a Markdown table, and returns the function that prints a row. */
export function table(title: string, columns: readonly string[]): (...cells: string[]) => void {
  const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));
  return row;
}

export async function describeMachine(): Promise<string> {
  const [adapter] = (await listDevices()).adapters;
  const gpu = adapter ? `${adapter.name} (${adapter.software ? 'software' : 'hardware'})` : 'none';
  const memory = Math.round(totalmem() / 2 ** 30);
  return `Machine: ${cpus().length} × ${cpus()[0].model}, ${memory} GB, Node ${process.version}\nAdapter: ${gpu}`;
}
