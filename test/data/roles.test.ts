import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assessTable, modelFromJson, predictTable, selectData, train } from 'wowa-gpu';
import { fitPreparation } from '../../src/data/preparation/preparation.js';
import { read, tableOf } from '../support/tables.js';

const a = [0.5, 0.25, 0.75, 0.1];
const y = [1, 0, 0, 1];
const select = async (columns, options) => selectData(await tableOf(columns), options);
const fixture = (name) => read(readFileSync(`test/fixtures/columns/${name}.csv`));

async function modelOf(table, options = {}) {
  const search = { backend: 'reference', population: 8, generations: 2, seed: 1 };
  const { model } = await train({ ...selectData(table, options), ...search });
  return modelFromJson(JSON.parse(JSON.stringify(model)));
}

describe('a column with a role', () => {
  it('keeps a weight of 0, and the folds 0 and -1, where those mark a missing input', async () => {
    const columns = { a: [0, 2, -1, 4], y, w: [1, 0, 2, 1], part: [0, 1, -1, 0] };
    const options = { weight: 'w', foldColumn: 'part', na: ['0', '-1'], missing: 'mean' };
    const { data, weights, foldLabels } = await select(columns, options);
    expect([...data]).toEqual([NaN, 2, NaN, 4]);
    expect([[...weights], [...foldLabels]]).toEqual([columns.w, columns.part]);
    await expect(select({ ...columns, w: [1, 0, -1, 1] }, options)).rejects.toThrow(
      'weight is missing',
    );
  });

  it('is no input, and no target for standing last', async () => {
    const days = ['2024-01-03', '2024-01-01', '2024-01-02', '2024-01-02'];
    const columns = {
      a,
      y,
      w: [1, 0.5, 0, 3],
      who: ['Bo', 'al', 'bo', 'Cy'],
      day: days,
      k: [2, 1, 1, 2],
    };
    expect(
      await select(columns, { weight: 'W', group: 'who', time: 'day', foldColumn: 'k' }),
    ).toMatchObject({
      columns: ['a'],
      target: 'y',
      weights: Float64Array.of(1, 0.5, 0, 3),
      groups: Float64Array.of(2, 1, 2, 3),
      times: Float64Array.from(days, Date.parse),
      foldLabels: Float64Array.of(2, 1, 1, 2),
    });
  });

  it('stays beside its row when rows without a target are left out', async () => {
    const columns = { a, w: [1, '', 3, 4], y: y.with(1, '') };
    expect([...(await select(columns, { weight: 'w', missing: 'drop' })).weights]).toEqual([
      1, 3, 4,
    ]);
  });

  it.each([
    [[1, -2, 1, 1], {}, 'line 3, column "w": the weight is -2'],
    [[1, 1, 'NA', 1], { missing: 'mean' }, 'line 4, column "w": the weight is missing ("NA")'],
    [[1, 1, 1, 'inf'], { scale: 'rank' }, 'line 5, column "w": "inf" is not a finite number'],
    [[0, 1, 1, 0], {}, 'line 2, column "w": the class "1" has no weight'],
    [[0, 0, 0, 0], {}, 'Every weight in the column "w"'],
    [[1, 1, 1, 1], { columns: ['a', 'w'] }, '"w" cannot be both an input'],
    [[1, 2, 1, 1], { target: 'w' }, '"w" cannot be both the target'],
  ])('refuses the weights %j with %j', async (w, options, message) => {
    await expect(select({ a, w, y }, { weight: 'w', ...options })).rejects.toThrow(message);
  });
});

