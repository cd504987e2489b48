import { expect, it } from 'vitest';
import { train, trainAndValidate } from '../../src/index.js';
import { randomStream } from '../../src/support/random.js';

const random = randomStream(1);
const data = Array.from({ length: 60 }, () => [random(), random(), random()]);
const expected = data.map(([a, b]) => Number(a + b + random() > 1.5));
const options = { data, expected, seed: 1, population: 700, generations: 3 };

it.each([
  { backend: 'cpu' },
  { backend: 'gpu', metric: 'distance' },
  { backend: 'cpu', model: 'tree', auto: true },
  { backend: 'cpu', metric: ['auc', 'size'] },
])('tells of every individual, and changes no result: %j', async (extra) => {
  const told = [];
  const watched = await train({ ...options, ...extra, onScoring: (it) => told.push(it) });
  const plain = await train({ ...options, ...extra });
  expect(JSON.stringify([watched.model, watched.front])).toBe(
    JSON.stringify([plain.model, plain.front]),
  );
  expect(told.slice(0, 2)).toEqual(
    [0, 256].map((scored) => ({ stage: 'generations', scored, batch: 700 })),
  );
  const finished = told.filter(({ scored, batch }) => scored === batch);
  expect(finished.reduce((total, { batch }) => total + batch, 0)).toBe(plain.evaluations);
});

it('names the stage and the fold, in their order', async () => {
  const told = new Set();
  const onScoring = ({ stage, fold = 'all' }) => told.add(`${fold} ${stage}`);
  await trainAndValidate({ ...options, backend: 'cpu', folds: 2, onScoring });
  expect([...told]).toEqual(
    ['all', 0, 1].flatMap((fold) => [`${fold} generations`, `${fold} polish`]),
  );
});
