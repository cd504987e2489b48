import { expect, it } from 'vitest';
import { assessTable, crossValidate, plainMean, readCheckpoint, readTable, train } from 'wowa-gpu';
import { aucByPairs } from '../support/definitions.js';

const data = Array.from({ length: 120 }, (_, row) =>
  [3, 7, 13].map((step, input) => ((row * step) % 101) * 10 ** input),
);
const expected = data.map(([a, b], row) => Number(a + b / 30 + ((row * 17) % 40) > 85));
const options = { data, expected, scale: 'minmax', backend: 'reference', seed: 1, population: 16 };

it('gives each generation the model that has its best fitness', async () => {
  const aucs = new Set();
  const { model } = await train({
    ...options,
    generations: 20,
    polish: false,
    onGeneration(progress) {
      const auc = aucByPairs([...progress.model().predict(data)], expected);
      expect(auc).toBeCloseTo(progress.best, 12);
      aucs.add(auc);
    },
  });
  expect(aucs.size).toBeGreaterThan(1);
  expect(aucByPairs([...model.predict(data)], expected)).toBe(Math.max(...aucs));
});

it('gives in a generation the very result and checkpoint of an abort there', async () => {
  const run = { ...options, scale: undefined, auto: true, metric: ['auc', 'size'], generations: 9 };
  const controller = new AbortController();
  let [held, checkpoint, last] = [];
  const stopped = await train({
    ...run,
    signal: controller.signal,
    onCheckpoint: (bytes) => (last = bytes),
    checkpointSeconds: 1000,
    async onGeneration(progress) {
      if (progress.generation < 4) return;
      expect(Object.keys(progress)).not.toContain('soFar');
      held = await progress.soFar.result();
      await progress.soFar.checkpoint();
      checkpoint = last;
      controller.abort();
    },
  });
  const plain = (result) => JSON.parse(JSON.stringify({ ...result, seconds: 0 }));
  expect(held.model.calibration).toBeDefined();
  expect(plain(held)).toEqual(plain(stopped));
  expect((await readCheckpoint(checkpoint)).generation).toBe(4);
  expect(plain(await train({ ...run, resume: checkpoint }))).toEqual(plain(await train(run)));
});

it.each([0, 2])('keeps the finished folds when one is given up after %i batches', async (after) => {
  const controller = new AbortController();
  let batches = 0;
  const { folds } = await crossValidate({
    ...options,
    generations: 5,
    signal: controller.signal,
    onScoring({ fold, scored }) {
      if (fold === 2 && scored === 0 && batches++ === after) controller.abort();
      controller.signal.throwIfAborted();
    },
  });
  expect(folds).toHaveLength(2);
});

it("gives the plain mean that cross-validation sets beside a fold's model", async () => {
  const { folds } = await crossValidate({ ...options, generations: 2, folds: 2 });
  for (const { model, rows, plainMean: measures } of folds) {
    const pick = (list) => rows.map((row) => list[row]);
    expect(aucByPairs([...plainMean(model, pick(data))], pick(expected))).toBeCloseTo(
      measures.auc,
      12,
    );
  }
});

it('scores only the rows of a table that have their inputs and their target', async () => {
  const { model } = await train({ ...options, columns: ['a', 'b', 'c'], target: 'y' });
  const table = await readTable(new Blob(['y,c,b,a\n1,300,20,1\n,1,1,1\n0,,2,2\n0,600,50,4\n']));
  expect(await assessTable(model, table, { missing: 'drop' })).toMatchObject({
    scores: model.predict([
      [1, 20, 300],
      [4, 50, 600],
    ]),
    expected: Float64Array.of(1, 0),
  });
});
