import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCheckpoint } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { randomStream } from '../../src/support/random.js';
import { printed, sleep, until, workspace } from '../support/runs.js';

const { path, start, wowa, writeCsv } = workspace();
writeCsv('data.csv', detectors({ rows: 400, inputs: 4 }));
writeCsv('other.csv', detectors({ rows: 400, inputs: 4, seed: 2 }));
writeFileSync(path('config.json'), JSON.stringify({ migration: { interval: 3 } }));

const train = (flags) => `train data.csv ${flags}`.split(' ');
const search = '--seed 1 --patience 0 --population 60 --islands 3 --config config.json';
const summaryOf = (name) => readCheckpoint(readFileSync(path(name)));
const readJson = (name) => JSON.parse(readFileSync(path(name), 'utf8'));

// However late a kill comes, the run is still there: it stops short of renaming its 36th checkpoint.
writeFileSync(
  path('latch.mjs'),
  `import fs from 'node:fs';
  const { rename } = fs;
  let renamed = 0;
  fs.rename = (...args) => (++renamed > 35 ? setInterval(() => {}, 1000) : rename(...args));`,
);

test.each([
  ['islands', 'generation', `${search} --generations 200 --ignore s2 --scale rank`],
  [
    'folds and objectives',
    'finishedFolds',
    `${search} --generations 8 --metric auc,size --folds 24`,
  ],
])('kill -9 at random moments costs nothing: %s', async (name, measure, flags) => {
  const file = `${name.split(' ')[0]}.checkpoint`;
  const random = randomStream(1, 'kills', name);
  const progress = async () => (existsSync(path(file)) ? (await summaryOf(file))[measure] : 0);
  for (let kill = 0; kill < 5; kill++) {
    const before = await progress();
    const how = kill === 0 ? `${flags} --checkpoint ${file}` : `--resume ${file}`;
    const run = start(train(`${how} --checkpoint-seconds 0`), {
      node: ['--import', './latch.mjs'],
    });
    await until(async () => (await progress()) > before || run.status !== undefined);
    await sleep(80 * random());
    run.kill('SIGKILL');
    expect((await run.ended).signal, run.stderr).toBe('SIGKILL');
  }
  const resumed = await wowa(...train(`--resume ${file} --json`));
  expect(printed(resumed)).toEqual(printed(await wowa(...train(`${flags} --json`))));
});

describe('an interrupt', () => {
  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('by %s saves the checkpoint and the best model, and exits %i', async (signal, code) => {
    const flags = `${search} --generations 1000000 --json`;
    const run = start(train(`${flags} --checkpoint ${signal} --out best.json`));
    await until(() => existsSync(path(signal)));
    await sleep(100);
    run.kill(signal);
    const { status, stdout, stderr } = await run.ended;
    const { stopped, generations, model } = JSON.parse(stdout);
    expect([status, stopped]).toEqual([code, 'aborted']);
    expect(readJson('best.json')).toEqual(model);
    expect((await summaryOf(signal)).generation).toBe(generations);
    expect(stderr).toContain(`--resume ${signal}`);
  });

  test('among the folds saves the finished model of all rows', async () => {
    const flags = `${search} --generations 40 --json`;
    const run = start(
      train(`${flags} --folds 100 --checkpoint folds --checkpoint-seconds 0 --out all.json`),
    );
    await until(async () => existsSync(path('folds')) && (await summaryOf('folds')).finishedFolds);
    run.kill('SIGINT');
    const { status, stdout } = await run.ended;
    expect(status).toBe(130);
    expect(JSON.parse(stdout).folds.length).toBe((await summaryOf('folds')).finishedFolds);
    expect(readJson('all.json')).toEqual(printed(await wowa(...train(flags))).model);
  });
});

describe('--resume', async () => {
  await wowa(...train(`${search} --generations 5 --checkpoint short`));

  test('takes a larger --generations', async () => {
    const longer = await wowa(...train('--resume short --checkpoint long --generations 9 --json'));
    expect(printed(longer)).toEqual(
      printed(await wowa(...train(`${search} --generations 9 --json`))),
    );
    expect((await summaryOf('short')).generation).toBe(5);
  });

  test.each([
    ['train other.csv --resume short', 'The checkpoint is for other data'],
    ['train data.csv --resume short --islands 2', '--islands is 2, but the checkpoint has 3'],
    ['train data.csv --resume short --out short', 'Cannot write short'],
    ['train data.csv --resume absent', 'Cannot resume from absent: there is no such file'],
    ['train data.csv --resume other.csv', 'This is not a checkpoint'],
    ['train data.csv --checkpoint data.csv', 'it is an input of this command'],
    ['train data.csv --checkpoint no/folder', 'Cannot write no/folder'],
    ['train data.csv --checkpoint same --out same', 'cannot both be saved'],
    ['train data.csv --checkpoint-seconds 1', '--checkpoint-seconds needs the option --checkpoint'],
    ['train data.csv --folds 999 --generations 9999999 --patience 0', 'folds'],
  ])('%s is refused, and loses nothing', async (command, message) => {
    const before = readFileSync(path('short'));
    const { status, stderr } = await wowa(...command.split(' '));
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(readFileSync(path('short'))).toEqual(before);
  });
});

test('a checkpoint that can no longer be written does not end the run', async () => {
  mkdirSync(path('gone'));
  const flags = '--generations 1000000 --checkpoint gone/run --checkpoint-seconds 0.3';
  const run = start(train(`${search} ${flags} --out kept.json`));
  await until(() => existsSync(path('gone/run')));
  rmSync(path('gone'), { recursive: true, maxRetries: 5 });
  await until(() => run.stderr.includes('The run goes on'));
  run.kill('SIGINT');
  expect((await run.ended).status).toBe(1);
  expect(readJson('kept.json').w).toHaveLength(4);
});

test('a GPU that is lost for good leaves the best model so far, and exit code 1', async () => {
  const webgpu = new URL('../../node_modules/webgpu/index.js', import.meta.url);
  // Destroys the device at its fifth readback, and every later device at its first.
  writeFileSync(
    path('reset.mjs'),
    `import { globals } from '${webgpu.href}';
    const { requestDevice } = globals.GPUAdapter.prototype;
    const { mapAsync } = globals.GPUBuffer.prototype;
    let device, reads = 0;
    globals.GPUAdapter.prototype.requestDevice = async function () {
      return (device = await requestDevice.call(this));
    };
    globals.GPUBuffer.prototype.mapAsync = function (...args) {
      if (++reads >= 5) device.destroy();
      return mapAsync.apply(this, args);
    };`,
  );
  const flags = `${search} --backend gpu --metric distance --out saved.json --checkpoint lost`;
  const { status, stderr } = await start(train(flags), { node: ['--import', './reset.mjs'] }).ended;
  expect([status, stderr]).toEqual([1, expect.stringContaining('The GPU device was lost')]);
  expect(readJson('saved.json').w).toHaveLength(4);
  expect(printed(await wowa(...train('--resume lost --backend cpu --json'))).backend).toBe('cpu');
});
