import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { exportCode, modelFromJson, predictTable, readTable, train } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { FLEXIBLE_COLUMNS, flexibleModel, TERMS } from '../support/flexible.js';
import { flexibleRows } from '../support/flexible-rows.js';
import { bred, modelOf, rowsOf, WGSL_MODEL } from '../support/models.js';
import { queried, RUNNERS, withPandas } from './runners.js';

const COLUMNS = ['a', 'b', 'c', 'd'];
const TRAINING = rowsOf([0, 0.1, 0.25, 0.61, 0.7, 1, 3], 80, 4);
/** With ties, the training values themselves, and values past both ends of their range. */
const CELLS = [0, 0, 0.1, 0.25, 0.61, 0.61, 0.6100000001, 1 / 3, 1, 3, -7.5, 1234.5678];
const WOWA = { kind: 'wowa', interpolation: 'torra', w: [4, 1, 2, 3], p: [1, 2, 3, 4] };
const QUICK = { backend: 'reference', population: 16, generations: 2, polish: false, seed: 1 };

const DATABASES = ['SQLite', 'PostgreSQL', 'DuckDB'];
const DECIDING = { calibration: { slope: 3, intercept: -1 }, threshold: 0.4 };
const KINDS = [
  WOWA,
  {
    kind: 'rules',
    rules: [{ when: COLUMNS.map((_, input) => ({ input, is: '>', threshold: 0 })), score: 1 }],
    otherwise: 0,
  },
  { kind: 'tree', definitions: [], main: 'sub mul x1 x2 div x3 x4' },
];
/** Codes that a terminal obeys, or that reorder text. */
const CODES = '\u001b[2J\u009b\u0008\r\u202e\u2066\u200f\u061c';
const RAW_CODE = /(?!\n)[\p{Cc}\p{Bidi_Control}]/u;

const scaledBy = (scale, from, to, more = {}) => ({
  preparation: {
    missing: 'error',
    scale,
    inputs: COLUMNS.map(() => ({ scaling: { from, to }, ...more })),
  },
});

const model = (parameters, columns = COLUMNS) => modelOf(columns, { version: 2, ...parameters });

/** `cells` are those of all columns, or has a list for each. */
function rowsFor({ columns }, cells, count) {
  const random = randomStream(count, 'export');
  const pick = (name) => {
    const own = Array.isArray(cells) ? cells : cells[name];
    return own[Math.floor(random() * own.length)];
  };
  const mixed = Array.from({ length: count }, () => columns.map(pick));
  const level = Array.isArray(cells) ? cells.map((cell) => columns.map(() => cell)) : [];
  return [...mixed, ...level].map((row) =>
    Object.fromEntries(columns.map((name, at) => [name, row[at]])),
  );
}

/** What `wowa predict` gives for the same cells. */
async function predicted(subject, rows) {
  const csv = [
    subject.columns.map((_, at) => `c${at}`),
    ...rows.map((row) => subject.columns.map((name) => row[name])),
  ];
  const table = await readTable(
    new Blob([
      Papa.unparse(
        csv.map((row, id) => [...row, `r${id}`]),
        { newline: '\n' },
      ),
    ]),
    {
      header: true,
    },
  );
  const columns = subject.columns.map((name, at) => ({ ...table.columns[at], name }));
  return predictTable(subject, { ...table, columns });
}

