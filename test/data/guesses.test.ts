// A guess changes a result only on strong evidence in the values, and only where that evidence lies.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assessTable, inspectColumns, predictTable, selectData, train } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { read, tableOf } from '../support/tables.js';

const fixture = (name, options = {}) =>
  read(readFileSync(`test/fixtures/guesses/${name}`), options);
const QUICK = { backend: 'reference', population: 16, generations: 3, seed: 1 };
const trained = (table, options = {}) =>
  train({ ...selectData(table, { auto: true, ...options }), ...QUICK });

async function noticesOf(call) {
  const notices = [];
  await call((_, notice) => notices.push(notice));
  return notices;
}
const textOf = async (call) => (await noticesOf(call)).map(({ message }) => message).join('\n');

const random = randomStream(2, 'guesses');
const each = (cell) => Array.from({ length: 240 }, (_, row) => cell(row));
const label = each(() => Number(random() < 0.4));
const score = () => label.map((y) => 0.35 * y + 0.65 * random());
const telling = (low, high) => score().map((x) => Math.round(low + x * (high - low)));
const idle = (low, high) => each(() => Math.round(low + random() * (high - low)));
const [a, b] = [score(), score()];
const outcome = async (columns) =>
  inspectColumns(await tableOf(columns), { auto: true }).map(
    ({ kind, column, applied }) => `${applied ? 'acts on' : 'warns of'} ${kind} ${column}`,
  );

describe('an input with the name or the order of bookkeeping', () => {
  it.each([
    ['weight', 'weight', telling(40, 120)],
    ['fold', 'fold', telling(1, 12)],
    ['time', 'time', telling(20_000, 900_000)],
    ['identifier', 'pid', telling(30, 100)],
    ['identifier', 'seq_id', telling(30, 100)],
  ])('stays, with a warning, if it tells of the target: %s %s', async (kind, name, values) => {
    const columns = { a, [name]: values, label };
    expect(await outcome(columns)).toEqual([`warns of ${kind} ${name}`]);
    expect(selectData(await tableOf(columns), { auto: true }).columns).toEqual(['a', name]);
  });

  it('stays if it is a rank, over the file or within each query', async () => {
    const y = each((row) => Number(random() > (row % 10) / 9));
    expect(await outcome({ place: each((row) => 1 + (row % 10)), a, y })).toEqual([
      'warns of fold place',
    ]);
    const table = await tableOf({
      rank: each((row) => row + 1),
      a,
      y: each((row) => Number(random() > row / 240)),
    });
    expect(selectData(table, { auto: true }).columns).toEqual(['rank', 'a']);
  });

  it('stays if the file is only sorted by it', async () => {
    const { model, fitness } = await trained(await fixture('sorted.csv'));
    expect(model.columns).toEqual(['entropy', 'bytes']);
    expect(fitness).toBeGreaterThan(0.85);
  });

  it.each([
    ['doc', idle(1, 500)],
    ['Belegnummer', idle(1e6, 9e6)],
    ['patient_no', telling(1e3, 1e7)],
  ])('goes if its values name rows: %s', async (name, values) => {
    expect(await outcome({ a, [name]: values, label })).toEqual([`acts on identifier ${name}`]);
  });

  it('goes if it counts the rows of a file that is sorted by class', async () => {
    const sorted = { seq: each((row) => 7 * row), a, label: label.toSorted((x, y) => x - y) };
    expect(await outcome(sorted)).toEqual(['acts on identifier seq']);
  });

  it('goes if it is a customer whose rows are alike', async () => {
    for (let turn = 0; turn < 20; turn++) {
      const risks = Array.from({ length: 12 }, random);
      const ids = idle(2, 13);
      const y = ids.map((id) => Number(random() < risks[id - 2]));
      const table = await tableOf({ customer_id: ids, a, y });
      expect(selectData(table, { auto: true }).columns).toEqual(['a']);
    }
  });

  it('is carried once it is left out', async () => {
    const table = await fixture('doc-number.csv');
    const { model } = await trained(table, { group: 'query' });
    const { carried } = await predictTable(model, table);
    expect([model.columns, carried.map(({ name }) => name)]).toEqual([
      ['bm25', 'dense'],
      ['query', 'doc'],
    ]);
  });

  it('is no id for being large', async () => {
    const bytes = each(() => Math.round(1e4 * Math.exp(6 * random())));
    expect(await outcome({ bytes, cents: telling(1e4, 1e7), doc: telling(0, 100), label })).toEqual(
      [],
    );
  });
});

