import { beforeAll, describe, expect, test } from 'vitest';
import { crossValidate, InputError, train } from 'wowa-gpu';
import * as remote from 'wowa-gpu/cluster';
import { detectors } from '../../bench/synthetic.js';
import { sharedFleet } from '../support/cluster.js';
import { printed, timeless, until } from '../support/runs.js';

const { startRedis, startWorker, start, wowa, writeCsv } = sharedFleet();
const local = { train, crossValidate };
const cluster = { ...remote };
const rows = detectors({ rows: 200, inputs: 4 });
const base = { ...rows, backend: 'cpu', seed: 1, population: 90, generations: 25, patience: 0 };
const islands = { islands: 5, migration: { interval: 4 } };
const gaps = rows.data.map((value, at) => (at % 37 === 0 ? NaN : value));
const lost = rows.data.map((value, at) => (Math.floor(at / 4) % 7 === 0 ? NaN : value));
const keys = (count) => Array.from(rows.expected, (_, row) => row % count);

let server;
const workers = [];
beforeAll(async () => {
  server = await startRedis();
});

/** The result, and all that `onGeneration` heard of each fold. */
async function observe(call, options) {
  const heard = [];
  const onGeneration = ({ model, ...progress }) =>
    (heard[progress.fold ?? 0] ??= []).push({ ...progress, model: model().toJSON() });
  return { result: timeless(await call({ ...base, ...options, onGeneration })), heard };
}

async function expectSame(name, options) {
  const spread = await observe(cluster[name], { ...options, redis: server.url });
  expect(spread).toEqual(await observe(local[name], options));
  return spread.result;
}

const received = async () => Number(/net_input_bytes:(\d+)/.exec(await server.client.info())[1]);

const expectNoKeys = () =>
  expect.poll(() => server.client.keys('*'), { timeout: 20_000 }).toEqual([]);

describe.each([1, 3])('with %i workers', (count) => {
  beforeAll(async () => {
    while (workers.length < count) workers.push(await startWorker(server.url));
  });

  test.each([
    {},
    islands,
    { islands: 4, migration: { interval: 1, topology: 'ring', emigrants: 'random' } },
    {
      islands: [{ strategy: 'plus', size: 10 }, { strategy: 'steady-state' }, {}],
      sequential: true,
    },
    { ...islands, metric: ['auc', 'distance', 'size'], patience: 3 },
    { ...islands, model: 'tree', generations: 10 },
    { ...islands, model: 'tree', metric: 'distance', generations: 6 },
    { ...islands, model: 'rules', generations: 10 },
    { ...islands, auto: true, data: gaps, increasing: ['x1'], weights: keys(3) },
    { ...islands, strategy: 'cma-es' },
    { ...islands, strategy: 'adaptive', generations: undefined, evaluations: 700 },
    { ...islands, flexible: true },
    { ...islands, sample: 100 },
    { ...islands, sample: 100, model: 'rules', generations: 10 },
    { ...islands, scale: 'rank', invert: 'auto', keepPopulation: true },
    { ...islands, backend: 'gpu', metric: 'distance', generations: 6 },
  ])('islands give the local progress and result: %j', async (options) => {
    await expectSame('train', options);
    await expectNoKeys();
  });

  test.each([1, 2, 3, 7])('patience %i stops at the same generation', async (patience) => {
    const options = { ...islands, migration: { interval: 5 }, generations: 500, patience };
    expect((await expectSame('train', options)).stopped).toBe('patience');
  });

  test.each([
    ['plain', { folds: 4 }],
    ['islands and objectives', { folds: 3, ...islands, metric: ['auc', 'size'], patience: 5 }],
    ['trees on islands', { folds: 2, ...islands, model: 'tree', generations: 6 }],
    ['rules', { folds: 2, model: 'rules', metric: ['auc', 'size'], generations: 6 }],
    ['groups and weights', { folds: 2, groups: keys(9), weights: keys(3), generations: 4 }],
    ['times', { folds: 2, times: keys(50), generations: 4 }],
    ['fold labels', { foldLabels: keys(3).map((key) => `part ${key}`), generations: 4 }],
    ['queries', { folds: 2, data: lost, queries: keys(9), generations: 4 }],
    ['dropped rows', { folds: 3, data: gaps, missing: 'drop', scale: 'minmax' }],
  ])('folds give the local progress and result: %s', async (_, options) => {
    await expectSame('crossValidate', options);
    await expectNoKeys();
  });
});

test('a run can start from a model or a population', async () => {
  const { model, population } = await local.train({ ...base, keepPopulation: true });
  for (const from of [model, population]) await expectSame('train', { ...islands, from });
});