describe.each(Object.keys(RUNNERS))('%s', (name) => {
  const run = RUNNERS[name];
  const isSql = DATABASES.includes(name);

  async function expectAgreement(subject, cells = CELLS, count = 60, others = {}) {
    const rows = rowsFor(subject, cells, count).map((row) => ({ ...others, ...row }));
    const { scores, probabilities, flagged } = await predicted(subject, rows);
    const found = await run(subject, rows);
    expect(found).toHaveLength(rows.length);
    const agrees = (value, truth) => {
      if (truth === undefined) return value === undefined;
      if (Number.isNaN(truth)) return value === null;
      return value !== null && Math.abs(value - truth) <= Math.max(1e-9, 1e-14 * Math.abs(truth));
    };
    const misses = found
      .map((it, at) => ({
        ...it,
        row: rows[at],
        truth: [scores, probabilities, flagged].map((all) => all?.[at]),
      }))
      .filter(
        (it) =>
          ![it.score, it.probability, it.flagged].every((value, at) => agrees(value, it.truth[at])),
      );
    expect(misses.slice(0, 3), subject.describe()).toEqual([]);
  }

  it.each(['torra', 'schumaker', 'linear'])('scores WOWA with %s', async (interpolation) => {
    const weights = [
      WOWA,
      { w: [1, 0, 0, 2], p: [1, 1, 1, 1] },
      { w: [0, 3, 1, 0], p: [0.3, 0, 0.1, 0.6] },
      { w: [1, 1, 2, 0], p: [1, 1e-20, 1, 2] },
      { w: [0, 0, 0, 1], p: [0, 0, 1, 0] },
    ];
    for (const { w, p } of weights) await expectAgreement(model({ ...WOWA, interpolation, w, p }));
  });

  it('scores one input, and 256', async () => {
    await expectAgreement(model({ ...WOWA, w: [1], p: [1] }, ['a']));
    const wide = Array.from({ length: 256 }, (_, at) => 1 + ((at * 37) % 11));
    const columns = wide.map((_, at) => `s${at}`);
    await expectAgreement(
      model({ ...WOWA, w: wide, p: wide.toReversed() }, columns),
      [0, 0.3, 1],
      3,
    );
  });

  it.each(['tree', 'rules'])('scores random models of the kind %s', async (kind) => {
    const { family, each } = bred({ kind }, TRAINING, 12, 6);
    for (const genes of each) await expectAgreement(model(family.decode(genes)), CELLS, 25);
  });

  it('rounds, holds and divides as a formula does', async () => {
    const cells = [
      0,
      1,
      -1,
      0.1,
      3,
      2 ** -24,
      3 * 2 ** -24,
      2 ** 24,
      3e-20,
      1e-31,
      7e-16,
      2e14,
      -1e30,
    ];
    const definitions = [
      { type: 'function', arity: 2, body: 'div a sub b x4' },
      { type: 'macro', arity: 3, body: 'if a 0.1 f1 b a max c min a x1' },
    ];
    const mains = [
      'mul add x1 x2 16777216',
      'if mul x1 x2 0 1 div x3 x4',
      'm2 x1 mul x2 -0.61 sub x3 -2',
      `${'add x1 '.repeat(15)}${'f1 '.repeat(15)}x2${' x3'.repeat(15)}`,
      'x2',
      '0.1',
    ];
    for (const main of mains)
      await expectAgreement(model({ kind: 'tree', definitions, main }), cells, 150);
  });

  it('scores a list without rules', () =>
    expectAgreement(model({ kind: 'rules', rules: [], otherwise: 0.25, threshold: 0.25 })));

  it.each([
    { scale: 'none', missing: 'zero', invert: ['b'] },
    { scale: 'minmax', missing: 'mean', invert: ['a', 'c'] },
    { scale: 'rank', missing: 'drop', invert: ['d'] },
    { scale: 'rank', missing: 'mean', model: 'rules' },
    { scale: 'minmax', missing: 'drop', model: 'tree' },
  ])('prepares cells as a model trained with %o', async (options) => {
    // The input c is constant, so that its scale has a single point.
    const data = TRAINING.data.map((value, at) => (at % 4 === 2 ? 0.25 : value));
    const threshold = { recall: 0.5 };
    const trained = await train({
      ...TRAINING,
      data,
      ...QUICK,
      ...options,
      columns: COLUMNS,
      threshold,
    });
    await expectAgreement(trained.model, [...CELLS, null]);
  });

  it('follows curves, markers, a calibration and a threshold', async () => {
    const file = JSON.parse(readFileSync('test/fixtures/model-v2.json', 'utf8'));
    const numbers = [...CELLS, 2, 4, 5, 8, 50, 100, -999, null];
    await expectAgreement(modelFromJson(file), numbers, 200);
    const steep = { calibration: { slope: 1e4, intercept: -5e3 }, na: ['-999', "it's ?", 'Néant'] };
    const texts = [
      '',
      'NA',
      '.',
      '\\N',
      ' n/a ',
      '#DIV/0!',
      "IT'S ?",
      'NÉANT',
      '-999.0',
      ' 2.5',
      '1E1',
      '.5',
    ];
    await expectAgreement(modelFromJson({ ...file, ...steep }), [...numbers, ...texts], 200);
    await expectAgreement(modelFromJson(file), ['TRUE', 'false', null]);
  });

  it('keeps a marker to its own column', async () => {
    const file = JSON.parse(readFileSync('test/fixtures/model-v3.json', 'utf8'));
    await expectAgreement(modelFromJson(file), [0.2, 98.99, 99, '99.0', -1, null], 100);
    const reading = [
      { column: 'risk', na: ['Néant', '-1'] },
      { column: 'wait', na: ['NÉANT'] },
    ];
    await expectAgreement(modelFromJson({ ...file, reading }), [0.2, 'néant', -1, 99], 100);
  });

  it('scores what auto learns', async () => {
    const data = TRAINING.data.map((value, at) =>
      at % 13 === 0 ? NaN : value + [2, -3, 0, 0.5][at % 4] * TRAINING.expected[at >> 2],
    );
    const options = { auto: true, columns: COLUMNS, threshold: { recall: 0.9 }, seed: 1 };
    const { model: learned } = await train({ ...TRAINING, data, ...options });
    expect(learned).toMatchObject({ preparation: { missing: 'learn' }, calibration: {} });
    await expectAgreement(learned, [...CELLS, null, -2.75, 2.1]);
  });

  describe('with pairs, categories and special codes', () => {
    const NUMBERS = [-8, -7, -7.5, 0, 0.25, 0.3, 0.61, 1, 2, 3, 12, 17, 40, 1e9, null];
    const WORDS = ['malicious', ' MALICIOUS ', 'Benign', 'never seen', 'inf', 'NA', '', null];
    const NUMERALS = ['3', '3.0', '+03', 'TRUE', 'false', '1', '17', '-999', '4', '1e400', '1.2.3'];
    const cellsWith = (kind, shop = NUMBERS) => ({ a: NUMBERS, b: NUMBERS, kind, shop });

    it.each(['learn', 'mean', 'zero', 'drop'])('follows missing: %s', (missing) =>
      expectAgreement(
        flexibleModel({ missing, na: ['-999'] }),
        cellsWith([...WORDS, ...NUMERALS]),
        150,
      ),
    );

    it('reads a category alike from numbers and from text', async () => {
      const subject = flexibleModel({ ...DECIDING, na: ['40'] }, { na: ['Néant', '17'] });
      await expectAgreement(
        subject,
        cellsWith([1, 3, 17, 40, 0.1 + 0.2, null], [...WORDS, ...NUMERALS]),
      );
      await expectAgreement(subject, cellsWith(['néant', 'NÉANT', '17.0', 'benign']));
    });

    it.each(['tree', 'rules'])('scores random models of the kind %s', async (kind) => {
      const { family, each } = bred({ kind }, rowsOf([0, 0.2, 0.5, 0.7, 1], 80, TERMS), 6, 6);
      for (const genes of each)
        await expectAgreement(flexibleModel(family.decode(genes)), cellsWith(WORDS), 25);
    });

    it.each([2, 4, 6])('scores a formula that reads only term %i', (term) =>
      expectAgreement(
        flexibleModel({ kind: 'tree', definitions: [], main: `x${term + 1}` }),
        cellsWith(WORDS),
      ),
    );

    it('takes words and names as text', async () => {
      const words = [
        `a"b'c \\`,
        '*/ -- ?> ${x} {$y}',
        'line\n.quit',
        '__proto__',
        'École',
        'école',
        '1,2,3',
        '%_',
        '12e4567',
      ];
      const columns = ['x', `"'\n$a`, '__proto__', 'label'];
      const subject = flexibleModel({ columns, ...DECIDING }, { words });
      const cells = [NUMBERS, NUMBERS, [...words, 'ÉCOLE', 'éCOLE', 'constructor'], NUMBERS];
      await expectAgreement(subject, Object.fromEntries(columns.map((it, at) => [it, cells[at]])));
      const own = exportCode(subject, 'sql')
        .toLowerCase()
        .match(/\b[a-z]\w*/g);
      await expectAgreement(
        flexibleModel(),
        cellsWith(WORDS),
        5,
        Object.fromEntries(own.map((it) => [it, 77])),
      );
    });

    it.each([
      ['kind', null, /kind. is missing/],
      ['shop', '300%', /shop. is not a number/],
      ['shop', '3,0', /shop. is not a number/],
    ])('gives no score where %s is %s', async (column, cell, message) => {
      const row = { a: 1, b: 1, kind: 'benign', shop: 3, [column]: cell };
      const [found] = await run(flexibleModel({ missing: 'error' }), [row]);
      expect(found.error ?? String(found.score)).toMatch(isSql ? /^null$/ : message);
    });

    it('scores what flexible learns', async () => {
      const options = { flexible: true, categories: ['shop'], columns: FLEXIBLE_COLUMNS, seed: 1 };
      const { model: learned } = await train({ ...flexibleRows(1500), ...options, backend: 'cpu' });
      expect(learned.preparation.pairs.length).toBeGreaterThan(0);
      await expectAgreement(learned, [...NUMBERS, 0.45, 0.8], 150);
    });
  });

  it('takes infinities where its scale is level past the ends', async () => {
    const data = TRAINING.data.with(0, Infinity).with(1, -Infinity);
    const options = { ...TRAINING, ...QUICK, data, scale: 'rank', columns: COLUMNS };
    await expectAgreement((await train(options)).model, [...CELLS, 'inf', '-Infinity', '+Inf']);
  });

  it.each([
    [`a"b'c`, '*/ -- # // ?> <?php', 'line\n.quit\n"""', '${x} {$y} \\'],
    ['__proto__', 'constructor', 'select', 'score'],
    ['x', 'input', 'word', 'weight'],
    ['0', 'flagged', '</script>\u200d\t', 'größe 😀`'],
  ])('takes the names %j, %j, %j and %j as text', async (...columns) => {
    for (const kind of KINDS) await expectAgreement(model({ ...kind, threshold: 0.4 }, columns));
  });

  it('takes a row with a column for each word of the query', async () => {
    const scaled = scaledBy('rank', [0, 1, 3], [0, 0.8, 1], { mirror: 1 });
    for (const more of [scaled, { ...scaled, ...DECIDING }]) {
      for (const subject of KINDS.map((kind) => model({ ...kind, ...more }))) {
        const words = exportCode(subject, 'sql')
          .toLowerCase()
          .match(/\b[a-z]\w*/g);
        await expectAgreement(subject, CELLS, 5, Object.fromEntries(words.map((it) => [it, 77])));
      }
    }
  });

  it('neither underflows nor overflows', async () => {
    const tiny = [0, 5e-324, -5e-324, 1.5e-323, 3e-308, 1e-200, -1e-162, 0.5, 1];
    const huge = [...tiny, 1e200, 1e308, -1e308, Number.MAX_VALUE, -Number.MAX_VALUE];
    const calibrated = (slope, intercept) => ({ ...WOWA, calibration: { slope, intercept } });
    const subjects = [
      ...KINDS,
      calibrated(1e-200, 0),
      calibrated(1e200, -1e308),
      { ...WOWA, p: [1e-200, 1, 5e-324, 1e-170], w: [1e-200, 1, 1e-320, 1e-300] },
      { ...WOWA, p: [1e-200, 1, 1e-300, 1e-170], w: [0, 1, 1, 0] },
      { ...WOWA, ...scaledBy('rank', [-1e308, 0, 1e-322, 1e300], [0, 1e-300, 1e-200, 1]) },
      { ...WOWA, ...scaledBy('minmax', [0, 1e308], [0, 1], { mirror: 1 }) },
      // These inputs become infinite, which a rule can still compare.
      { ...KINDS[1], ...scaledBy('minmax', [0, 1e-300], [0, 1], { mirror: 1e308 }) },
    ];
    for (const subject of subjects) await expectAgreement(model(subject), huge, 100);
    await expectAgreement(model(KINDS[1]), ['1e-400', '-2e-324', `0.${'0'.repeat(330)}1`, '1']);
  });

  it('keeps control codes out of its code and its errors', async () => {
    const columns = COLUMNS.map((column) => column + CODES);
    const language = { JavaScript: 'js', Python: 'python', PHP: 'php' }[name] ?? 'sql';
    // A query has to spell the codes out, and so needs its columns under those names.
    const spelled = String.raw`\u001b[2J\u009b\u0008\u000d\u202e\u2066\u200f\u061c`;
    const rowOf = (...cells) =>
      Object.fromEntries(COLUMNS.map((it, at) => [it + (isSql ? spelled : CODES), cells[at]]));
    for (const kind of KINDS) {
      const subject = model({ ...kind, threshold: 0.4, na: [`n${CODES}a`] }, columns);
      expect(exportCode(subject, language)).not.toMatch(RAW_CODE);
      const [found] = await run(subject, [rowOf(1, 2, 3, 4)]);
      expect(found.score).toBeCloseTo(subject.predict([[1, 2, 3, 4]])[0], 9);
      if (isSql) continue;
      for (const { error } of await run(subject, [rowOf(CODES, 2, 3, 4), rowOf(null, 2, 3, 4)]))
        expect(error).not.toMatch(RAW_CODE);
    }
  });

  it('gives no score for a missing cell that the model cannot fill', async () => {
    const [found] = await run(model(WOWA), [{ a: 1, b: null, c: 1, d: 1 }]);
    expect(found.error ?? String(found.score)).toMatch(isSql ? /^null$/ : /b. is missing/);
  });

  it.each([
    'high',
    '1,5',
    '0x10',
    'Infinity',
    '-',
    '2024-01-31',
    '10.0.0.1',
    '1e',
    'e5',
    '1e2e3',
    '1e2.5',
    '+-1',
    '1_0',
    '١٢',
    '1e400',
  ])('gives no score for the text %s', async (b) => {
    const inputs = COLUMNS.map(() => ({ fill: 0 }));
    const filling = model({ ...WOWA, preparation: { missing: 'zero', scale: 'none', inputs } });
    const [found] = await Promise.resolve(run(filling, [{ a: 1, b, c: 1, d: 1 }])).catch(
      ({ message }) => [{ error: message }],
    );
    expect(found.error ?? String(found.score)).toMatch(
      /b. is not a number|invalid input|out of range|not convert|^null$/,
    );
  });
});