describe('the target', () => {
  const [x, y] = [each(random), each(random)];
  const quantity = x.map((value, row) => 50 + 20 * value + 20 * y[row] + random());

  it.each([
    ['weight', { girth: x, span: y, weight: quantity }],
    ['time', { load: x, span: y, time: quantity.map((it) => 1e3 * it ** 2) }],
    ['depth', { x, y, depth: quantity }],
    ['krank', { class: idle(1, 2), a, b, krank: label }],
    ['balance', { x, default: idle(0, 1), z: y, balance: quantity }],
  ])('stays %s where only a name speaks against it', async (name, columns) => {
    expect(selectData(await tableOf(columns), { auto: true }).target).toBe(name);
  });

  it('is the only column of two classes, also in words', async () => {
    const table = await fixture('word-target-first.csv');
    expect(inspectColumns(table)[0]).toMatchObject({
      kind: 'likelier-target',
      column: 'Repayment',
    });
    const chosen = selectData(table, { auto: true });
    expect(chosen).toMatchObject({
      target: 'Repayment',
      positive: 'Bad',
      columns: ['bureau', 'inhouse', 'share_used'],
    });
    expect(selectData(table, { auto: true, positive: 'Good' }).expected.slice(0, 3).join()).toBe(
      '1,1,0',
    );
    const words = label.map((it) => (it ? 'ja' : 'nein'));
    expect(await outcome({ a, befund: words, b })).toEqual(['warns of likelier-target befund']);
    expect(await outcome({ side: idle(0, 1).map((it) => 'LR'[it]), x, z: y, quantity })).toEqual(
      [],
    );
  });

  it.each([{}, { auto: true }])(
    'may have a point as its second class, with %j',
    async (options) => {
      const chosen = selectData(await fixture('dot-label.csv'), { positive: 'PASS', ...options });
      expect([...chosen.expected]).toEqual([1, 0, 1, 0]);
    },
  );

  it('has a point for a gap beside two classes, where gaps are allowed', async () => {
    const table = await read('a,y\n1,PASS\n2,.\n3,LowQual\n4,PASS\n');
    expect([...selectData(table, { positive: 'PASS', missing: 'drop' }).expected]).toEqual([
      1, 0, 1,
    ]);
    expect([...selectData(table, { positive: 'PASS' }).expected]).toEqual([1, 0, 0, 1]);
    expect([...selectData(table, { positive: '.' }).expected]).toEqual([0, 1, 0, 0]);
  });

  it('gets a notice for a label that training may not have seen', async () => {
    const table = await fixture('month1-words.csv');
    const { model } = await trained(table, { positive: 'fraud' });
    const told = (rows) => textOf((onNotice) => assessTable(model, rows, { onNotice }));
    expect(await told(await fixture('month2-pending.csv'))).toContain('"pending" and "legit" as 0');
    expect(await told(await read('vendor,rules,label\n1,1,fraud\n0,0,open\n'))).toContain(
      '"open" as 0',
    );
    expect(await told(table)).not.toContain('as 0');
  });

  it.each([{}, { header: false }])(
    'may come from a file of ids and words, with %j',
    async (options) => {
      const table = await fixture('key-scores-nohead.txt', options);
      const chosen = selectData(table, { expected: await fixture('key-nohead.txt') });
      expect(chosen).toMatchObject({
        positive: 'target',
        target: undefined,
        expected: { length: 120 },
      });
      expect([...chosen.expected.subarray(0, 3)]).toEqual([0, 0, 1]);
    },
  );

  it('is still a row short under a true header', async () => {
    const expected = await read('id,label\nb,spam\nc,ham\n');
    const table = await read('a,0.1\nb,0.2\nc,0.3\n');
    expect(() => selectData(table, { expected })).toThrow('key "a": the value is missing');
  });
});

