import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { readTable, selectData } from 'wowa-gpu';
import { type Dataset, toDataset } from '../src/data/dataset.js';
import { detectors, type Sample } from './synthetic.js';

export const SCRATCH = 'build/bench-scratch';

export interface DataSet {
  readonly name: string;
  readonly dataset: Dataset;
  /** The same rows as the baselines read them: a header, then numbers, with the target last. */
  readonly csv: string;
}

/** What every section of the benchmark is given. */
export interface Context {
  /** The files that were named, or else the example. */
  readonly files: readonly DataSet[];
  /** The files of rankings that were named. */
  readonly paths: readonly string[];
  readonly backends: readonly ('gpu' | 'cpu')[];
  readonly seeds: number;
  readonly seconds: number;
  /** The folder of another build, whose scoring is timed beside this one's. */
  readonly against?: string;
  /** Whether the quality of plain `train` is measured too. */
  readonly plain: boolean;
  /** Whether a large file is also searched without a sample. */
  readonly full: boolean;
}

export async function readSet(path: string): Promise<DataSet> {
  const { data, expected } = selectData(await readTable(readFileSync(path), { name: path }));
  return namedSet(basename(path), { data, expected });
}

export function syntheticSets(): DataSet[] {
  return [
    namedSet('rare', detectors({ rows: 12_000, inputs: 5, positives: 0.01, silent: 0.5 })),
    namedSet('wide', detectors({ rows: 10_000, inputs: 16 })),
  ];
}

function namedSet(name: string, { data, expected }: Sample): DataSet {
  const dataset = toDataset(data, expected);
  const { inputs, values } = dataset;
  const header = [...Array.from({ length: inputs }, (_, input) => `x${input + 1}`), 'target'];
  const rows = Array.from(expected, (target, row) => [
    ...values.subarray(row * inputs, (row + 1) * inputs),
    target,
  ]);
  const csv = `${SCRATCH}/${name}.csv`;
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(csv, [header, ...rows].map((cells) => `${cells.join(',')}\n`).join(''));
  return { name, dataset, csv };
}
