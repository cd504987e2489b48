import { createReadStream } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  assessTable,
  drawMonitoring,
  modelFromJson,
  monitorTable,
  predictTable,
  readTable,
  selectData,
  train,
  trainAndValidate,
} from '../../src/index.js';
import { normal, randomStream } from '../../src/support/random.js';
import { chanceOfExcess, chanceOfTrend } from '../../src/training/monitor/significance.js';
import { Watch } from '../../src/training/monitor/watch.js';
import fixture from '../fixtures/model-v3-profile.json';
import { aucByPairs } from '../support/definitions.js';
import { draw, MARGINS, monitored, profiled } from '../support/monitoring.js';

const QUICK = { backend: 'cpu', generations: 5, population: 30, seed: 1 } as const;
const model = modelFromJson(fixture);
const unprofiled = modelFromJson({ ...fixture, profile: undefined });
const month = (name) => readTable(createReadStream(`test/fixtures/faults/${name}.csv`));
const tableOf = (header, rows) => readTable(new Blob([[header, ...rows].join('\n')]));
const listOf = (count, make) => Array.from({ length: count }, (_, row) => make(row));

async function brokenInputs(call, subject, table) {
  const told = [];
  await call(subject, table, { onNotice: (_, notice) => told.push(notice) });
  return told.filter(({ kind }) => kind === 'broken-input');
}

test('the tests of significance agree with SciPy', () => {
  for (const [larger, smaller, expected] of [
    [[5, 5], [20, 200], 1.8496670866093303e-5],
    [[22, 200], [0, 200], 1.2946319796957829e-7],
    [[3, 7], [1, 30], 0.016428192898781134],
    [[10_400, 1e6], [480, 50_000], 0.043218765528204486],
  ] as const) {
    expect(chanceOfExcess(larger, smaller) / expected).toBeCloseTo(1, 5);
  }
  const ratio = chanceOfTrend([30, 25, 25, 20], [8, 12, 25, 35]) / 1.2084672211304125e-5;
  expect(ratio).toBeGreaterThanOrEqual(1);
  expect(ratio).toBeLessThan(1.001);
});

describe('a broken input', () => {
  test.each([
    ['month2-percent', { kind: 'unit', value: 100 }, /another unit.* 100 times larger/],
    ['month2-new-code', { kind: 'new-code', value: -999, rows: 100 }, /new code: it is -999/],
    ['month2-dead-detector', { kind: 'empty', rows: 200 }, /empty in all 200 rows/],
  ])('is named in %s, and changes no score', async (name, fault, words) => {
    const table = await month(name);
    const { changed, inputs } = await monitorTable(model, table);
    expect(changed).toBe(true);
    expect(inputs).toMatchObject([{ column: 'vendor', fault }, { changed: false }]);
    expect(await brokenInputs(predictTable, model, table)).toMatchObject([
      { column: 'vendor', message: expect.stringMatching(words) },
    ]);
    const { scores } = await predictTable(model, table, { onNotice() {} });
    expect(scores).toEqual((await predictTable(unprofiled, table)).scores);
  });

  test('is named by assessTable too, and a usual month stays quiet', async () => {
    const [dead, usual] = await Promise.all(['month2-dead-detector', 'month2-normal'].map(month));
    expect(await brokenInputs(assessTable, model, dead)).toHaveLength(1);
    expect(await brokenInputs(assessTable, model, usual)).toEqual([]);
    expect((await monitorTable(model, usual)).changed).toBe(false);
  });

  test('of words has new categories, or is stuck at one', async () => {
    const random = randomStream(1);
    const rowsOf = (wordOf) =>
      listOf(400, (row) => [random(), wordOf(row), Number(row % 3 === 0 || random() < 0.2)]);
    const usual = (row) => (row === 7 ? 'only-once' : ['web', 'app', 'shop'][row % 3]);
    const chosen = selectData(await tableOf('a,channel,label', rowsOf(usual)), { flexible: true });
    const { model: worded } = await train({ ...chosen, ...QUICK });
    const found = async (wordOf) =>
      monitorTable(worded, await tableOf('a,channel,label', rowsOf(wordOf)));
    const quiet = await found((row) => (row === 9 ? 'stray' : usual(row)));
    expect(quiet.changed).toBe(false);
    expect(JSON.stringify(quiet)).not.toContain('only-once');
    expect((await found((row) => (row % 10 ? usual(row) : 'kiosk'))).inputs[0]).toMatchObject({
      column: 'channel',
      fault: { kind: 'new-categories', rows: 40 },
    });
    expect((await found(() => 'app')).inputs[0].fault?.message).toContain('"app" in all 400 rows');
  });

  test.each(['mostlyZero', 'rareFlag', 'rating', 'amount'])(
    'in another unit is told of a %s input',
    (kind) => {
      const random = randomStream(2, kind);
      const trained = profiled(draw([MARGINS[kind]], 2000, random));
      const today = draw([(z) => 1000 * MARGINS[kind](z)], 2000, random);
      expect(monitored(trained, today).inputs[0].fault).toMatchObject({
        kind: 'unit',
        value: 1000,
      });
    },
  );
});

