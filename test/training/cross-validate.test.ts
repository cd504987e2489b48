import { describe, expect, it } from 'vitest';
import { crossValidate, InputError, train, wowa } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import {
  aucByPairs,
  averagePrecisionByDefinition,
  distanceByDefinition,
  mean,
} from '../support/definitions.js';

const random = randomStream(1, 'cross-validate');
const expected = Array.from({ length: 60 }, (_, row) => (row % 4 === 0 ? 1 : 0));
const data = expected.map((label) => [0, 0.3, 0.3].map((signal) => signal * label + random()));
const columns = ['noise', 'first', 'second'];
const search = { backend: 'reference', population: 12, generations: 6 };
const options = { ...search, data, expected, columns, folds: 3, seed: 1 };

const pick = (list, rows) => rows.map((row) => list[row]);
const omit = (list, rows) => list.filter((_, row) => !rows.includes(row));
const outcome = ({ folds }) => folds.map(({ rows, model, auc }) => [rows, model.w, model.p, auc]);

function measuresOf(rows, score) {
  const scores = pick(data, rows).map(score);
  const labels = pick(expected, rows);
  return {
    distance: expect.closeTo(distanceByDefinition(scores, labels), 12),
    auc: expect.closeTo(aucByPairs(scores, labels), 12),
    'average-precision': expect.closeTo(averagePrecisionByDefinition(scores, labels), 12),
  };
}

describe('crossValidate', () => {
  it('holds out every row once, in five stratified folds by default', async () => {
    const { folds } = await crossValidate({ ...search, data, expected });
    expect(folds.flatMap(({ rows }) => rows).sort((a, b) => a - b)).toEqual([...data.keys()]);
    expect(folds.map(({ rows }) => mean(pick(expected, rows)))).toEqual(Array(5).fill(0.25));
  });

  it('measures the model and both baselines on the same held-out rows', async () => {
    const { folds } = await crossValidate(options);
    expect(folds).toHaveLength(3);
    for (const fold of folds) {
      const { rows, model, plainMean, bestInput } = fold;
      const input = columns.indexOf(bestInput.column);
      expect(fold).toMatchObject(measuresOf(rows, (row) => wowa(model.w, model.p, row)));
      expect(plainMean).toEqual(measuresOf(rows, mean));
      expect(bestInput).toMatchObject(measuresOf(rows, (row) => row[input]));
    }
  });

  it('averages each figure over the folds', async () => {
    const result = await crossValidate(options);
    for (const part of [(all) => all, (all) => all.plainMean, (all) => all.bestInput]) {
      for (const metric of ['distance', 'auc', 'average-precision']) {
        const figures = result.folds.map((fold) => part(fold)[metric]);
        expect(part(result.heldOut)[metric]).toBeCloseTo(mean(figures), 12);
      }
    }
  });

  it('trains each fold as train does on the other rows', async () => {
    const { folds } = await crossValidate(options);
    expect(folds).toHaveLength(3);
    for (const { rows, seed, model, fitness } of folds) {
      const rest = { data: omit(data, rows), expected: omit(expected, rows) };
      const alone = await train({ ...search, ...rest, seed });
      expect([model.w, model.p, fitness]).toEqual([alone.model.w, alone.model.p, alone.fitness]);
    }
  });

  it.each(['auc', 'average-precision', 'distance'])(
    'lets no held-out row sway the model or the choice of input, under %s',
    async (metric) => {
      const [before] = (await crossValidate({ ...options, metric })).folds;
      // On the held-out rows, noise becomes perfect and the other inputs point the wrong way.
      const swayed = data.map((values, row) =>
        before.rows.includes(row) ? [1, -50, -50].map((scale) => scale * expected[row]) : values,
      );
      const [after] = (await crossValidate({ ...options, metric, data: swayed })).folds;
      expect(after.model.toJSON()).toEqual(before.model.toJSON());
      expect(after.bestInput).toMatchObject({ column: before.bestInput.column, auc: 0 });
    },
  );

  it.each(['auc', 'average-precision', 'distance'])(
    'finds the best input by %s',
    async (metric) => {
      const withAnswer = data.map((values, row) => values.with(1, expected[row]));
      const { folds } = await crossValidate({ ...options, metric, data: withAnswer });
      expect(folds.map(({ bestInput }) => bestInput.column)).toEqual(['first', 'first', 'first']);
    },
  );

  it('ties the plain means of rows that hold the same values in another order', async () => {
    // In f64, 0.1 + 0.2 + 0.3 is more than 0.3 + 0.2 + 0.1.
    const mirrored = expected.map((label) => (label ? [0.1, 0.2, 0.3] : [0.3, 0.2, 0.1]));
    expect((await crossValidate({ ...options, data: mirrored })).heldOut.plainMean.auc).toBe(0.5);
  });

  it('repeats a run from the seed that it reports, and differs with another', async () => {
    const drawn = await crossValidate({ ...options, seed: undefined });
    expect(outcome(await crossValidate({ ...options, seed: drawn.seed }))).toEqual(outcome(drawn));
    const [one, two] = await Promise.all([1, 2].map((seed) => crossValidate({ ...options, seed })));
    expect(one.folds[0].rows).not.toEqual(two.folds[0].rows);
  });

  it('reports only distance for a numeric target, even on folds of two rows', async () => {
    const numeric = { data: data.slice(0, 6), expected: [1, 2, 3, 4, 5, 6] };
    const result = await crossValidate({ ...options, ...numeric });
    const distance = expect.any(Number);
    expect(result.metric).toBe('distance');
    const [regression, plainMean, bestInput] = Array(3).fill({ distance });
    expect(result.heldOut).toEqual({ distance, regression, plainMean, bestInput });
  });

  it('keeps only the finished folds after an abort, and rejects when there are none', async () => {
    const abortIn = (stop) => {
      const controller = new AbortController();
      const onGeneration = ({ fold }) => fold === stop && controller.abort();
      return crossValidate({ ...options, signal: controller.signal, onGeneration });
    };
    expect(outcome(await abortIn(2))).toEqual(outcome(await crossValidate(options)).slice(0, 2));
    await expect(abortIn(0)).rejects.toMatchObject({ name: 'AbortError' });
  });

  it.each([
    [16, 'Cannot make 16 folds: the rarer class has only 15 rows, and every fold needs one.'],
    [1, 'The option "folds" must be a whole number of 2 or more, not 1.'],
    [2.5, 'The option "folds" must be a whole number of 2 or more, not 2.5.'],
  ])('refuses %d folds', async (folds, message) => {
    await expect(crossValidate({ ...options, folds })).rejects.toThrow(new InputError(message));
  });
});