describe('a weight of 3 is the row three times', () => {
  it('in means, scales and directions', () => {
    const cell = fc.oneof(fc.integer({ min: -20, max: 20 }), fc.constant(NaN));
    const rows = fc.array(fc.tuple(cell, fc.nat(1), fc.integer({ min: 1, max: 40 })), {
      maxLength: 30,
    });
    const scales = fc.constantFrom('none', 'minmax', 'rank');
    const property = fc.property(rows, scales, (some, scale) => {
      const fit = (all, weights) => {
        const [values, expected] = [0, 1].map((at) => Float64Array.from(all, (row) => row[at]));
        const dataset = { rows: all.length, inputs: 1, values, expected, weights };
        return fitPreparation(dataset, ['a'], { missing: 'mean', scale, invert: 'auto' });
      };
      const all = [[1, 0, 2], ...some];
      const weights = Float64Array.from(all, (row) => row[2]);
      expect(fit(all, weights)).toEqual(fit(all.flatMap((row) => Array(row[2]).fill(row))));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('and weights that add up to 1 still rank from 0 to 1', async () => {
    const model = await modelOf(await tableOf({ a, w: [0.25, 0.25, 0.25, 0.25], y }), {
      weight: 'w',
      scale: 'rank',
    });
    expect(model.preparation.inputs[0].scaling.to).toEqual([0, 1 / 3, 2 / 3, 1]);
  });

  it('in measuring a model', async () => {
    const model = await modelOf(await tableOf({ a, y }));
    const w = [3, 2, 1, 0];
    const repeat = (cells) => cells.flatMap((cell, row) => Array(w[row]).fill(cell));
    const weighed = await assessTable(model, await tableOf({ a, y, w }), { weight: 'w' });
    const repeated = await assessTable(model, await tableOf({ a: repeat(a), y: repeat(y) }));
    expect(weighed.auc).toBeCloseTo(2 / 3, 12);
    expect(weighed.distance).toBeCloseTo(repeated.distance, 12);
    expect(weighed.threshold).toEqual(repeated.threshold);
  });
});

describe('markers of a missing cell', () => {
  it('match a number by its value and a word in any case, and the model keeps them', async () => {
    const table = await tableOf({ a: [2, '-999.0', 'Void', 4], y });
    const model = await modelOf(table, { na: ['-999', 'void'], missing: 'mean' });
    expect([...(await predictTable(model, table)).scores]).toEqual([2, 3, 3, 4]);
    expect([...(await predictTable(model, table, { na: ['4'] })).scores]).toEqual([2, 3, 3, 3]);
  });

  it('are named in the error, and leave a class of the target alone', async () => {
    const columns = { a: a.with(2, -1), y: [1, -1, -1, 1] };
    await expect(select(columns, { na: ['-1'] })).rejects.toThrow(
      'line 4, column "a": the value is missing ("-1")',
    );
    expect([...(await select(columns, { na: ['-1'], missing: 'zero' })).expected]).toEqual(y);
  });
});

describe('one class against the rest', () => {
  it.each([
    [[2, 0, 1, 2], '2'],
    [['dos', 'normal', 'probe', 'DoS'], 'dos'],
  ])('of %j, in training and in measuring', async (kind, positive) => {
    const table = await tableOf({ a, kind });
    expect([...selectData(table, { positive }).expected]).toEqual(y);
    expect([...(await assessTable(await modelOf(table, { positive }), table)).expected]).toEqual(y);
  });
});

it('a name that two columns share leaves both out', async () => {
  const options = { target: 'truth', ignore: ['call'] };
  expect(selectData(await fixture('same-name-twice'), options).columns).toEqual([
    'tool_a',
    'tool_b',
  ]);
});

describe('an infinity', () => {
  it('is the lowest or highest rank, in training and in scoring', async () => {
    const table = await tableOf({ a: ['-inf', -1e300, 5, 'Infinity'], y });
    const model = await modelOf(table, { scale: 'rank' });
    expect([...(await predictTable(model, table)).scores]).toEqual([0, 1 / 3, 2 / 3, 1]);
    expect([...model.predict([[-Infinity], [Infinity]])]).toEqual([0, 1]);
  });

  it('is an error under another scale, which names two ways on', async () => {
    const table = await fixture('minus-inf');
    expect(() => selectData(table)).toThrow(
      /line 9, column "loglik".*"scale" to rank.*"na" to "-inf"/,
    );
    expect(selectData(table, { na: ['-inf'], missing: 'drop' }).data[2 * 7]).toBeNaN();
  });
});

it('inverting keeps tiny values apart', async () => {
  const tiny = [1e-300, 1e-40, 1e-20, 0.5];
  const model = await modelOf(await tableOf({ tiny, y }), { invert: ['tiny'] });
  expect([...model.predict(Float64Array.from(tiny))]).toEqual(tiny.map((value) => -value));
});
