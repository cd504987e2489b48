import { copyFileSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { train } from 'wowa-gpu';
import { TrainerParameters } from 'wowa-gpu/classic';
import { bitGenome, evolve } from 'wowa-gpu/evolution';
import { detectors } from '../../bench/synthetic.js';
import { printed, timeless, workspace } from '../support/runs.js';

const { path, wowa, writeCsv } = workspace();
const sample = detectors({ rows: 40, inputs: 3 });
const run = (line) => wowa(...line.split(' '));
const QUICK = '--seed 1 --population 16 --generations 3 --json';
const shouted = (options) =>
  JSON.parse(JSON.stringify(options), (_, it) => (typeof it === 'string' ? it.toUpperCase() : it));
writeCsv('data.csv', sample);

test('the flags take their choices in any letter case', async () => {
  const flags =
    '--metric Average-Precision,SIZE --model WOWA --interpolation Linear --backend Reference ' +
    '--start Quasi-Random --scale MinMax --missing Mean --decimal Point --invert Auto';
  const [typed, plain] = await Promise.all(
    [flags, flags.toLowerCase()].map((each) => run(`train data.csv ${each} ${QUICK}`)),
  );
  expect(printed(typed)).toEqual(printed(plain));
});

test('-o is --out in each command', async () => {
  const lines = [
    `train data.csv ${QUICK} -o model.json`,
    'predict model.json data.csv -o scores.csv',
    'export model.json -o solution.ser',
    'export model.json --to SQL -o query.sql',
  ];
  for (const line of lines) {
    expect([(await run(line)).status, existsSync(path(line.split(' ').at(-1)))]).toEqual([0, true]);
  }
});

test('optimize and minimize are optimise and minimise', async () => {
  copyFileSync('examples/spread.wgsl', path('fitness.wgsl'));
  const rest = `fitness.wgsl --genes 2 --min 0 --max 1 ${QUICK}`;
  expect(printed(await run(`optimize ${rest} --direction Minimize`))).toEqual(
    printed(await run(`optimise ${rest} --direction minimise`)),
  );
});

test.each([
  { model: { kind: 'tree', operators: ['max', 'min'] }, selection: 'roulette' },
  { model: 'rules', islands: 2, migration: { topology: 'ring', emigrants: 'random' } },
  { model: { kind: 'wowa', interpolation: 'linear' }, strategy: { type: 'steady-state' } },
])('train takes %j in capitals', async (options) => {
  const common = { ...sample, backend: 'reference', population: 50, generations: 3, seed: 1 };
  expect(timeless(await train({ ...common, ...shouted(options) }))).toEqual(
    timeless(await train({ ...common, ...options })),
  );
});

test('a search of your own, and the classic trainer, do so too', async () => {
  const fitness = (bits) => bits.reduce((sum, bit) => sum + bit);
  const common = { genome: bitGenome(20), fitness, population: 20, generations: 5, seed: 1 };
  const options = {
    selection: 'truncation',
    pipeline: { type: 'crossover', method: 'uniform', sources: ['selection', 'same'] },
  };
  const typed = await evolve({ ...common, ...shouted(options), direction: 'Minimize' });
  const plain = await evolve({ ...common, ...options, direction: 'minimise' });
  expect(typed.best).toEqual(plain.best);
  expect(new TrainerParameters(null, 9, 9, 9, 'Roulette', 9).selectionMethod).toBe('roulette');
});
