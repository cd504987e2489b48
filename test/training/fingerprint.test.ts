import { describe, expect, it } from 'vitest';
import { assessTable, createReport, drawReport, modelFromJson, train } from 'wowa-gpu';
import { toDataset } from '../../src/data/dataset.js';
import { fingerprintOf, overlapOf } from '../../src/training/model/fingerprint.js';
import fixture from '../fixtures/model-v3-fingerprint.json';
import { draw } from '../support/draw.js';
import { tableOf } from '../support/tables.js';

const search = { backend: 'reference', population: 8, generations: 2, polish: false, seed: 1 };
/** With `levels`, each input takes only that many values. */
function rowsOf(count, seed, levels = 1e6) {
  const cell = (uniform) => Math.floor(levels * uniform());
  const { data, expected } = draw(count, seed, (_, uniform) => [
    cell(uniform),
    cell(uniform),
    Number(uniform() < 0.5),
  ]);
  return data.map((row, at) => [...row, expected[at]]);
}
const split = (rows) => ({
  data: rows.map((row) => row.slice(0, -1)),
  expected: rows.map((row) => row.at(-1)),
});
const datasetOf = (rows) => toDataset(split(rows).data, split(rows).expected, { gaps: true });
const overlap = (known, given) =>
  overlapOf({ trainedOn: fingerprintOf(datasetOf(known)) }, datasetOf(given));

describe.each([40, 500, 20_000])('of %i training rows, a model recognises', (count) => {
  const [known, fresh] = [rowsOf(count, 1), rowsOf(count, 2)];

  it('all, in any order', () => expect(overlap(known, known.toReversed())).toBe('all'));

  it.each([
    ['all but one', known.slice(1)],
    ['half', known.slice(count / 2)],
    ['all among as many others', [...fresh, ...known]],
  ])('%s', (_, given) => expect(overlap(known, given)).toBe('some'));

  it('no others', () => expect(overlap(known, fresh)).toBeUndefined());
});

it.each([2, 5, 10, 20, 50, 1e6])(
  'new rows of inputs with %d values are not taken for old ones',
  (levels) => {
    for (let seed = 0; seed < 20; seed++) {
      for (const [before, after] of [
        [400, 400],
        [2000, 100],
        [100, 2000],
      ]) {
        const known = rowsOf(before, `old ${seed}`, levels);
        expect(overlap(known, rowsOf(after, `new ${seed}`, levels))).toBeUndefined();
        expect(overlap(known, known.toReversed())).toBe('all');
      }
    }
  },
);

it('a gap is a gap and a zero a zero, whatever their bits', () => {
  const [otherNaN] = new Float64Array(BigUint64Array.of(0xfff8000000000123n).buffer);
  expect(overlap([[NaN, 0, 1]], [[otherNaN, -0, 1]])).toBe('all');
  expect(overlap([[NaN, 0, 1]], [[0, NaN, 1]])).toBeUndefined();
});

it('a stored fingerprint keeps its meaning', () => {
  const rows = Array.from({ length: 100 }, (_, row) => [row / 8, (row * row) % 17, row % 2]);
  const model = modelFromJson(fixture);
  expect([rows, rows.slice(30)].map((it) => overlapOf(model, datasetOf(it)))).toEqual([
    'all',
    'some',
  ]);
});

describe.each([{ auto: true }, { model: 'rules' }, { model: 'tree' }])(
  'a saved model of %j',
  async (options) => {
    const [known, fresh] = [rowsOf(150, 1), rowsOf(150, 2)];
    const { model: trained } = await train({
      ...split(known),
      ...search,
      ...options,
      columns: ['a', 'b'],
      target: 'y',
    });
    const model = modelFromJson(JSON.parse(JSON.stringify(trained.withThreshold(0.5))));

    it.each([
      ['its own rows', known.toReversed(), 'these rows'],
      ['a file that holds them', [...fresh, ...known], 'many of these rows'],
      ['new rows', fresh, undefined],
    ])('on %s gets a verdict only if they are new', async (_, rows, seen) => {
      const table = await tableOf(
        Object.fromEntries(['a', 'b', 'y'].map((name, at) => [name, rows.map((row) => row[at])])),
      );
      const notices = [];
      const report = await createReport(
        model,
        await assessTable(model, table, { onNotice: (text) => notices.push(text) }),
      );
      expect(notices).toEqual(
        seen ? [`The model was trained on ${seen}, so the figures flatter it.`] : [],
      );
      expect(report.verdict).toMatch(
        seen ? `no verdict, since the model was trained on ${seen}.` : 'On these rows',
      );
      expect(drawReport(report).html.includes('class="badge')).toBe(!seen);
    });
  },
);

it('a plain weighted average keeps a file that every release opens', async () => {
  const { model } = await train({ ...split(rowsOf(50, 1)), ...search });
  expect(model.toJSON().version).toBe(1);
});