test('the index is the usual sum over the deciles of training', () => {
  const sampleOf = (values) => ({
    columns: [Float64Array.from(values)],
    scores: new Float64Array(values.length),
  });
  const trained = profiled(sampleOf(listOf(1000, (row) => row)));
  // The lowest decile gets three times its rows.
  const [{ psi }] = monitored(
    trained,
    sampleOf(listOf(1200, (row) => (row < 1000 ? row : row % 100))),
  ).inputs;
  expect(psi).toBeCloseTo(0.15 * Math.log(2.5) + 9 * (0.1 - 1 / 12) * Math.log(1.2), 12);
});

test('how the rows are cut into batches changes nothing', () => {
  const random = randomStream(3);
  const margins = Object.values(MARGINS);
  const trained = profiled(draw(margins, 300, random));
  const today = draw(margins, 3000, random, 1);
  const watch = new Watch(trained);
  for (let first = 0, size = 0; first < 3000; first += size, size = 2 * size + 1) {
    const cut = (values) => values.subarray(first, first + size);
    watch.add(today.columns.map(cut), cut(today.scores));
  }
  expect(watch.conclude()).toEqual(monitored(trained, today));
});

test('inputs are ordered by what moves the score, and not by their index', async () => {
  const random = randomStream(4);
  const rowsOf = (minor, major) =>
    listOf(1500, () => {
      const [a, b] = [normal(random), normal(random)];
      return [a + minor, b + major, Number(0.2 * a + 2 * b + normal(random) > 0)];
    });
  const chosen = selectData(await tableOf('minor,major,label', rowsOf(0, 0)), { auto: true });
  const { model: trained } = await train({ ...chosen, ...QUICK });
  const { inputs } = await monitorTable(
    trained,
    await tableOf('minor,major,label', rowsOf(1.5, 0.7)),
  );
  expect(inputs.map(({ column, changed }) => [column, changed])).toEqual([
    ['major', true],
    ['minor', true],
  ]);
  expect(inputs[0].psi).toBeLessThan(inputs[1].psi);
});

test('a change that only the score shows raises the alarm', async () => {
  const random = randomStream(5);
  const rowsOf = (way) =>
    listOf(1000, () => {
      const z = normal(random);
      return [z + normal(random), way * z + normal(random), Number(z > 0)];
    });
  const chosen = selectData(await tableOf('a,b,label', rowsOf(1)), { auto: true });
  const { model: trained } = await train({ ...chosen, ...QUICK });
  const found = await monitorTable(trained, await tableOf('a,b,label', rowsOf(-1)));
  expect(found.verdict).toBe('The rows have changed: the score has shifted.');
});

test('the flagged share of training is known for a threshold that was set later', async () => {
  const table = await month('month1');
  for (const threshold of [-1, 0.2, 0.5, 0.8, 2]) {
    const { flagged, changed } = await monitorTable(model.withThreshold(threshold), table);
    expect(Math.abs(flagged.training - flagged.now)).toBeLessThan(0.02);
    expect(changed).toBe(false);
  }
});

