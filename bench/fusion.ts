import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import {
  crossValidate,
  joinTables,
  readTable,
  selectData,
  type Table,
  train,
  type TrainingData,
} from 'wowa-gpu';
import { numberedByAppearance } from '../src/data/names.js';
import { sum } from '../src/support/arrays.js';
import { secondsOf, table } from './report.js';
import type { Context } from './sets.js';

const FOLDS = 5;

function read(path: string): Promise<Table> {
  return readTable(readFileSync(path), { name: path });
}

/** A file has the query, the document, a score for each run, and then the grade. */
async function taskIn(path: string): Promise<TrainingData> {
  const cells = await read(path);
  const [query, , ...runs] = cells.columns.slice(0, -1).map(({ name }) => name);
  return selectData(cells, { auto: true, query, columns: runs });
}

async function example(): Promise<TrainingData> {
  const [expected, ...runs] = await Promise.all(
    ['judgments.txt', 'keyword.run', 'vector.run'].map((name) => read(`examples/fusion/${name}`)),
  );
  return selectData(joinTables(runs), { auto: true, expected });
}

/** Held-out nDCG@10 of `auto` and its baselines. The i-th query is in fold i mod 5, so that any other program can repeat the split. */
export async function benchFusion({ paths }: Context): Promise<void> {
  const heads = ['Auto', 'RRF', 'Equal sum', 'Best single run', 'Seconds: auto'];
  const row = table('Held-out nDCG@10', ['File', 'Queries × runs', ...heads]);
  const lines: number[][] = [];
  const cellsOf = (some: number[][]): string[] =>
    heads.map((_, at) => (sum(some.map((line) => line[at])) / some.length).toFixed(at < 4 ? 4 : 2));
  for (const path of paths.length > 0 ? paths : [undefined]) {
    const task = await (path === undefined ? example() : taskIn(path));
    const options = { ...task, seed: 1, backend: 'cpu' } as const;
    const { numbers, distinct } = numberedByAppearance(task.queries ?? []);
    const { heldOut } = await crossValidate({
      ...options,
      foldLabels: numbers.map((query) => query % FOLDS),
    });
    const figures = [heldOut, heldOut.rankFusion, heldOut.equalSum, heldOut.bestInput];
    lines.push([
      ...figures.map((it) => it['ndcg@10'] ?? NaN),
      await secondsOf(() => train(options)),
    ]);
    row(
      basename(path ?? 'example', '.csv'),
      `${distinct} × ${task.columns.length}`,
      ...cellsOf(lines.slice(-1)),
    );
  }
  if (lines.length === 1) return;
  row(`**Mean of ${lines.length}**`, '', ...cellsOf(lines).map((cell) => `**${cell}**`));
  const least = Math.min(...lines.map((line) => line[0] - line[3]));
  console.log(`\nThe least lead of auto over the best single run is ${least.toFixed(4)}.`);
}
