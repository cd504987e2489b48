import { expect, it } from 'vitest';
import { modelFromJson, readTable } from 'wowa-gpu';
import { ScoredRows } from '../../demo/src/worker/scored-rows.js';

/** The plain mean of a and b. */
const model = modelFromJson({
  format: 'wowa-gpu/model',
  version: 1,
  kind: 'wowa',
  w: [0.5, 0.5],
  p: [0.5, 0.5],
  interpolation: 'torra',
  columns: ['a', 'b'],
  target: 'label',
});

const CSV = `name,b,a,label
no score,,1,1
no label,1,1,
alarm,0.5,1,0
miss,0,0.5,1
caught,0.5,0.5,1
passed,0,0,0`;

const scored = async (csv) =>
  ScoredRows.of(model, await readTable(new TextEncoder().encode(csv)), { missing: 'drop' });

it.each([
  ['all', 'highest', ['no label', 'alarm', 'caught', 'miss', 'passed', 'no score']],
  ['all', 'lowest', ['passed', 'miss', 'caught', 'alarm', 'no label', 'no score']],
  ['flagged', 'file', ['no label', 'alarm', 'caught']],
  ['mistakes', 'lowest', ['miss', 'alarm']],
  ['falseAlarms', 'file', ['alarm']],
  ['misses', 'file', ['miss']],
])('lists %s by %s, and keeps each row with its own target', async (filter, order, names) => {
  const { rows } = (await scored(CSV)).page({ filter, order, threshold: 0.5 }, 0, 12);
  expect(rows.map(({ keys }) => keys[0])).toEqual(names);
});

it("gives a row's reasons with its own cells", async () => {
  const { place, base, score, parts } = await (await scored(CSV)).explain(2);
  expect([place, score, parts.map(({ column, cell }) => `${column}=${cell}`)]).toEqual([
    4,
    0.75,
    ['a=1', 'b=0.5'],
  ]);
  expect(base + parts[0].part + parts[1].part).toBeCloseTo(score, 12);
  expect(parts[0].part - parts[1].part).toBeCloseTo(0.25, 12);
});
