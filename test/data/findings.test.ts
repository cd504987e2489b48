import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { inspectColumns, selectData, train } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { read, tableOf } from '../support/tables.js';

const random = randomStream(1, 'findings');
const each = (cell) => Array.from({ length: 200 }, (_, row) => cell(row));
const whole = (below) => each(() => Math.floor(below * random()));
const label = each(() => Number(random() < 0.3));
const score = () => label.map((y) => 0.35 * y + 0.65 * random());
const flag = (errors) => label.map((y) => (random() < errors ? 1 - y : y));
const gapped = (code, values = score()) => values.map((x, row) => (row % 9 === 0 ? code : x));
const [a, b] = [score(), score()];
const price = each(() => 100 + 900 * random());
const [ridge, boost] = [0, 1].map(() => price.map((x) => x + 60 * random()));
const grade = whole(5).map((x) => x + 1);

const summary = (findings) => findings.map(({ kind, column }) => `${kind} ${column}`);
const fixture = (name) => read(readFileSync(`test/fixtures/columns/${name}.csv`));

describe('a likelier target', () => {
  it.each([
    ['y', { y: label, a, b }],
    ['Class', { Class: label, a, b }],
    ['isFraud', { isFraud: label, a, amount: price }],
    ['ground truth', { a, 'ground truth': label, b }],
    ['y_true', { y_true: label, a, y_pred: flag(0.1) }],
    ['label', { label, a, predicted_label: flag(0.1) }],
    ['is_duplicate_pair', { a, is_duplicate_pair: label, b }],
    ['krank', { krank: label, a, b }],
    ['verdict', { verdict: label.map((y) => (y ? 'spam' : 'ham')), a, b }],
    ['actual', { actual: price, ridge, boost }],
    ['target', { a, target: label, b, kfold: whole(5) }],
    ['price', { ridge, boost, price, fold: whole(5) }],
    ['y_true', { y_true: label, a, b, part: each((row) => (row < 150 ? 'train' : 'test')) }],
    ['y_true', { y_true: label, a, b, file: each((row) => `f${row}.php`) }],
  ])('%#: %s is named, and auto takes it', async (name, columns) => {
    const table = await tableOf(columns);
    expect(inspectColumns(table)[0]).toMatchObject({
      kind: 'likelier-target',
      column: name,
      fix: { target: name },
      applied: false,
    });
    expect(selectData(table, { auto: true }).target).toBe(name);
  });

  it('is found without a header', async () => {
    const table = await read(label.map((y, row) => `${y},${a[row]},${b[row]}`).join('\n'));
    expect(selectData(table).target).toBe('x3');
    expect(selectData(table, { auto: true })).toMatchObject({
      target: 'x1',
      columns: ['x2', 'x3'],
    });
  });
});

