import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError, selectData } from 'wowa-gpu';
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
