import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assessTable, modelFromJson, predictTable, selectData, train } from 'wowa-gpu';
import { read, tableOf } from '../support/tables.js';

const fixture = (name) => read(readFileSync(`test/fixtures/guesses/${name}`));
const third = JSON.parse(readFileSync('test/fixtures/model-v3.json', 'utf8'));
const QUICK = { backend: 'reference', population: 16, generations: 2, seed: 1 };

describe('a code for "missing" that auto finds', () => {
  it('holds only in its own column, also in later files', async () => {
    const data = selectData(await fixture('code99.csv'), { auto: true });
    const { model } = await train({ ...data, ...QUICK });
    const file = JSON.parse(JSON.stringify(model));
    expect(file).toMatchObject({ version: 3, reading: [{ column: 'risk', na: ['99'] }] });
    expect(file.na).toBeUndefined();
    const { scores } = await predictTable(modelFromJson(file), await fixture('code99-new.csv'));
    expect(scores[1]).toBeCloseTo((scores[0] + scores[2]) / 2, 4);
  });

  it.each([
    { auto: true },
    { na: ['Prob=-1'], missing: 'mean' },
    { na: ['1=-1'], missing: 'mean' },
  ])('leaves the same value in another column alone, with %j', async (options) => {
    const { data, reading } = selectData(await fixture('code-in-one-column.csv'), options);
    expect([...data.subarray(0, 4)]).toEqual([NaN, 0, 0.327, -1]);
    expect(reading).toEqual([{ column: 'prob', na: ['-1'] }]);
  });
});

describe('a marker with a column before it', () => {
  it('is a plain marker where a cell holds that very text', async () => {
    const table = await tableOf({ p: [0.1, 'p=NA', 0.3], y: [0, 1, 1] });
    expect(selectData(table, { na: ['p=NA'], missing: 'zero' }).na).toEqual(['p=NA']);
  });

  it('gets a notice if there is no such column', async () => {
    const notices = [];
    const table = await tableOf({ p: [0.1, 0.2, 0.3], y: [0, 1, 1] });
    selectData(table, { na: ['q=0.1'], onNotice: (text) => notices.push(text) });
    expect(notices.join()).toContain('no column is called "q"');
  });

  it('is remembered for the target too', async () => {
    const table = await tableOf({ a: [1, 9, 3, 4], y: [1, 2, 9, 4] });
    const data = selectData(table, { na: ['y=9'], missing: 'drop' });
    const { model } = await train({ ...data, ...QUICK });
    expect([...(await assessTable(model, table)).data]).toEqual([1, 9, 4]);
  });
});

describe('a model file of version 3', () => {
  it('opens, and scores as it did, by name or by order', async () => {
    const model = modelFromJson(third);
    expect(JSON.parse(JSON.stringify(model))).toEqual(third);
    for (const head of ['risk,wait\n', '']) {
      const { scores } = await predictTable(model, await read(`${head}0.1,99\n99,10\nVoid,99\n`));
      [0.545, 0.3, 0.745].forEach((score, row) => expect(scores[row]).toBeCloseTo(score, 12));
    }
  });

  it('is damaged if an entry is for no column of its own', () => {
    expect(() => modelFromJson({ ...third, reading: [{ column: 'other' }] })).toThrow(
      'stray entry',
    );
  });

  it('is not written where the markers hold everywhere', async () => {
    const data = selectData(await fixture('code99.csv'), { na: ['99'], missing: 'mean' });
    expect((await train({ ...data, ...QUICK })).model.toJSON().version).toBe(2);
  });
});
