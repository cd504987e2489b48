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
    expect(result.heldOut).toEqual({
      distance,
      regression,
      plainMean,
      bestInput,
      scaledMean: plainMean,
    });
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

describe('crossValidate with rows that decide their folds', () => {
  const keys = {
    groups: data.map((_, row) => `customer ${Math.floor(row / 5)}`),
    times: data.map((_, row) => new Date(2024, 0, 60 - row)),
    foldLabels: data.map((_, row) => ['c', 'a', 'b'][row % 3]),
  };
  const heldOutBy = async (more) => (await crossValidate({ ...options, ...more })).folds;

  it('keeps groups apart, trains on the past, and follows labels', async () => {
    for (const { rows } of await heldOutBy({ groups: keys.groups })) {
      const held = new Set(pick(keys.groups, rows));
      expect(omit(keys.groups, rows).filter((group) => held.has(group))).toEqual([]);
    }
    const [{ rows, seed, model }] = await heldOutBy({ times: keys.times });
    const past = { data: data.slice(45), expected: expected.slice(45) };
    expect([rows[0], rows.length]).toEqual([30, 15]);
    expect(model.p).toEqual((await train({ ...search, ...past, seed })).model.p);
    const labelled = await heldOutBy({ foldLabels: keys.foldLabels, folds: undefined });
    expect(labelled.map((fold) => [...new Set(pick(keys.foldLabels, fold.rows))].join())).toEqual([
      'c',
      'a',
      'b',
    ]);
  });

  it.each(Object.keys(keys))('resumes a run with %s, and only with the same', async (key) => {
    const given = { ...options, [key]: keys[key], folds: key === 'foldLabels' ? undefined : 3 };
    const controller = new AbortController();
    let resume;
    await crossValidate({
      ...given,
      signal: controller.signal,
      onCheckpoint: (bytes) => (resume = bytes),
      onGeneration: ({ fold, generation }) => fold === 1 && generation === 3 && controller.abort(),
    });
    const resumed = await crossValidate({ data, expected, [key]: keys[key], resume });
    expect(resumed.split).toBe(key);
    expect(outcome(resumed)).toEqual(outcome(await crossValidate(given)));
    const changed = { data, expected, [key]: keys[key].with(0, keys[key][10]), resume };
    await expect(crossValidate(changed)).rejects.toThrow('The checkpoint is for other data');
  });

  it('counts a row of weight 3 as three rows, and one of weight 0 as none', async () => {
    const weights = data.map((_, row) => (row * 7) % 5);
    const repeated = (list) => list.flatMap((item, row) => Array(weights[row]).fill(item));
    const foldLabels = data.map((_, row) => row % 3);
    const copies = { data: repeated(data), expected: repeated(expected) };
    const weighed = await crossValidate({ ...options, foldLabels, weights });
    const copied = await crossValidate({ ...options, ...copies, foldLabels: repeated(foldLabels) });
    for (const baseline of ['regression', 'plainMean', 'bestInput']) {
      for (const [name, value] of Object.entries(copied.heldOut[baseline])) {
        expect(weighed.heldOut[baseline][name]).toBeCloseTo(value, 7);
      }
    }
    expect([...weighed.scores.model].map(Number.isNaN)).toEqual(weights.map((it) => it === 0));
  });

  it.each([
    [{ groups: [1, 2] }, '"groups" has 2 values, for 60 rows.'],
    [{ groups: keys.groups.with(4, null) }, 'groups[4] is null, not a finite number or a name.'],
    [
      { times: keys.times.with(2, new Date('')) },
      'times[2] is NaN, not a finite number or a Date.',
    ],
    [keys, 'The options "groups" and "times" each decide the folds. Give one.'],
    [
      { foldLabels: keys.foldLabels, folds: 5 },
      'The option "folds" is 5, but the fold labels name 3. Leave it out.',
    ],
  ])('refuses before any training: case %#', async (given, message) => {
    const onGeneration = () => expect.unreachable();
    await expect(heldOutBy({ ...given, onGeneration })).rejects.toThrow(new InputError(message));
  });
});

describe('crossValidate sums the folds up', () => {
  it("with each row's held-out scores", async () => {
    const { folds, scores } = await crossValidate(options);
    for (const { rows, model, bestInput } of folds) {
      const own = pick(data, rows);
      const input = columns.indexOf(bestInput.column);
      expect(pick(scores.model, rows)).toEqual([...model.predict(own)]);
      expect(pick(scores.plainMean, rows)).toEqual(own.map((it) => expect.closeTo(mean(it), 12)));
      expect(pick(scores.bestInput, rows)).toEqual(own.map((row) => row[input]));
    }
  });

  it('with the difference from each baseline, inside its interval', async () => {
    const { heldOut, differences } = await crossValidate(options);
    expect(differences.map((it) => it.baseline)).toEqual(['regression', 'plainMean', 'bestInput']);
    for (const { baseline, value, low, high } of differences) {
      expect(value).toBeCloseTo(heldOut.auc - heldOut[baseline].auc, 12);
      expect(low < value && value < high).toBe(true);
    }
  });

  it('with the range of each weight, where a model has weights', async () => {
    const { folds, stability } = await crossValidate(options);
    for (const key of ['p', 'w']) {
      const all = folds.map(({ model }) => model[key][2]);
      const range = { lowest: Math.min(...all), mean: mean(all), highest: Math.max(...all) };
      expect(stability[key][2]).toEqual(range);
    }
    const rules = await crossValidate({ ...options, model: 'rules', invert: ['first'] });
    expect(rules.stability).toEqual({ turned: [0, 3, 0] });
  });
});

describe('crossValidate with auto', () => {
  // The strongest input falls as the target rises, and has gaps and an infinity.
  const raw = data.map(([noise, first], row) => [noise, 10 * first, 1 - expected[row] + noise / 2]);
  const gapped = raw.with(0, [NaN, 5, 0.2]).with(1, [0.5, 5, Infinity]);

  it('sets the raw inputs beside the model, and may turn the best one round', async () => {
    const { folds, scores } = await crossValidate({ ...options, data: gapped, auto: true });
    const others = (row) => omit(gapped, folds.find(({ rows }) => rows.includes(row)).rows);
    const highest = Math.max(...others(1).map((row) => row[2]));
    expect([...scores.plainMean]).toEqual(
      raw
        .with(0, [mean(others(0).map((row) => row[0])), 5, 0.2])
        .with(1, [0.5, 5, highest])
        .map((row) => expect.closeTo(mean(row), 12)),
    );
    for (const { bestInput } of folds) {
      expect(bestInput).toMatchObject({ column: 'second', turned: true, auc: 1 });
    }
  });

  it("gives the log loss and the Brier score of each fold's probabilities", async () => {
    const { folds, scores } = await crossValidate({ ...options, auto: true });
    for (const { rows, model, logLoss, brier } of folds) {
      const given = [...model.probability(pick(data, rows))];
      const misses = given.map((probability, at) => Math.abs(expected[rows[at]] - probability));
      expect(pick(scores.probability, rows)).toEqual(given);
      expect(logLoss).toBeCloseTo(mean(misses.map((miss) => -Math.log(1 - miss))), 12);
      expect(brier).toBeCloseTo(mean(misses.map((miss) => miss ** 2)), 12);
    }
  });
});
