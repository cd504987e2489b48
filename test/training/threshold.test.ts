import { expect, it } from 'vitest';
import { assess, assessTable, crossValidate, modelFromJson, readTable, train } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { draw } from '../support/draw.js';

const random = randomStream(1, 'threshold');
const expected = Array.from({ length: 301 }, () => Number(random() < 0.3));
const data = expected.map((label) => [random() + 0.5 * label, random() + 0.3 * label, random()]);
const weights = expected.map(() => 1 + Math.floor(3 * random()));
const quick = {
  data,
  expected,
  backend: 'cpu',
  threads: 1,
  population: 16,
  generations: 3,
  seed: 1,
};
const threshold = { falsePositiveRate: 0.1 };

/** The weight of the rows of a class that the model flags. */
function flagged(model, rows, label) {
  const scores = model.predict(rows.map((row) => data[row]));
  const hits = rows.filter((row, at) => expected[row] === label && scores[at] >= model.threshold);
  return hits.reduce((total, row) => total + weights[row], 0);
}

it('stores the threshold of the training rows, and their medians', async () => {
  const { model, threshold: found } = await train({ ...quick, weights, threshold });
  expect(found).toEqual(assess(model.predict(data), expected, { threshold, weights }).threshold);
  expect(found.falsePositives).toBe(flagged(model, [...data.keys()], 0));
  const read = modelFromJson(JSON.parse(JSON.stringify(model)));
  const repeated = data.flatMap((row, at) => Array.from({ length: weights[at] }, () => row));
  const medians = [0, 1, 2].map(
    (input) => Float64Array.from(repeated, (row) => row[input]).sort()[(repeated.length - 1) >> 1],
  );
  expect(read).toMatchObject({ threshold: found.value, typical: medians });
});

it('changes nothing else, and a copy can have another threshold or none', async () => {
  const [plain, { model }] = [await train(quick), await train({ ...quick, threshold: 0.7 })];
  expect(model).toMatchObject({ w: plain.model.w, p: plain.model.p, threshold: 0.7 });
  expect(plain).not.toHaveProperty('threshold');
  const copy = plain.model.withThreshold(0.5);
  expect([copy.toJSON().version, copy.threshold, plain.model.threshold]).toEqual([
    2,
    0.5,
    undefined,
  ]);
  expect(JSON.stringify(copy.withThreshold(undefined))).toBe(JSON.stringify(plain.model));
  expect(() => copy.withThreshold(NaN)).toThrow('not a finite number');
});

it("chooses on each fold's training rows, and counts on its held-out rows", async () => {
  const { folds, heldOut } = await crossValidate({ ...quick, weights, threshold, folds: 3 });
  for (const { model, rows } of folds) {
    const rest = (all) => all.filter((_, row) => !rows.includes(row));
    const options = { threshold, weights: rest(weights) };
    expect(model.threshold).toBe(
      assess(model.predict(rest(data)), rest(expected), options).threshold.value,
    );
  }
  const total = (label) => folds.reduce((sum, it) => sum + flagged(it.model, it.rows, label), 0);
  const negatives = weights.reduce((sum, weight, row) => sum + weight * (1 - expected[row]), 0);
  expect(heldOut.decisions).toMatchObject({
    truePositives: total(1),
    falsePositives: total(0),
    falsePositiveRate: total(0) / negatives,
  });
});

it('gives each model of a front its own', async () => {
  const { front, model } = await train({ ...quick, metric: ['auc', 'size'], threshold });
  expect(front[0].model).toBe(model);
  expect(front.length).toBeGreaterThan(1);
  for (const { model: each } of front) {
    expect(each.threshold).toBe(
      assess(each.predict(data), expected, { threshold }).threshold.value,
    );
  }
});

it('keeps the model when a precision is out of reach, and says so', async () => {
  const notices = [];
  const { threshold: found } = await train({
    ...quick,
    data: [[1], [1], [0], [0]],
    expected: [1, 0, 0, 0],
    threshold: { precision: 0.9 },
    onNotice: (message) => notices.push(message),
  });
  expect(found).toMatchObject({ precision: 0.5, recall: 1 });
  expect(notices).toContainEqual(expect.stringContaining('the best is 0.5'));
});

it("says when a metric's rate is too fine for the folds, though not for all rows", async () => {
  const notices = [];
  const options = {
    ...quick,
    backend: 'reference',
    metric: 'recall@0.1',
    onNotice: (it) => notices.push(it),
  };
  await train(options);
  await crossValidate({ ...options, folds: 3 });
  expect(notices.filter((it) => it.startsWith('Too few'))).toEqual([
    expect.stringMatching(/about 100 negative rows, and a held-out fold has [67]\d /),
  ]);
});

it('measures its false alarms on rows that are all negative', async () => {
  const { model } = await train({ ...quick, target: 'y', threshold: 0.5 });
  const table = await readTable(new Blob(['x1,x2,x3,y\n1,1,1,0\n0,0,0,0\n0,0,0,0\n0,0,0,0\n']));
  const { stored } = await assessTable(model, table);
  expect(stored).toMatchObject({ falsePositiveRate: 0.25, recall: NaN });
});

it('refuses a numeric target before it searches', async () => {
  const onGeneration = () => expect.unreachable();
  const numeric = { ...quick, expected: data.map(([value]) => value), threshold, onGeneration };
  await expect(train(numeric)).rejects.toThrow('A threshold needs two classes');
});

it('takes another goal on resuming, or else that of the checkpoint', async () => {
  let resume;
  const first = await train({ ...quick, threshold, onCheckpoint: (bytes) => (resume = bytes) });
  expect((await train({ data, expected, resume })).threshold).toEqual(first.threshold);
  expect((await train({ data, expected, resume, threshold: 2 })).model.threshold).toBe(2);
});

it.each([
  ['recall@0.01', { falsePositiveRate: 0.01 }, 1],
  ['partial-auc@0.02', { precision: 0.95 }, 1],
  ['recall@0.2', { falsePositiveRate: 0.2 }, 0],
  ['auc', { falsePositiveRate: 0.01 }, 0],
])(
  'after a search for %s, a threshold for %j gets %i notices of that search',
  async (metric, goal, count) => {
    const rows = draw(2000, 1, (normal, uniform) => {
      const label = Number(uniform() < 0.25);
      return [label + normal(), label + normal(), label + normal(), label];
    });
    const told = [];
    const small = { backend: 'reference', population: 8, generations: 1, polish: false, seed: 1 };
    await train({
      ...rows,
      ...small,
      metric,
      threshold: goal,
      onNotice: (text) => told.push(text),
    });
    expect(told.filter((text) => text.startsWith(`The search for ${metric} `))).toHaveLength(count);
  },
);