describe('a copy of the label', () => {
  it('may lie in which cells are filled', async () => {
    const { model } = await trained(await fixture('filled-only-for-positives.csv'));
    expect(model.columns).toEqual(['rules', 'vendor']);
    const where = (filled) => label.map((y, row) => (filled(y, row) ? random() : ''));
    expect(await outcome({ a, closed: where((y) => !y), label })).toEqual([
      'acts on label-copy closed',
    ]);
    expect(await outcome({ a, refund: where((y, row) => y && row % 5), label })).toEqual([
      'warns of label-copy refund',
    ]);
    expect(await outcome({ a, gappy: where((y, row) => y || row % 2), label })).toEqual([]);
  });

  it('gets one notice from train, whether or not selectData has looked', async () => {
    const table = await read(readFileSync('test/fixtures/columns/leak.csv'));
    for (const looks of [false, true]) {
      const notices = await noticesOf((onNotice) =>
        train({ ...selectData(table, looks ? { onNotice } : {}), ...QUICK, auto: true, onNotice }),
      );
      expect(notices.filter(({ kind }) => kind === 'label-copy')).toMatchObject([
        { column: 'is_fraud' },
      ]);
    }
  });
});

it('a −1 at the end of a range of whole numbers only gets a warning', async () => {
  expect(await outcome({ a, days: each((row) => ((row * 7) % 30) - 1), label })).toEqual([
    'warns of missing-code days',
  ]);
});

describe('an infinity', () => {
  it('counts in an input that has one other value', async () => {
    expect((await trained(await fixture('inf.csv'))).fitness).toBeGreaterThan(0.96);
  });

  it.each([
    ['both', (y) => (y ? 'inf' : '-inf')],
    ['the lower', (y) => (y ? '-inf' : 1e300)],
    ['beside noise', (y) => (y ? 'inf' : Math.round(random()))],
  ])('differs from every finite value: %s', async (_, cell) => {
    const ratio = label.map((y, row) => cell(row % 20 === 0 ? 1 - y : y));
    expect((await trained(await tableOf({ ratio, label }))).fitness).toBeGreaterThan(0.93);
  });
});

describe('files that were pasted side by side', () => {
  const rows = (first, second) =>
    each((row) => `${first(row)},${a[row]},${second(row)},${b[row]},${label[row]}`);
  const told = async (head, first, second) => {
    const table = await read([head, ...rows(first, second)].join('\n'));
    return textOf((onNotice) => selectData(table, { onNotice }));
  };
  const [name, late] = [(row) => `f${row}.php`, (row) => `f${row < 100 ? row : row + 1}.php`];

  it.each(['file,a,file,b,y', 'file,a,file.1,b,y', 'file,a,path,b,y', ''])(
    'get a warning where their ids disagree, under %j',
    async (head) => {
      expect(await told(head, name, late)).toContain('line 102 has "f100.php" in column 1');
      expect(await told(head, name, name)).not.toContain('may not match');
    },
  );

  it('are told by numbers only under one name', async () => {
    const ids = [(row) => row, (row) => 239 - row];
    expect(await told('id,a,id,b,y', ...ids)).toContain('may not match');
    expect(await told('user_id,a,item_id,b,y', ...ids)).not.toContain('may not match');
  });
});

it('a third code in the target of a model for two classes gets a notice', async () => {
  const { model } = await trained(await fixture('month1.csv'));
  const table = await read('vendor,rules,label\n1,1,1\n0,0,0\n0,1,2\n');
  expect(await textOf((onNotice) => assessTable(model, table, { onNotice }))).toContain(
    'holds "1", "0" and "2"',
  );
});

it('an input that has gone silent gets a notice with its count', async () => {
  const { model } = await trained(await fixture('month1.csv'));
  const table = await fixture('month2-dead-detector.csv');
  for (const call of [predictTable, assessTable]) {
    expect(await textOf((onNotice) => call(model, table, { onNotice }))).toContain(
      'Filled 200 missing cells of "vendor"',
    );
  }
});
