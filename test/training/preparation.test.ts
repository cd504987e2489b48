import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crossValidate, modelFromJson, train, wowa } from 'wowa-gpu';
import { fitScale, interpolate } from '../../src/data/preparation/scaling.js';
import { randomStream } from '../../src/support/random.js';

const quick = { backend: 'reference', population: 8, generations: 2, seed: 1 };

/** With one input, a model's score is the prepared value itself. */
async function prepared(training, options, values = training) {
  const expected = training.map((_, row) => row);
  const { model } = await train({
    ...quick,
    data: Float64Array.from(training),
    expected,
    ...options,
  });
  return [...modelFromJson(JSON.parse(JSON.stringify(model))).predict(Float64Array.from(values))];
}

/** A score in [0, 1], a percentage, and a score in which low means positive. */
function mixedRows(rows = 120) {
  const random = randomStream(1, 'mixed');
  const expected = Array.from({ length: rows }, (_, row) => row % 2);
  const score = (label) => 0.3 * label + 0.7 * random();
  const data = expected.map((label) => [score(label), 100 * score(label), 1 - score(label)]);
  return { ...quick, data, expected, columns: ['unit', 'percent', 'Clean Ness'] };
}

async function noticesOf(run, options) {
  const notices = [];
  await run({ ...options, onNotice: (message) => notices.push(message) });
  return notices;
}

