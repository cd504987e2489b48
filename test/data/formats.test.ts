import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError, selectData } from 'wowa-gpu';
import { unserialize } from '../../src/data/read/documents/php.js';
import { cellsOf, read } from '../support/tables.js';

describe('JSON', () => {
  const records = [
    { a: 0.5, b: 2, y: 1 },
    { a: 0.25, b: 3, y: 0 },
  ];
  const rows = records.map(Object.values);

  it.each(
    Object.entries({
      records,
      'records with their keys in another order': [records[0], { y: 0, b: 3, a: 0.25 }],
      'records within an object': { source: 'scan', results: records },
      'rows under a header': [['a', 'b', 'y'], ...rows],
      'columns as lists': { a: [0.5, 0.25], b: [2, 3], y: [true, false] },
      "pandas' default": { a: { 0: 0.5, 1: 0.25 }, b: { 0: '2', 1: '3' }, y: { 0: 1, 1: 0 } },
      "pandas' split": { columns: ['a', 'b', 'y'], index: [0, 1], data: rows },
    }),
  )('reads %s', async (_, value) => {
    for (const indent of [0, 2]) {
      const table = await read(JSON.stringify(value, null, indent));
      expect(cellsOf(table)).toEqual({ a: [0.5, 0.25], b: [2, 3], y: [1, 0] });
    }
  });

  it('reads the options of train, nested fields, and rows under their names', async () => {
    const cells = async (value) => cellsOf(await read(JSON.stringify(value)));
    expect(await cells({ data: [[0.5], [2]], expected: [1, 0] })).toEqual({
      x1: [0.5, 2],
      x2: [1, 0],
    });
    expect(await cells([{ s: { a: 1, b: [2, 3] } }])).toEqual({
      's.a': [1],
      's.b.1': [2],
      's.b.2': [3],
    });
    expect(await cells({ f: { a: 1 }, g: { a: 2 } })).toEqual({ key: ['f', 'g'], a: [1, 2] });
  });

  it('reads JSON Lines, with NaN and absent keys as missing, and long identifiers whole', async () => {
    const table = await read(
      '{"id":12345678901234567891,"a":NaN,"y":1}\r\n\r\n{"id":2,"a":1,"b":2,"y":0}\n',
    );
    expect(table.columns.map(({ name }) => name)).toEqual(['id', 'a', 'b', 'y']);
    expect(table.preview).toEqual([
      ['12345678901234567891', 'NaN', '', '1'],
      ['2', '1', '2', '0'],
    ]);
    expect([...table.places]).toEqual([1, 3]);
  });

  it.each([
    ['[]', 'f is empty'],
    ['{"a":1}\n{"a":2\n', 'f, line 2 is damaged'],
    ['[\n{"a": 1},\n{"a": 2},\n{"a": three}\n]', 'f, line 4 is damaged'],
    ['[{"a":1},\n]', 'f, line 2 is damaged'],
    ['[{"a":1},[2]]', 'record 2 is not an object'],
    ['[[1,2],[3]]', 'record 2 has 1 cell'],
    ['[[1,0],[null,null],[2,1]]', 'record 2, column "x1": the value is missing'],
    ['{"a":[1,2],"y":[1]}', '"y" has 1 values, but "a" has 2'],
    ['{"train":[[1,0]],"test":[[2,1]]}', 'more than one list of rows'],
    ['['.repeat(100_000), 'nested more than 64 levels'],
  ])('refuses a bad file, %#', async (text, message) => {
    await expect(read(text).then(selectData)).rejects.toThrow(message);
  });

  it('answers any value with a table or an InputError', async () => {
    const property = fc.asyncProperty(fc.jsonValue({ maxDepth: 4 }), async (value) => {
      const outcome = await read(JSON.stringify(value), { name: 'f.json' }).catch((error) => error);
      expect(outcome instanceof InputError || outcome.rows > 0, outcome.stack).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('xlsx', () => {
  const workbook = readFileSync('test/fixtures/tables/workbook.xlsx');

  it('finds the table behind a cover sheet and below a title', async () => {
    const table = await read(workbook);
    expect(cellsOf(table)).toEqual({
      file: ['a.php', 'b.php', 'ç.php'],
      entropy: [0.25, 0.75, 1],
      size: [0.5, 0.125, -2],
      seen: ['2024-03-01', '2024-03-02', '2024-03-03'],
      bad: [1, 0, 1],
    });
    expect([...table.places]).toEqual([4, 5, 7]);
    expect(table.notices[0]).toContain('Read the sheet "Scores" of f, and not "Cover" and "Older"');
  });

  it('takes a sheet by name, and names the row of a bad cell', async () => {
    await expect(read(workbook, { sheet: 'older' }).then(selectData)).rejects.toThrow(
      'f, row 3, column "a": "n.a."',
    );
    await expect(read(workbook, { sheet: 'Newer' })).rejects.toThrow('f has no sheet "Newer"');
  });

  it('refuses a cut file, another ZIP file, and a sheet with a cell in its far corner', async () => {
    await expect(read(workbook.subarray(0, 3000))).rejects.toThrow('f is damaged');
    await expect(read(zipSync({ 'a.txt': strToU8('a') }))).rejects.toThrow('no xlsx workbook');
    const parts = unzipSync(workbook);
    const sheet = 'xl/worksheets/sheet1.xml';
    const stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    parts[sheet] = strToU8(strFromU8(parts[sheet]).replace('</sheetData>', stray));
    await expect(read(zipSync(parts))).rejects.toThrow('row 1048576 and column 16384');
  });
});

describe("PHP's serialize form", () => {
  const parse = (text) => unserialize(Buffer.from(text), 'f');

  function serialize(value) {
    if (value === null) return 'N;';
    if (typeof value === 'boolean') return `b:${Number(value)};`;
    if (typeof value === 'number') return `${Number.isSafeInteger(value) ? 'i' : 'd'}:${value};`;
    if (typeof value === 'string') return `s:${Buffer.byteLength(value)}:"${value}";`;
    const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
    return `a:${entries.length}:{${entries.flatMap((entry) => entry.map(serialize)).join('')}}`;
  }

  const text = fc.string({ unit: fc.constantFrom(...Array.from('a";:{}\0é😀')) });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        fc.constant(null),
        fc.boolean(),
        text,
        fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
      ),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(text, tie('value'), { minKeys: 1, maxKeys: 4, noNullPrototype: true }),
    ),
  }));

  it('reads rows that PHP wrote', async () => {
    const table = await read(readFileSync('test/fixtures/tables/rows.ser'));
    expect(table.preview).toEqual([
      ['0.25', '0', '1e-7'],
      ['1', '-0.5', '0.75'],
      ['true', '0.1', '3'],
    ]);
  });

  it('orders a list by its keys, and takes names from other keys', async () => {
    expect(parse('a:2:{i:5;d:-INF;i:2;d:NAN;}')).toEqual([NaN, -Infinity]);
    expect(cellsOf(await read(serialize([{ a: 0.5, y: 1 }])))).toEqual({ a: [0.5], y: [1] });
    expect(cellsOf(await read(serialize({ 'a.php': [0.5], 'b.php': [2] })))).toEqual({
      x1: ['a.php', 'b.php'],
      x2: [0.5, 2],
    });
  });

  it('makes plain data of an object, whatever it is called', () => {
    const object = parse('O:8:"Function":1:{s:9:"__proto__";a:1:{s:3:"bad";b:1;}}');
    expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
    expect(Object.entries(object)).toEqual([['__proto__', { bad: true }]]);
  });

  it.each([
    ['a:1:{i:0;'.repeat(100_000), 'nested more than 64 levels'],
    ['a:99999999999:{i:0;i:1;', 'ends too soon'],
    ['a:1:{i:0;s:99999999999:"a";}', 'ends too soon'],
    ['a:1:{i:0;d:0x1;}', 'f, byte 12 is damaged'],
    ['a:2:{i:0;i:1;i:1;R:2;}', 'f, byte 18 holds a reference'],
    ['a:1:{i:0;C:1:"A":0:{}}', 'custom object'],
    ['a:0:{}a:0:{}', 'the end of the file'],
  ])('refuses a bad file, %#', (content, message) => {
    expect(() => parse(content)).toThrow(message);
  });

  it('reads back any value, and refuses every part of one', () => {
    const property = fc.property(value, fc.nat(), (original, cut) => {
      const bytes = Buffer.from(serialize(original));
      expect(unserialize(bytes, 'f')).toEqual(original);
      expect(() => unserialize(bytes.subarray(0, cut % bytes.length), 'f')).toThrow(InputError);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('answers a changed byte with a table or an InputError', async () => {
    const property = fc.asyncProperty(value, fc.nat(), fc.nat(255), async (original, at, byte) => {
      const bytes = Buffer.from(serialize([original]));
      const outcome = await read(bytes.with(at % bytes.length, byte)).catch((error) => error);
      expect(outcome instanceof InputError || outcome.rows > 0, outcome.stack).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