describe.each(DATABASES)('%s', (database) => {
  const subject = model({ ...WOWA, ...DECIDING });
  const expectScores = (found, rows) =>
    expect(found.map(({ score }) => score)).toEqual(
      Array.from(subject.predict(rows), (score) => expect.closeTo(score, 12)),
    );

  it('scores a table that an earlier export has scored', async () => {
    const earlier = exportCode(model({ ...KINDS[1], ...DECIDING }), 'sql');
    const setup = `CREATE TEMPORARY TABLE data (id INTEGER, a REAL, b REAL, c REAL, d REAL);
      INSERT INTO data VALUES (1, 1, 2, 3, 4), (2, 0, 0.5, 8, 1), (3, 1, 2, 3, 4);
      CREATE TEMPORARY TABLE earlier AS ${earlier}
      DROP TABLE data; ALTER TABLE earlier RENAME TO data;`;
    const first = [1, 2, 3, 4];
    expectScores(await queried(database, setup, subject), [first, [0, 0.5, 8, 1], first]);
  });

  it('scores a view of typed columns, whose tables are named as its steps are', async () => {
    const setup = `CREATE TEMPORARY TABLE scored (id INTEGER, a REAL, b BIGINT);
      CREATE TEMPORARY TABLE words (c DECIMAL(6, 2), d SMALLINT);
      INSERT INTO scored VALUES (1, 0.1, 2), (2, 0.25, -3); INSERT INTO words VALUES (0.61, 1);
      CREATE TEMPORARY VIEW data AS SELECT * FROM scored, words;`;
    const rows = [
      [database === 'SQLite' ? 0.1 : Math.fround(0.1), 2, 0.61, 1],
      [0.25, -3, 0.61, 1],
    ];
    expectScores(await queried(database, setup, subject), rows);
  });

  it('tells apart cells that differ in their last bit', async () => {
    const threshold = 0.1 + 0.2;
    const rules = [{ when: [{ input: 0, is: '>', threshold: 0.3 }], score: 1 }];
    const rule = model({ kind: 'rules', rules, otherwise: 0, threshold }, ['a']);
    const found = await RUNNERS[database](rule, [{ a: 0.3 }, { a: threshold }, { a: null }]);
    expect(found.map(({ flagged }) => flagged)).toEqual([0, 1, null]);
  });
});