describe('scale', () => {
  it('minmax maps the training range to [0, 1], and goes on past it', async () => {
    expect(await prepared([10, 30, 50], { scale: 'minmax' }, [10, 20, 50, 90, -10])).toEqual([
      0, 0.25, 1, 2, -0.5,
    ]);
  });

  it('rank gives ties their middle rank, and stays level past the ends', async () => {
    expect(await prepared([1, 5, 5, 7, 900], { scale: 'rank' }, [0, 1, 3, 5, 7, 900, 1e9])).toEqual(
      [0, 0, 0.1875, 0.375, 0.75, 1, 1],
    );
  });

  it('copes with a constant input, and with the widest range', async () => {
    expect(await prepared([4, 4, 4], { scale: 'minmax' }, [4, 9])).toEqual([0, 0]);
    expect(await prepared([4, 4, 4], { scale: 'rank' }, [4, 9])).toEqual([0.5, 0.5]);
    expect(await prepared([-1e308, 0, 1e308], { scale: 'minmax' })).toEqual([0, 0.5, 1]);
  });

  it('rank keeps the order, within 1/256 of the quantile, in a bounded number of points', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 1500 }), (seed, rows) => {
      const random = randomStream(seed);
      const tied = random();
      const values = Float64Array.from({ length: rows }, (_, row) =>
        row > 0 && random() < tied ? 1 : Math.exp(9 * random() - 3),
      ).sort();
      const scaling = fitScale('rank', values);
      const scaled = values.map((value) => interpolate(scaling, value));
      const errors = scaled.map((level, row) => {
        const middle = (values.indexOf(values[row]) + values.lastIndexOf(values[row])) / 2;
        return Math.abs(level - middle / (rows - 1));
      });
      expect(Math.max(...errors)).toBeLessThanOrEqual(1 / 256);
      expect(new Set(scaled).size).toBe(new Set(values).size);
      expect(scaled).toEqual(scaled.toSorted());
      expect(scaling.from.length).toBeLessThanOrEqual(514);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('invert', () => {
  it('takes a score in [0, 1] from 1, and mirrors any other within its range', async () => {
    expect(await prepared([0.25, 0.5, 0.5], { invert: ['x1'] })).toEqual([0.75, 0.5, 0.5]);
    expect(await prepared([10, 20, 50], { invert: ['X 1'] })).toEqual([50, 40, 10]);
    expect(await prepared([10, 20, 50], { invert: ['x1'], scale: 'minmax' })).toEqual([1, 0.75, 0]);
  });

  it('auto turns round just the input that points the wrong way', async () => {
    const { model } = await train({ ...mixedRows(), invert: 'auto' });
    expect(model.preparation.inputs).toEqual([{}, {}, { mirror: 1 }]);
  });

  it('refuses a name that is no input', async () => {
    await expect(train({ ...mixedRows(), invert: ['size'] })).rejects.toThrow('no input "size"');
  });
});

describe('missing', () => {
  it('is an error by default, in training and in scoring', async () => {
    await expect(prepared([1, NaN, 3], {})).rejects.toThrow('data[1]');
    await expect(prepared([1, 2, 3], { scale: 'rank' }, [NaN])).rejects.toThrow('data[0]');
    await expect(prepared([1, Infinity, 3], { missing: 'zero' })).rejects.toThrow('Infinity');
  });

  it('fills with 0 or with the training mean, before scaling', async () => {
    expect(await prepared([2, NaN, 10], { missing: 'zero' })).toEqual([2, 0, 10]);
    expect(await prepared([2, NaN, 10], { missing: 'mean' }, [NaN, 100])).toEqual([6, 100]);
    expect(await prepared([2, NaN, 8], { missing: 'zero', scale: 'minmax' })).toEqual([0.25, 0, 1]);
    await expect(prepared([NaN, NaN], { missing: 'mean' })).rejects.toThrow('has no values');
  });

  it('drop trains as if the rows were not there, and gives them no score', async () => {
    const options = mixedRows();
    const clean = { ...options, data: options.data.slice(1), expected: options.expected.slice(1) };
    const gapped = { ...options, data: options.data.with(0, [0, NaN, 0]), missing: 'drop' };
    const { model, fitness } = await train(gapped);
    expect(fitness).toBe((await train(clean)).fitness);
    expect([...model.predict(gapped.data.slice(0, 2))]).toEqual([
      NaN,
      wowa(model.w, model.p, options.data[1]),
    ]);
    const { folds } = await crossValidate({ ...gapped, folds: 3 });
    expect(folds.flatMap(({ rows }) => rows).sort((a, b) => a - b)).toEqual(
      clean.data.map((_, row) => row + 1),
    );
  });
});

it('fits each fold on its training rows alone, and gives the baselines the same inputs', async () => {
  const options = mixedRows();
  const { folds } = await crossValidate({
    ...options,
    folds: 3,
    metric: 'distance',
    scale: 'minmax',
    invert: ['cleanness'],
  });
  for (const fold of folds) {
    const training = options.data.filter((_, row) => !fold.rows.includes(row));
    const scale = (value, input) => {
      const column = training.map((row) => row[input]);
      const share = (value - Math.min(...column)) / (Math.max(...column) - Math.min(...column));
      return input === 2 ? 1 - share : share;
    };
    const distance = (merge) =>
      Math.hypot(
        ...fold.rows.map((row) => merge(options.data[row].map(scale)) - options.expected[row]),
      );
    const best = options.columns.indexOf(fold.bestInput.column);
    expect(fold.distance).toBeCloseTo(
      distance((row) => wowa(fold.model.w, fold.model.p, row)),
      10,
    );
    expect(fold.plainMean.distance).toBeCloseTo(
      distance(([a, b, c]) => (a + b + c) / 3),
      10,
    );
    expect(fold.bestInput.distance).toBeCloseTo(
      distance((row) => row[best]),
      10,
    );
  }
});

describe('warnings', () => {
  it.each([train, crossValidate])('name the scales and the direction, once', async (run) => {
    expect(await noticesOf(run, mixedRows())).toEqual([
      expect.stringMatching(/scales differ widely: "unit" .* "percent"/),
      expect.stringMatching(/^"Clean Ness" points the wrong way/),
    ]);
  });

  it('end once the options have dealt with them', async () => {
    expect(await noticesOf(train, { ...mixedRows(), scale: 'rank', invert: 'auto' })).toEqual([]);
  });

  it('leave alone a quiet detector, a constant and a few values outside [0, 1]', async () => {
    const options = mixedRows();
    const data = options.data.map(([unit], row) => [row === 0 ? -1 : unit, unit / 100, 0]);
    expect(await noticesOf(train, { ...options, data })).toEqual([]);
  });

  it('say when the target is out of reach', async () => {
    const options = { ...quick, data: [[0.1], [0.5], [0.9]], expected: [10, 50, 90] };
    expect(await noticesOf(train, options)).toEqual([
      expect.stringContaining('The target runs from 10 to 90'),
    ]);
  });
});