describe('the profile', () => {
  const numbersIn = (value) =>
    JSON.stringify(value)
      .match(/-?\d[\d.e+-]*/g)
      .map(Number);

  test.each([20, 21, 50, 400])('of %i rows holds no value or score of theirs', async (rows) => {
    const random = randomStream(6, rows);
    const data = listOf(rows, (row) => [
      row === 3 ? 98_765_432.1 : 1000 * random(),
      row < 4 ? 0.123_456 + row : NaN,
      Math.exp(20 * normal(random)),
    ]);
    const expected = data.map((_, row) => row % 2);
    const { model: trained } = await train({ data, expected, auto: true, ...QUICK });
    const held = numbersIn([trained.profile.inputs, trained.profile.score]);
    const own = [...data.flat(), ...trained.predict(data).filter((it) => it % 1 !== 0)];
    expect(own.filter((value) => held.includes(value))).toEqual([]);
    expect(Math.max(...numbersIn(trained.profile.inputs[0]))).toBeLessThanOrEqual(1000);
    expect(modelFromJson(JSON.parse(JSON.stringify(trained))).profile).toEqual(trained.profile);
  });

  test('is left out of a tiny file, and without auto', async () => {
    const data = listOf(40, (row) => [row / 40, (row * 7) % 5]);
    const expected = data.map((_, row) => row % 2);
    const tiny = { data: data.slice(0, 19), expected: expected.slice(0, 19), auto: true };
    expect((await train({ ...tiny, ...QUICK })).model.profile).toBeUndefined();
    expect((await train({ data, expected, ...QUICK })).model.toJSON()).toMatchObject({
      version: 1,
    });
  });

  test('of values at the ends of the doubles, or next to each other, opens again', () => {
    const kinds = [
      (z) => Math.sign(z) * 1.7e308,
      (z) => Math.round(3 * z) * 5e-324,
      (z) => 1 + Math.round(3 * z) * 2 ** -52,
      (z) => (z > 1 ? Infinity : z * 1e307),
      () => 7,
    ];
    const sample = draw(kinds, 200, randomStream(7));
    const trained = profiled(sample);
    expect(monitored(modelFromJson(JSON.parse(JSON.stringify(trained))), sample).changed).toBe(
      false,
    );
  });

  test('is refused if it does not fit the model', () => {
    const [first, second] = fixture.profile.inputs;
    for (const inputs of [
      [first],
      [first, { ...second, cuts: [] }],
      [first, { ...second, missing: 9 }],
    ]) {
      expect(() => modelFromJson({ ...fixture, profile: { ...fixture.profile, inputs } })).toThrow(
        'The model is damaged. The field "profile"',
      );
    }
  });

  test('has the held-out figures after folds, and else those of the training rows', async () => {
    const options = { ...selectData(await month('month1'), { auto: true }), ...QUICK };
    const alone = await train(options);
    const { model: validated, validation } = await trainAndValidate({ ...options, folds: 3 });
    expect(alone.model.profile.figures).toMatchObject({
      heldOut: false,
      measures: { auc: alone.fitness },
    });
    expect(validated.profile.figures).toMatchObject({
      heldOut: true,
      measures: { auc: validation.heldOut.auc },
    });
  });
});

test('a model without a profile finds what is plain, and says how to get one', async () => {
  const told = [];
  const found = async (table) =>
    monitorTable(unprofiled, await table, { onNotice: (text) => told.push(text) });
  expect(await found(month('month2-normal'))).toMatchObject({ changed: false });
  expect(told).toEqual([expect.stringContaining('train it again with the option "auto"')]);
  expect((await found(month('month2-percent'))).verdict).toContain('"vendor" is far out of range');
  const stuck = tableOf(
    'vendor,rules',
    listOf(50, (row) => [0, row / 50]),
  );
  expect((await found(stuck)).verdict).toBe('The rows have changed: "vendor" is constant.');
});

test('the page keeps names as text', async () => {
  const found = await monitorTable(model, await month('month2-percent'));
  const bad = '<img src=x>';
  const inputs = found.inputs.map((input) => ({
    ...input,
    column: bad,
    bins: [{ label: bad, training: 1, now: 1 }],
  }));
  const { html } = drawMonitoring(
    { ...found, verdict: bad, inputs },
    { name: bad, notices: [bad] },
  );
  expect(html).not.toContain('<img');
  expect(html).toContain('another unit');
});

describe('figures by a column', () => {
  const random = randomStream(8);
  const rows = listOf(300, (row) => {
    const label = Number(row % 4 === 0);
    const day = `2024-0${1 + (row % 3)}-${10 + (row % 17)}`;
    const kind = label ? ['dos', 'scan'][(row >> 2) % 2] : 'none';
    return [0.3 * label + 0.7 * random(), random(), label, day, kind, ['2', '10', '007'][row % 3]];
  });
  const sliced = async (by) =>
    assessTable(model, await tableOf('vendor,rules,label,day,kind,shop', rows), { by });
  const aucOf = (scores, holds) =>
    aucByPairs(
      [...scores].filter((_, row) => holds(rows[row])),
      rows.filter(holds).map((row) => row[2]),
    );

  test('are those of its rows alone, with dates by month and numbers in order', async () => {
    const { slices, scores } = await sliced('day');
    expect(slices.map(({ value }) => value)).toEqual(['2024-01', '2024-02', '2024-03']);
    for (const { value, measures } of slices)
      expect(measures.auc).toBeCloseTo(
        aucOf(scores, (row) => row[3].startsWith(value)),
        12,
      );
    expect((await sliced('shop')).slices.map(({ value }) => value)).toEqual(['2', '007', '10']);
  });

  test('rank each kind of attack among all negative rows', async () => {
    const {
      slices: [dos, none],
      scores,
    } = await sliced('kind');
    expect(dos.measures.auc).toBeCloseTo(
      aucOf(scores, (row) => row[4] !== 'scan'),
      12,
    );
    const caught = scores.filter((score, row) => rows[row][4] === 'dos' && score >= 0.5);
    expect(dos).toMatchObject({ rows: 38, stored: { truePositives: caught.length } });
    expect(none.measures.auc).toBeUndefined();
  });
});
