// The table of `wowa compare` without a file. It is Markdown, so that it can be pasted into a report.
import { availableParallelism, release } from 'node:os';
import type { KernelComparison } from 'wowa-gpu';
import { version } from '../../../package.json';
import { adapterName, count, counted } from './layout.js';

interface Column {
  readonly title: string;
  /** Fixed, since each line is printed as its job ends: a driver that crashes leaves those before. */
  readonly width: number;
  readonly numeric?: boolean;
  readonly cell: (result: KernelComparison) => string | undefined;
}

const COLUMNS: readonly Column[] = [
  { title: 'Job', width: 17, cell: ({ job }) => job },
  { title: 'Metric', width: 17, cell: ({ data }) => data?.metric },
  {
    title: 'Result',
    width: 6,
    cell: ({ outcome }) => (outcome === 'right' ? outcome : outcome.toUpperCase()),
  },
  {
    title: 'Differ',
    width: 6,
    numeric: true,
    cell: ({ largestDifference: by }) => (by === 0 ? '0' : by?.toExponential(0)),
  },
  {
    title: 'gpu, a second',
    width: 13,
    numeric: true,
    cell: ({ gpu }) => gpu && count(Number(gpu.individualsPerSecond.toPrecision(3))),
  },
  {
    title: 'Over cpu',
    width: 8,
    numeric: true,
    cell: ({ gpu, cpu }) =>
      gpu && cpu && String(Number((cpu.seconds / gpu.seconds).toPrecision(2))),
  },
];

export function kernelsHead({ adapter, population, seed }: KernelComparison): string[] {
  const { bun, deno, node } = process.versions;
  const runtime = bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node ${node}`;
  const system = `${process.platform} ${release()} ${process.arch}`;
  return [
    `- wowa-gpu ${version}, ${runtime}, ${system}, ${counted(availableParallelism(), 'core')}`,
    `- ${adapterName(adapter)}`,
    `- ${counted(population, 'individual')} in each job, seed ${seed}`,
    '',
    line(({ title }) => title),
    line(({ width, numeric }) => (numeric ? ':' : '').padStart(width, '-')),
  ];
}

export function kernelLine(result: KernelComparison): string {
  return line(({ cell }) => cell(result));
}

export function kernelsFoot(results: readonly KernelComparison[]): string[] {
  const findings = results.flatMap(({ job, finding }) =>
    finding ? [`- ${job}: ${finding.replaceAll(/\s+/g, ' ')}`] : [],
  );
  const right = `All ${results.length} jobs are right, to within rounding.`;
  return ['', ...(findings.length > 0 ? findings : [right])];
}

function line(textOf: (column: Column) => string | undefined): string {
  const cells = COLUMNS.map((column) => {
    const text = textOf(column) ?? '';
    return column.numeric ? text.padStart(column.width) : text.padEnd(column.width);
  });
  return `| ${cells.join(' | ')} |`;
}
