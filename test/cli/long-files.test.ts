import { execFile } from 'node:child_process';
import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { modelFromJson, monitorTable, predictionsToCsv, predictTable } from 'wowa-gpu';
import { workspace } from '../support/runs.js';
import { read } from '../support/tables.js';

const { path } = workspace();
const ROWS = 150_000;
const FILE = { format: 'wowa-gpu/model', version: 1, kind: 'wowa', interpolation: 'torra' };
const model = modelFromJson({ ...FILE, w: [0.7, 0.3], p: [0.4, 0.6], columns: ['a', 'b'] });
// The names are long, so that the cells are too many for the command to keep in memory.
const lines = Array.from(
  { length: ROWS },
  (_, row) => `${'folder/'.repeat(8)}${row}.php,${(row % 97) / 100},${(row % 89) / 100}\n`,
);
const text = `file,a,b\n${lines.join('')}`;
writeFileSync(path('model.json'), JSON.stringify(model));
writeFileSync(path('data.csv'), text);
const table = await read(text);
const scored = [...predictionsToCsv(await predictTable(model, table))].join('');

function shell(script, TMPDIR = path('')) {
  const wowa = `wowa() { "${process.execPath}" "${resolve('dist/cli.js')}" "$@"; }`;
  const options = { cwd: path(''), env: { ...process.env, TMPDIR }, maxBuffer: Infinity };
  return new Promise((done) =>
    execFile('bash', ['-c', `${wowa}\n${script}`], options, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

test('a long file from a pipe is scored as in memory, into a file that has another name too', async () => {
  writeFileSync(path('linked.csv'), 'old\n');
  linkSync(path('linked.csv'), path('other.csv'));
  const run = await shell('gzip -1 < data.csv | wowa predict model.json - --out linked.csv');
  expect([run.status, run.stderr]).toEqual([0, '']);
  expect(readFileSync(path('other.csv'), 'utf8') === scored).toBe(true);
  expect(readdirSync(path('')).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('a bad row far into the file gives its line, and leaves the old output', async () => {
  writeFileSync(path('out.csv'), 'old\n');
  const run = await shell(
    '(cat data.csv; echo last.php,0.5,oops) | wowa predict model.json - --json --out out.csv',
  );
  expect([run.status, run.stdout]).toEqual([2, '']);
  expect(run.stderr).toContain(`line ${ROWS + 2}, column "b": "oops" is not a finite number`);
  expect(readFileSync(path('out.csv'), 'utf8')).toBe('old\n');
});

test('without a folder for its temporary file, it says so and holds the rows', async () => {
  const run = await shell('wowa predict model.json data.csv', path('absent'));
  expect([run.status, run.stdout === scored]).toEqual([0, true]);
  expect(run.stderr).toContain('The rows are held in memory instead.');
});

test('monitor finds in a long file what it finds in memory', async () => {
  const { stdout } = await shell('wowa monitor model.json data.csv --json');
  expect(JSON.parse(stdout)).toEqual(JSON.parse(JSON.stringify(await monitorTable(model, table))));
});
