import { describe, expect, it } from 'vitest';
import { assess, crossValidate, modelFromJson, train } from 'wowa-gpu';
import { resultLists } from '../../bench/synthetic.js';
import { toDataset } from '../../src/data/dataset.js';
import { rankedRows, thinQueries, withUnretrievedRows } from '../../src/data/queries.js';
import { randomStream } from '../../src/support/random.js';

const INPUTS = 3;
const lists = resultLists({ rows: 600, inputs: INPUTS, positives: 0.2, length: 20 });
const { expected } = lists;
const isLost = (row) => row % 7 === 0;
const data = lists.data.map((value, at) => (isLost(Math.floor(at / INPUTS)) ? NaN : value));
const queries = Array.from(lists.queries, (query) => `topic ${query}`);
const rows = { data, expected, queries };
const QUICK = { ...rows, population: 24, generations: 4, seed: 1, backend: 'cpu' };

const scoresOf = (model) => model.predict(data, { queries });
const pick = (values, places) => places.map((row) => values[row]);

describe.each(['wowa', 'tree', 'rules'])('a model of the kind %s', (model) => {
  it.each([{}, { metric: 'mrr@3' }, { auto: true }])('trains by query with %j', async (more) => {
    const result = await train({ ...QUICK, model, ...more });
    const { metric = 'ndcg@10' } = more;
    expect(result.metric).toBe(metric);
    const measured = assess(scoresOf(result.model), expected, { queries, metrics: [metric] });
    expect(result.fitness).toBeCloseTo(measured[metric], 12);
    expect(result.model.calibration).toBeUndefined();
  });
});

it('fits no scale to the documents that were not retrieved', async () => {
  const options = { ...QUICK, missing: 'zero', scale: 'rank', generations: 1, polish: false };
  const found = [...queries.keys()].filter((row) => !isLost(row));
  const without = await train({
    ...options,
    data: data.filter((value) => !Number.isNaN(value)),
    expected: pick(expected, found),
    queries: pick(queries, found),
  });
  const { model, fitness } = await train(options);
  expect(model.preparation).toEqual(without.model.preparation);
  expect(fitness).toBeLessThan(without.fitness);
});

it('never ranks a row that is dropped for a gap, and keeps it in the ideal', async () => {
  const gappy = lists.data.map((value, at) => (at % 10 === 0 ? NaN : value));
  const { model, fitness } = await train({ ...QUICK, data: gappy, missing: 'drop' });
  expect(fitness).toBeCloseTo(assess(model.predict(gappy), expected, { queries })['ndcg@10'], 12);
});

it('has a front of two depths', async () => {
  const metrics = ['ndcg@1', 'ndcg@20'];
  const { front } = await train({ ...QUICK, metric: metrics });
  const measured = assess(scoresOf(front[0].model), expected, { queries, metrics });
  for (const name of metrics) expect(front[0].fitness[name]).toBeCloseTo(measured[name], 12);
});

it('remembers the column of the queries', async () => {
  const { model } = await train({ ...QUICK, queryColumn: 'topic' });
  const file = JSON.parse(JSON.stringify(model));
  expect([file.version, modelFromJson(file).queryColumn]).toEqual([3, 'topic']);
});

describe('folds', () => {
  const ofQuery = (value) => Array.from(lists.queries, value);

  it.each([
    ['queries', {}],
    ['groups', { groups: ofQuery((query) => query % 6) }],
    ['times', { times: ofQuery((query) => query) }],
    ['foldLabels', { foldLabels: ofQuery((query) => query % 3) }],
  ])('by %s hold out whole queries, and measure them by query', async (split, more) => {
    const validation = await crossValidate({ ...QUICK, ...more, folds: 3 });
    expect(validation.split).toBe(split);
    for (const fold of validation.folds) {
      const held = new Set(pick(queries, fold.rows));
      const all = [...queries.keys()].filter((row) => held.has(queries[row]));
      expect(fold.rows).toEqual(all.filter((row) => !isLost(row)));
      const own = assess(pick(validation.scores.model, all), pick(expected, all), {
        queries: pick(queries, all),
      });
      expect(fold['ndcg@10']).toBeCloseTo(own['ndcg@10'], 12);
    }
  });

  it.each([
    [{ folds: 31 }, 'the data has only 30 queries'],
    [{ groups: expected.map((_, row) => row) }, 'differs between the rows of one query'],
  ])('are refused where a query cannot stay whole (%#)', async (more, message) => {
    await expect(crossValidate({ ...QUICK, ...more })).rejects.toThrow(message);
  });
});

it('samples whole queries, and a larger sample holds a smaller one', () => {
  const dataset = toDataset(lists.data, expected, { queries });
  const [small, large] = [90, 300].map((count) =>
    thinQueries(dataset, count, randomStream(1, 's')),
  );
  expect([small.rows, new Set(small.queries).size, large.rows]).toEqual([100, 5, 300]);
  expect([...large.queries]).toEqual(expect.arrayContaining([...small.queries]));
});

it('gives a worker rows from which it makes the same data', () => {
  const { dataset } = rankedRows(toDataset(data, expected, { queries }));
  const sent = withUnretrievedRows(dataset);
  const again = rankedRows(toDataset(sent.values, sent.expected, { queries: sent.queries }));
  expect(again.dataset).toEqual(dataset);
});

it('resumes from a checkpoint of version 3, with the same judgments only', async () => {
  const checkpoints = [];
  const onCheckpoint = (bytes) => checkpoints.push(bytes);
  const whole = await train({ ...QUICK, sample: 200, checkpointSeconds: 0, onCheckpoint });
  const [resume] = checkpoints;
  expect(new TextDecoder().decode(resume)).toMatch(/^wowa-gpu\/checkpoint 3\n/);
  expect((await train({ ...rows, resume })).model.toJSON()).toEqual(whole.model.toJSON());
  for (const other of [{ expected: expected.with(7, 9) }, { queries: queries.with(1, 'new') }]) {
    await expect(train({ ...rows, ...other, resume })).rejects.toThrow('for other data');
  }
});

it.each([
  [{ threshold: 0.5 }, 'A threshold cannot be used with'],
  [{ weights: expected.map(() => 1) }, 'each query counts once'],
  [{ metric: ['ndcg@10', 'distance'] }, 'distance measures all rows together'],
  [{ expected: expected.map(() => 0) }, 'No retrieved row has a grade above 0'],
  [{ data: data.map(() => NaN) }, 'nothing to rank'],
  [{ data: data.with(4, NaN) }, 'row 1, input 1'],
  [{ data: lists.data, queries: undefined, metric: 'mrr@10' }, 'so it needs'],
  [{ data: lists.data, queries: undefined, queryColumn: 'topic' }, 'needs'],
])('refuses what does not suit queries (%#)', async (more, message) => {
  await expect(train({ ...QUICK, ...more })).rejects.toThrow(message);
});