describe('a column that spoils a model', () => {
  it.each([
    ['fold', 'kfold', whole(5)],
    ['fold', 'Fold ID', gapped(-1, whole(5))],
    ['fold', 'k', each((row) => row % 5)],
    ['fold', 'is_train', whole(2)],
    ['identifier', 'qid', each((row) => 300 + Math.floor(row / 10))],
    ['identifier', 'PATIENTID', whole(60)],
    ['identifier', 'index', each((row) => row % 40)],
    ['identifier', 'line_in_log', each((row) => 3 * row + (row % 2))],
    ['time', 'created_at', whole(1e6).map((x) => x + 1.7e9)],
    ['weight', 'sample_weight', each(random)],
    ['weight', 'Weight', label.map((y) => (y ? 0.01 : 2) + random())],
    ['label-copy', 'is_fraud', label],
    ['label-copy', 'clean', label.map((y) => 1 - y)],
    ['label-copy', 'attack_type', label.map((y, row) => y * (1 + (row % 3)))],
  ])('%s: %s is named, and auto leaves it out', async (kind, name, values) => {
    const table = await tableOf({ a, [name]: values, b, label });
    const notices = [];
    const plain = selectData(table, { onNotice: (message) => notices.push(message) });
    const [finding, ...others] = inspectColumns(table);
    expect([finding.kind, finding.column, others]).toEqual([kind, name, []]);
    expect(notices).toEqual([finding.message]);
    expect(plain.columns).toEqual(['a', name, 'b']);
    expect(selectData(table, finding.fix).columns).toEqual(['a', 'b']);
    expect(inspectColumns(table, finding.fix)).toEqual([]);

    expect(selectData(table, { auto: true }).columns).toEqual(['a', 'b']);
    const [{ applied, fix, message }] = inspectColumns(table, { auto: true });
    expect([applied, message]).toEqual([true, expect.stringContaining('option "columns"')]);
    expect(selectData(table, { auto: true, ...fix }).columns).toEqual(['a', 'b', name]);
  });

  it('may be a quantity in another unit', async () => {
    const table = await tableOf({ ridge, log_price: price.map(Math.log), price });
    expect(summary(inspectColumns(table))).toEqual(['label-copy log_price']);
  });

  it('is given by number where its name would not do, beside those that are ignored', async () => {
    const table = await tableOf({ a, b, 'fold, outer': each((row) => row % 4), label });
    expect(inspectColumns(table, { ignore: ['b'] })[0].fix).toEqual({ ignore: ['b', '3'] });
  });

  it.each([-999, -9999, -99.9, 9999, -1, '?'])('may hold %s for "missing"', async (code) => {
    const table = await tableOf({ a: gapped(code), b: gapped(code), c: score(), label });
    const [finding, ...others] = inspectColumns(table);
    expect([finding.fix, others]).toEqual([{ na: [String(code)], missing: 'mean' }, []]);
    expect(finding.message).toContain('"a" and "b"');
    const { data, na, reading } = selectData(table, { auto: true });
    expect(data.filter(Number.isNaN)).toHaveLength(2 * 23);
    const own = ['a', 'b'].map((column) => ({ column, na: [String(code)] }));
    expect([na, reading]).toEqual(
      typeof code === 'string' ? [[code], undefined] : [undefined, own],
    );
  });
});

it.each([
  ['a perfect probability', { a, oof: label.map((y) => 0.9 * y + 0.1 * random()), label }],
  ['a good flag', { a, tool: flag(0.02), label }],
  ['flags with telling names', { spam: flag(0.2), av_label: flag(0.2), a, webshell: label }],
  ['words that end in id', { valid: whole(9), hybrid: whole(9), a, label }],
  ['scores of folds', { fold_1: a, fold_change: b, id_score: whole(100), label }],
  ['the weight of a body', { weight: price, height: ridge, a, label }],
  ['a flag beside a price', { is_new: whole(2), ridge, boost, price }],
  ['coordinates', { x: a, y: b, z: score() }],
  ['a percentage that reaches 99', { a, percent: whole(100), label }],
  ['votes', { a, vote: whole(3).map((x) => x - 1), label }],
  ['a stray -1', { a: a.with(3, -1), b, label }],
  [
    'a correlation that reaches -1',
    {
      r: gapped(
        -1,
        a.map((x) => 2 * x - 1),
      ),
      b,
      label,
    },
  ],
  ['estimates of a grade', { guess: grade.map((x) => x + random() - 0.5), stars: grade }],
  ['one input that falls', { a, b: b.map((x) => -x), label }],
])('%s raises no alarm', async (_, columns) => {
  expect(inspectColumns(await tableOf(columns))).toEqual([]);
});

it('the example raises no alarm', async () => {
  expect(inspectColumns(await read(readFileSync('examples/spam.csv')))).toEqual([]);
});

it('a code for "missing" in the target is no third class', async () => {
  const table = await tableOf({ a, b, label: gapped(-999, label) });
  expect(summary(inspectColumns(table))).toEqual(['missing-code label']);
  expect(selectData(table, { auto: true }).expected).toHaveLength(200 - 23);
});

