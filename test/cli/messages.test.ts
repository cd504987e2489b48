import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { detectors } from '../../bench/synthetic.js';
import { wrap } from '../../src/cli/io/width.js';
import { align } from '../../src/cli/summaries/layout.js';
import { range } from '../support/evolution.js';
import { workspace } from '../support/runs.js';

const { path, start, wowa, writeCsv } = workspace();
const QUICK = '--seed 1 --population 16 --generations 10';
const run = (line) => wowa(...line.split(' '));
const writeRows = (name, rows) => writeFileSync(path(name), ['a,b,y', ...rows].join('\n'));

writeCsv('data.csv', detectors({ rows: 400, inputs: 4 }));

describe('a long message', () => {
  writeFileSync(
    path('narrow.mjs'),
    'Object.assign(process.stderr, { isTTY: true, columns: 40, hasColors: () => false });',
  );

  test.each([
    'train data.csv --target absent',
    'train data.csv --population 1,000',
    'train --invert data.csv',
  ])('of %s is wrapped on a terminal, and not in a log', async (line) => {
    const logged = await run(line);
    const shown = await start(line.split(' '), { node: ['--import', './narrow.mjs'] }).ended;
    const widest = ({ stderr }) => Math.max(...stderr.split('\n').map(({ length }) => length));
    expect(widest(logged)).toBeGreaterThan(40);
    expect(widest(shown)).toBeLessThanOrEqual(40);
    expect(shown.stderr.replaceAll('\n  ', ' ')).toBe(logged.stderr);
  });

  test('is still shown by a Node that cannot require an ES module', async () => {
    const line = 'train data.csv --target 列の名前';
    const node = ['--no-experimental-require-module', '--import', './narrow.mjs'];
    const { status, stderr } = await start(line.split(' '), { node }).ended;
    expect({ status, stderr }).toEqual({ status: 2, stderr: (await run(line)).stderr });
  });

  test('fills each line, and keeps a long word whole', () => {
    const long = 'x'.repeat(30);
    expect(wrap(`123456789 1234567890 a ${long} b`, { isTTY: true, columns: 20 })).toEqual([
      '123456789 1234567890',
      '  a',
      `  ${long}`,
      '  b',
    ]);
  });

  test('counts the columns that characters take, in a line and in a table', () => {
    const lines = wrap('列の名前 列の名前 列の名前', { isTTY: true, columns: 20 });
    expect(lines).toEqual(['列の名前 列の名前', '  列の名前']);
    const rows = ['漢字', 'e\u0301', '🚩', 'abc'].map((name) => [name, '1']);
    expect(align(rows)).toEqual(['漢字  1', 'e\u0301     1', '🚩    1', 'abc   1']);
  });

  test.each([0, undefined])('stays whole on a terminal of %s columns', (columns) => {
    expect(wrap('one two', { isTTY: true, columns })).toEqual(['one two']);
  });
});

test('a flag that took the file for its value is named', async () => {
  expect((await run('train --invert data.csv')).stderr).toContain('--invert took the next word');
  expect((await run('train --invert')).stderr).not.toContain('took the next word');
});

describe('the line under the folds', () => {
  const pairs = range(300).map((row) => [37, 113].map((step) => ((row * step) % 301) / 300));

  test.each([
    ['auc', 'too close to .*the best single input to tell', ([a]) => Number(a > 0.5)],
    ['distance', 'better than [^,]*the plain mean', ([a]) => a],
    ['distance', 'worse than linear regression', ([a, b]) => 3 * a - 2 * b],
    [
      'auc',
      'better than logistic regression, the plain mean and',
      ([a, b]) => Number(Math.max(a, b) > 0.7),
    ],
    ['distance', 'better than linear regression, the plain mean and', ([a, b]) => Math.max(a, b)],
  ])('under %s says that the model is %s', async (metric, verdict, targetOf) => {
    writeRows(
      'pairs.csv',
      pairs.map((pair) => [...pair, targetOf(pair)]),
    );
    const { status, stdout } = await run(`train pairs.csv ${QUICK} --folds 5 --metric ${metric}`);
    expect(status).toBe(0);
    expect(/^On held-out rows, the model is .*/m.exec(stdout)[0]).toMatch(new RegExp(verdict));
    expect(stdout.includes('Distance grows with the number of rows')).toBe(metric === 'distance');
  });
});

test("the user's text is not taken for an option", async () => {
  const column = 'the option "auto"';
  const file = 'set the option "na" to "x".csv';
  writeFileSync(path(file), 'a,"the option ""auto""",y\n1,2,0\n2,,1\n');
  const { stderr } = await wowa('train', file);
  expect(stderr).toContain(`error: ${file}, line 3, column ${JSON.stringify(column)}`);
  expect(stderr).toContain('set the option --missing to drop');
});

test('a distance comes with the RMSE that the report gives', async () => {
  const rows = range(90).map((row) => [row % 7, row % 4, (row % 7) + (row % 3), 1 + (row % 5)]);
  writeFileSync(path('weighed.csv'), ['a,b,y,k', ...rows].join('\n'));
  const data = 'weighed.csv --target y --weight k';
  const trained = await run(`train ${data} ${QUICK} --folds 3 --out m.json --report r.html`);
  const figureAfter = (label, { stdout }) =>
    Number(new RegExp(`^ *${label} +([\\d.]+)`, 'm').exec(stdout)[1]);
  const inReport = /This model.*?<b>([\d.]+)<\/b>/s.exec(readFileSync(path('r.html'), 'utf8'))[1];
  expect(figureAfter('mean as RMSE', trained)).toBeCloseTo(Number(inReport), 3);
  for (const output of [trained, await run(`evaluate m.json ${data}`)]) {
    expect(figureAfter('RMSE', output)).toBeCloseTo(
      figureAfter('distance', output) / 270 ** 0.5,
      5,
    );
  }
});

test('rules come with the way to read them', async () => {
  const { stdout } = await run(`train data.csv ${QUICK} --model rules`);
  expect(stdout).toMatch(/^The first rule that a row meets gives its score\.\n.* → /);
});