test('the command prints what a local run prints', async () => {
  writeCsv('data.csv', rows);
  const args = 'train data.csv --seed 3 --islands 3 --folds 3 --generations 45 --json'.split(' ');
  const env = { WOWA_REDIS_URL: server.url };
  expect(printed(await start([...args, '--redis'], { env }).ended)).toEqual(
    printed(await wowa(...args)),
  );
  await expectNoKeys();
});

test('the command sends the data once for all rows and the folds, and leaves none', async () => {
  const large = detectors({ rows: 18_000, inputs: 5 });
  writeCsv('large.csv', large);
  const bytes = large.data.byteLength + large.expected.byteLength;
  const args = ['train', 'large.csv', '--redis', server.url];
  const search = '--metric distance --folds 2 --population 16 --generations 3'.split(' ');
  const before = await received();
  expect((await wowa(...args, ...search, '--checkpoint', 'large.ckpt')).status).toBe(0);
  expect(Math.round(((await received()) - before) / bytes)).toBe(1);
  await expectNoKeys();
  expect((await wowa(...args, '--resume', 'large.ckpt')).status).toBe(0);
  await expectNoKeys();
});

test('data that is kept for another call lapses by itself', async () => {
  await cluster.train({ ...base, generations: 2, redis: server.url, keepData: true });
  const [key] = await server.client.keys('wowa:data:*');
  expect(await server.client.ttl(key)).toBeGreaterThan(0);
  await expectSame('train', { generations: 2 });
  await expectNoKeys();
});

test('runs share one Redis, and their data is sent and fetched once', async () => {
  const shared = { ...islands, ...detectors({ rows: 20_000, inputs: 5 }), metric: 'distance' };
  let release;
  const held = new Promise((resolve) => (release = resolve));
  let started = false;
  const onGeneration = () => ((started = true), held);
  const first = cluster.train({ ...base, ...shared, redis: server.url, onGeneration });
  await until(() => started);

  const before = await received();
  await expectSame('train', { ...shared, seed: 2 });
  expect((await received()) - before).toBeLessThan(shared.data.byteLength);
  expect(await server.client.keys('wowa:data:*')).toHaveLength(1);
  release();
  const [result] = await Promise.all([first, expectSame('crossValidate', { folds: 3, seed: 3 })]);
  expect(timeless(result)).toEqual(timeless(await local.train({ ...base, ...shared })));
  for (const { stderr } of workers)
    expect(stderr.split('Fetched 20,000 rows').length).toBeLessThan(3);
  await expectNoKeys();
});

test('checkpoints pass between a cluster and one machine, in both directions', async () => {
  const sides = [local, cluster].map((side) => ({
    side,
    extra: side === cluster && { redis: server.url },
  }));
  for (const name of ['train', 'crossValidate']) {
    const whole = timeless(await local[name]({ ...base, ...islands }));
    for (const [first, second] of [sides, sides.toReversed()]) {
      const saved = [];
      const keep = { checkpointSeconds: 0, onCheckpoint: (bytes) => saved.push(bytes) };
      await first.side[name]({ ...base, ...islands, ...keep, ...first.extra });
      const resumed = await second.side[name]({ ...rows, resume: saved[2], ...second.extra });
      expect(timeless(resumed)).toEqual(whole);
    }
  }
});

test('an error in onGeneration ends the run, and leaves nothing', async () => {
  const onGeneration = () => Promise.reject(new Error('Mine.'));
  for (const call of [cluster.train, cluster.crossValidate]) {
    const options = { ...base, generations: 1e9, redis: server.url, onGeneration };
    await expect(call(options)).rejects.toThrow('Mine.');
    await expectNoKeys();
  }
  await expectSame('train', islands);
});

test.each([
  [{ islands: [{}, { strategy: () => function* () {} }] }, '"islands.1.strategy" is a function'],
  [
    { model: { kind: 'custom', wgsl: '', genes: 2, min: 0, max: 1 }, backend: 'gpu' },
    'written in WGSL',
  ],
  [{ elites: 1000, strategy: 'generational' }, '"elites"'],
])('options that no worker could run are refused up front: case %#', async (options, message) => {
  for (const call of [cluster.train, cluster.crossValidate]) {
    const error = await call({ ...base, ...options, redis: server.url }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  }
});

test('folds of rows that hold words are the same on the cluster', async () => {
  if (workers.length === 0) workers.push(await startWorker(server.url));
  const data = keys(3).map((key, row) => [rows.data[4 * row], [7, 'odd', 'bad'][key]]);
  const { folds } = await expectSame('crossValidate', { data, flexible: true, folds: 2 });
  expect(folds[0].model.reading).toEqual([{ column: 'x2', words: ['7', 'bad', 'odd'] }]);
});