describe('auto', () => {
  const columns = {
    y_true: label,
    fold: whole(5),
    a: gapped(-999),
    b: gapped('-inf'),
    c: gapped(''),
  };

  it('acts on all at once, lets gaps and infinities through, and gives the way back', async () => {
    const table = await tableOf(columns);
    const { data, ...chosen } = selectData(table, { auto: true });
    expect(chosen).toMatchObject({ target: 'y_true', columns: ['a', 'b', 'c'], auto: true });
    expect([...data.subarray(0, 3)]).toEqual([NaN, -Infinity, NaN]);
    expect(inspectColumns(table, { auto: true }).map(({ fix }) => fix)).toEqual([
      { target: 'c' },
      { columns: ['a', 'b', 'c', 'fold'] },
      { na: [] },
    ]);
  });

  it('gives way to each option', async () => {
    const table = await tableOf(columns);
    const select = (options) => selectData(table, { auto: true, ...options });
    expect(select({ target: 'c' }).target).toBe('c');
    expect(select({ columns: ['fold', 'b'] }).columns).toEqual(['fold', 'b']);
    expect(select({ na: ['NA'] }).data[0]).toBe(-999);
    expect(() => select({ missing: 'error' })).toThrow('the value is missing');
    expect(() => select({ scale: 'minmax' })).toThrow('"-inf" is not a finite number');
  });

  it('keeps a detector that is right on a handful of rare rows', async () => {
    const rare = each((row) => Number(row % 50 === 7));
    const table = await tableOf({ a, signatures: rare, label: rare });
    expect(selectData(table, { auto: true }).columns).toEqual(['a', 'signatures']);
  });

  it('only warns where it could do harm', async () => {
    const signs = flag(0.2).map((y) => 2 * y - 1);
    const findings = inspectColumns(await tableOf({ a: gapped(-1), signs, y_pred: label, label }), {
      auto: true,
    });
    expect(summary(findings)).toEqual(['missing-code a', 'label-copy y_pred']);
    expect(findings.map(({ applied }) => applied)).toEqual([true, false]);
  });
});

describe('the advice helps, and no other is given against it', () => {
  async function run(table, options, population = 16) {
    const notices = [];
    const onNotice = (message) => notices.push(message);
    const search = { backend: 'reference', population, generations: 6, seed: 1, onNotice };
    return {
      ...(await train({ ...selectData(table, { ...options, onNotice }), ...search })),
      notices,
    };
  }

  it.each([
    ['y-true-first', ['likelier-target y_true', 'fold fold'], { target: 'y_true' }],
    ['three-codes', ['class-codes trial_label'], { positive: '1' }],
    ['leak', ['label-copy is_fraud'], { ignore: ['is_fraud'] }],
    ['regression-blend', ['fold cv_fold'], { ignore: ['cv_fold'] }],
    ['sentinel', ['missing-code a'], { na: ['-999'], missing: 'mean' }],
    ['sklearn-sign', ['direction label'], { positive: '-1' }],
    ['tiny-p-values', ['direction label'], { invert: ['p_one', 'p_two'] }],
  ])('%s', async (name, found, fix) => {
    const table = await fixture(name);
    const findings = inspectColumns(table);
    expect([summary(findings), findings[0].fix]).toEqual([found, fix]);
    const before = await run(table);
    const advice = before.notices.filter((notice) => /option "(?:scale|invert)"/.test(notice));
    expect(advice).toEqual(fix.invert ? [findings[0].message] : []);
    const after = await run(table, fix);
    const [least, most] = after.metric === 'auc' ? [0.85, 1] : [0, 300];
    expect(after.fitness).toBeGreaterThan(least);
    expect(after.fitness).toBeLessThanOrEqual(most);
  });

  it('query', async () => {
    expect(summary(inspectColumns(await fixture('query')))).toEqual([
      'identifier qid',
      'identifier docid',
    ]);
  });

  it('a model that is no better than chance gets a notice', async () => {
    const table = await fixture('tiny-p-values');
    expect((await run(table)).notices.at(-1)).toContain('worse than chance');
    expect(await run(table, { invert: 'auto' }, 256)).toMatchObject({ fitness: 1, notices: [] });
  });
});

it('takes a rare -1 as the class to find, where all inputs say so and only one clearly', async () => {
  const lines = Array.from({ length: 60 }, (_, row) => {
    const outlier = Number(row % 5 === 0);
    return [
      ((row * 7) % 11) + 1.5 * outlier,
      ((row * 5) % 13) + 20 * outlier,
      outlier ? -1 : 1,
    ].join();
  });
  const table = await read(['weak,strong,label', ...lines].join('\n'));
  expect(inspectColumns(table)).toMatchObject([{ kind: 'direction', fix: { positive: '-1' } }]);
  expect(selectData(table, { auto: true }).positive).toBe('-1');
});
