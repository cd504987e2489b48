import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readArrays } from '../../src/cli/flags/arrays.js';
import { printed, until, workspace } from '../support/runs.js';

const { path, start } = workspace();
const begin = (line) => start(line.split(' '));
const run = (line) => begin(line).ended;

const FILES = {
  'goal.csv': 'name,first,second\na,3,1\nb,0,2\n',
  'near.wgsl': `fn fitness(genes: array<i32, GENES>) -> f32 {
    var total = 0.0;
    for (var at = 0u; at < GENES; at++) { total += abs(f32(genes[at]) - goal[at]); }
    return total;
  }`,
  'near.mjs': `export const fitness = (genes, { goal }) =>
    genes.reduce((total, gene, at) => total + Math.abs(gene - goal[at]), 0);`,
  'wrong.cjs': 'exports.fitness = (genes) => genes[0] === 3 ? NaN : 0;',
  'broken.mjs': 'export const fitness = (genes, data) =>\n  data.none[0];',
  'two.mjs': 'export default ([x]) => [x, x * x]; export const constraints = ([x]) => x - 0.5;',
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(path(name), text);
const PROBLEM = '--genome permutation --genes 4 --data goal=goal.csv --population 16 --seed 1';
const SEARCH = `${PROBLEM} --direction minimise`;

test('optimise reads data, stops at a fitness, and starts from its own results', async () => {
  const first = await run(
    `optimise near.wgsl ${SEARCH} --stop-at 0 --save-population last.txt --json`,
  );
  expect(printed(first)).toMatchObject({
    genes: [3, 1, 0, 2],
    stopped: 'terminated',
    backend: 'gpu',
  });
  expect(first.stderr).toContain('goal has 4 f32 values: 2 rows of first, second, without name.');
  writeFileSync(path('best.json'), first.stdout);
  for (const from of ['last.txt', 'best.json']) {
    const line = `optimise near.mjs ${SEARCH} --from ${from} --generations 1`;
    expect((await run(line.replace('--seed 1', '--seed 5'))).stdout).toMatch(
      /^genes = 3 1 0 2\n.*backend +cpu/s,
    );
  }
});

test.each([
  ['[[3, 1], [0, 2]]', '2 rows of 2.'],
  ['[[3, 1, 0], [2]]', '2 rows of unequal length. Row 1 has 3, and row 2 has 1.'],
])('optimise says how it read %s', async (json, layout) => {
  writeFileSync(path('goal.json'), json);
  const flags = SEARCH.replace('goal.csv', 'goal.json');
  expect((await run(`optimise near.mjs ${flags} --generations 1`)).stderr).toContain(layout);
});

test('optimise shows a front', async () => {
  const flags = '--genes 1 --min -1 --max 1 --direction maximise,minimise --population 32';
  const { stdout } = await run(`optimise two.mjs ${flags} --evaluations 1000 --seed 1`);
  expect(stdout).toMatch(/^10 of \d+ trade-offs.*fitness\[1\] +genes\n +0\.49.*constraints +met/s);
});

test('Ctrl-C keeps the best, and the run goes on from its checkpoint', async () => {
  const line = `optimise near.wgsl ${SEARCH} --patience 0 --json`;
  const running = begin(`${line} --generations 1000000000 --checkpoint run.bin`);
  await until(() => existsSync(path('run.bin')));
  running.kill('SIGINT');
  const { status, stdout, stderr } = await running.ended;
  const stopped = JSON.parse(stdout);
  expect([status, stopped.stopped]).toEqual([130, 'aborted']);
  expect(stderr).toContain('--resume run.bin');
  const resumed = await run('optimise near.wgsl --resume run.bin --stop-at 0 --json');
  expect(resumed.stderr).toContain('Resuming after');
  expect(printed(resumed)).toMatchObject({ genes: [3, 1, 0, 2], seed: 1 });
  expect(printed(resumed).generations).toBeGreaterThanOrEqual(stopped.generations);
});

test('compare shows where a twin differs', async () => {
  const [right, wrong] = await Promise.all(
    ['near.mjs', 'wrong.cjs'].map((twin) => run(`compare near.wgsl ${PROBLEM} --twin ${twin}`)),
  );
  expect(right.stdout).toContain('agree exactly');
  expect(wrong.stdout).toMatch(
    /disagree on 1\d of 16 individuals.*fitness +[\d.]+ +NaN +3 \d \d \d\n/s,
  );
});

test('an error in a twin has its place', async () => {
  const { status, stderr } = await run(`optimise broken.mjs ${SEARCH}`);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/error: broken.mjs:2:\d+: Cannot read/),
  ]);
});

test.concurrent.for([
  ['optimise near.wgsl --genome bit --genes 4 --min 0', 'takes no --min or --max'],
  [`optimise near.wgsl ${SEARCH} --backend cpu`, 'needs --twin'],
  [`optimise near.mjs ${SEARCH} --save-population goal.csv`, 'it is an input of this command'],
  [`compare near.wgsl ${PROBLEM} --metric auc`, '--metric goes with a table of data'],
])('%s is refused', async ([line, message], { expect }) => {
  const { status, stderr } = await run(line);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

async function arrayOf(text, type = 'f32') {
  writeFileSync(path('numbers'), text);
  return (await readArrays([{ name: 'a', type, path: path('numbers') }])).a;
}

test.each([
  '1,2\n3,4\n5,6\n',
  'x;y\r\n1,0;2,0\r\n3,0;4,0\r\n5,0;6,0',
  '1,2,3,4,5,6',
  '1\n2\n3\n4\n5\n6\n',
  '1 2\n3 4\n5 6\n',
  '[1, 2, 3, 4, 5, 6]',
  '[[1, 2], [3, 4], [5, 6]]',
  '[{"x": 1, "y": 2}, {"x": 3, "y": 4}, {"x": 5, "y": 6}]',
  '{"x": [1, 3, 5], "y": [2, 4, 6]}',
])('the data %j is read row after row', async (text) => {
  expect(await arrayOf(text)).toEqual(Float32Array.of(1, 2, 3, 4, 5, 6));
});

test.each([
  ['x,y\n1,2\n3,\n5,6', 'f32', 'line 3, column "y": an empty cell is not a number'],
  ['x,y\n1,2\n3,four\n5,6', 'f32', '"four" is not a number'],
  ['[1, 1e39]', 'f32', 'value 2: 1e+39 does not fit f32'],
  ['[1, 2.5]', 'i32', '2.5 does not fit i32'],
  ['[-1]', 'u32', '-1 does not fit u32'],
])('the data %j is no %s', async (text, type, message) => {
  await expect(arrayOf(text, type)).rejects.toThrow(message);
});
