import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError, modelFromJson, predictTable, selectData, train } from 'wowa-gpu';
import { cellsOf, read } from '../support/tables.js';

const bytesOf = (name) => readFileSync(`test/fixtures/tables/parquet/${name}.parquet`);
const column = (length, cell) => Array.from({ length }, (_, row) => cell(row));

it.each(['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4', 'version-2'])(
  'reads what DuckDB wrote: %s',
  async (name) => {
    const table = await read(bytesOf(name));
    expect(cellsOf(table)).toEqual({
      file: column(12, (row) => `f${row}.php`),
      a: column(12, (row) => row / 8),
      b: column(12, (row) => (row % 5 === 3 ? '' : (row * 7) % 11)),
      label: column(12, (row) => row % 2),
    });
    expect(() => selectData(table)).toThrow('f, record 4, column "b": the value is missing');
  },
);

it('keeps the order over several row groups', async () => {
  expect(cellsOf(await read(bytesOf('row-groups')))).toEqual({
    a: column(5000, (row) => (row % 100) / 4),
    label: column(5000, (row) => Number(row % 3 === 0)),
  });
});

it('gives times as ISO text, long numbers whole, and nested values as columns', async () => {
  const { columns, preview } = await read(bytesOf('types'));
  const cells = columns.map(({ name }, at) => [name, preview.map((row) => row[at])]);
  expect(Object.fromEntries(cells)).toEqual({
    id: ['9007199254740993', '2'],
    day: ['2024-01-31', ''],
    moment: ['2024-01-31T15:05:00', ''],
    fine: ['1969-12-31T23:59:59.000000125', ''],
    zoned: ['2024-01-31T14:05:00.250', ''],
    clock: ['15:05:07', ''],
    price: ['12.34', ''],
    odd: ['Infinity', 'NaN'],
    'scores.knn': ['0.5', ''],
    'scores.lof': ['2', ''],
    'votes.1': ['0.25', '1'],
    'votes.2': ['0.75', ''],
    note: ['größe', ''],
    label: ['true', 'false'],
  });
});

it.each([
  ['pandas-index', 'index', [900, 893, 886]],
  ['pandas-named-index', 'depth', [0.5, 0.625, 0.75]],
  ['pandas-range', 'index', [10, 12, 14]],
])(
  "keeps pandas' index as a key, and neither as input nor target: %s",
  async (file, name, keys) => {
    const table = await read(bytesOf(file));
    expect(cellsOf(table)[name]).toEqual(keys);
    expect(selectData(table)).toMatchObject({ columns: ['a'], target: 'label' });
  },
);

it('keeps bytes that are no text apart, and the digits of long decimals', async () => {
  const { columns, preview } = await read(bytesOf('rare-types'));
  const cells = columns.map(({ name }, at) => [name, preview.map((row) => row[at])]);
  expect(Object.fromEntries(cells)).toMatchObject({
    hash: ['0xff01', '0xfe01', 'text'],
    wide: ['12345678901234567891', '12345678901234567892', '-5'],
    narrow: ['900719925474099301', '-7', ''],
  });
});

it("makes no keys of pandas' range when it is that of other rows", async () => {
  const table = await read(bytesOf('pandas-stale-range'));
  expect(cellsOf(table)).toEqual({ a: [0.5, 0.25], label: [1, 0] });
});

it('refuses a file without rows, one with too many, and a cut one', async () => {
  await expect(read(bytesOf('no-rows'))).rejects.toThrow('f has no rows');
  await expect(read(bytesOf('too-many-rows'))).rejects.toThrow('more than 16,000,000 rows');
  const bytes = bytesOf('snappy');
  const property = fc.asyncProperty(
    fc.integer({ min: 5, max: bytes.length - 1 }),
    async (length) => {
      await expect(read(bytes.subarray(0, length))).rejects.toThrow(InputError);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

it('does not take a header that starts with PAR1 for Parquet', async () => {
  expect(cellsOf(await read('PAR1\tPAR2\n1\t2\n'))).toEqual({ PAR1: [1], PAR2: [2] });
});

it('reads what pandas and pyarrow write at the edges of the format', async () => {
  expect((await read(bytesOf('attrs-nan'))).preview[0]).toEqual([
    '0.5118216247002567',
    '0.641328169139375',
    '0',
  ]);
  const { columns, rows } = await read(bytesOf('pandas-lz4-emptycol'));
  expect([rows, columns.map(({ kind }) => kind)]).toEqual([
    40,
    ['number', 'number', 'empty', 'number'],
  ]);
  expect(cellsOf(await read(bytesOf('pa-json')))['j.a'].slice(0, 3)).toEqual(['NaN', 1, 'NaN']);
});

it("gives each place of Spark's vectors a column, in Parquet and in JSON", async () => {
  const rows = [
    { features: { type: 0, size: 3, indices: [2], values: [0.9] }, label: 0 },
    { features: { type: 1, values: [0.1, 0.2, 0.3] }, label: 0 },
  ];
  for (const content of [bytesOf('spark-vector'), JSON.stringify(rows)]) {
    const { columns, data } = selectData(await read(content));
    expect(columns).toEqual([1, 2, 3].map((place) => `features.values.${place}`));
    expect([...data.subarray(0, 6)]).toEqual([0, 0, 0.9, 0.1, 0.2, 0.3]);
  }
  expect(selectData(await read(JSON.stringify([rows[1]]))).columns).toHaveLength(3);
  rows[0].features.indices = [3];
  await expect(read(JSON.stringify(rows))).rejects.toThrow(
    'record 1: the vector "features" has a value outside',
  );
});

describe('durations', () => {
  it('have their unit, also within structs, lists and maps', async () => {
    const { columns } = await read(bytesOf('durations'));
    expect(columns.map(({ name, unit }) => `${name} ${unit ?? '-'}`).join()).toBe(
      's s,ms ms,plain -,job.tries -,job.wait us,laps.1 ns,laps.2 ns,by.db s',
    );
  });

  it('score alike in any unit, and with a notice where one side has none', async () => {
    const [nano, micro] = await Promise.all(
      ['wait-ns', 'wait-us'].map((name) => read(bytesOf(name))),
    );
    const search = { backend: 'reference', population: 16, generations: 2, seed: 1 };
    const { model } = await train({ ...selectData(nano, { auto: true }), ...search });
    const notices = [];
    const scoresOf = async (subject, table) =>
      (await predictTable(subject, table, { onNotice: (text) => notices.push(text) })).scores;
    const scores = await scoresOf(model, nano);
    expect([await scoresOf(model, micro), notices]).toEqual([scores, []]);

    const stored = modelFromJson({ ...model.toJSON(), version: 2, reading: undefined });
    expect(await scoresOf(stored, nano)).toEqual(scores);
    await scoresOf(model, await read('wait,b\n5,0.5\n'));
    expect(notices).toEqual([
      expect.stringContaining('The model does not know the unit'),
      expect.stringContaining('was read as nanoseconds'),
    ]);
  });
});