it('gives Python the exact value of each type of number in NumPy and pandas', () => {
  const identity = model({ ...WOWA, w: [1], p: [1], na: ['-9'] }, ['a']);
  const found = withPandas(
    identity,
    `from decimal import Decimal
def scored(row):
    try:
        return model.score(row)
    except ValueError as error:
        return str(error).split(":")[0]
def cell(value, dtype):
    return scored(pandas.DataFrame({"a": pandas.Series([value], dtype=dtype)}).iloc[0])
print(json.dumps({
    "floats": [cell(0.23, it) for it in ("float16", "float32", "Float32", "float64", "longdouble")],
    "whole": [cell(1, it) for it in ("int8", "uint64", "Int64", "bool", "boolean", "category")],
    "others": [scored({"a": it}) for it in (numpy.array(0.23, "f4"), Decimal("0.23"), numpy.str_("0.23"))],
    "missing": [cell(None, it) for it in ("float32", "Float32", "Int64", "string")] + [cell(-9, "int8")],
    "refused": [scored({"a": it}) for it in (
        numpy.complex64(1), numpy.timedelta64(5, "ns"), numpy.datetime64(5, "ns"), numpy.ones(1), 10 ** 400)],
}))`,
  );
  expect(found).toEqual({
    floats: [1884 / 8192, Math.fround(0.23), Math.fround(0.23), 0.23, 0.23],
    whole: Array(6).fill(1),
    others: [Math.fround(0.23), 0.23, 0.23],
    missing: Array(5).fill("'a' is missing"),
    refused: Array(5).fill("'a' is not a number"),
  });
});

it('refuses WGSL, an unknown language, and a name that SQL cannot hold', () => {
  expect(() => exportCode(modelOf(['a'], WGSL_MODEL), 'js')).toThrow('WGSL cannot be exported');
  expect(() => exportCode(model(WOWA), 'java')).toThrow('one of js, python, sql, php');
  expect(() => exportCode(model(WOWA, ['a\0', 'b', 'c', 'd']), 'sql')).toThrow('zero byte');
  const coded = flexibleModel({}, { words: ['a\u202eb', 'c', 'd', 'e'] });
  expect(() => exportCode(coded, 'sql')).toThrow('has a control code');
  expect(exportCode(coded, 'js')).not.toMatch(RAW_CODE);
  const alike = model(WOWA, ['\u001b', '\\u001b', 'c', 'd']);
  expect(() => exportCode(alike, 'sql')).toThrow('two inputs would have the name');
});
