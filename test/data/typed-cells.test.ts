import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { modelFromJson, predictionsToCsv, predictTable, selectData } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { cellsOf, read } from '../support/tables.js';

const fixture = (name) => read(readFileSync(`test/fixtures/guesses/${name}`));
const model = modelFromJson(
  JSON.parse(readFileSync('test/fixtures/tables/ordinary/model-ab.json', 'utf8')),
);
const printed = async (table) =>
  Papa.parse([...predictionsToCsv(await predictTable(model, table))].join('').trim()).data;

describe('a carried cell', () => {
  it('comes out as it was typed', async () => {
    const [, first] = await printed(await fixture('carried.csv'));
    expect(first.slice(0, 4)).toEqual(['r1', '+4420794', '1.10', '5%']);
  });

  it.each([
    [
      ',',
      [
        '1.10',
        '12e3',
        '1E5',
        '-0',
        '0.0000001',
        '1e-07',
        '+5',
        '-2.5%',
        '.5',
        '1,234.50',
        '007',
        '10',
        '0.25',
      ],
    ],
    [';', ['1,10', '0,5', '-0,25', '1.234,5', '12 %', '3']],
  ])('does so anywhere in a long file with %j between its cells', async (delimiter, forms) => {
    const random = randomStream(1, 'typed');
    const cells = Array.from({ length: 3000 }, () => forms[Math.floor(random() * forms.length)]);
    // A quoted cell sends the rest of its piece of the file down the slower path.
    for (const text of [cells.filter((cell) => !cell.includes(delimiter)), cells]) {
      const data = text.map((cell) => [cell, 1, 2]);
      const table = await read(Papa.unparse({ fields: ['note', 'a', 'b'], data }, { delimiter }));
      expect((await printed(table)).slice(1).map(([note]) => note)).toEqual(text);
    }
  });
});

describe('a comma among decimal points', () => {
  it('is an error', async () => {
    const table = await fixture('comma-list.tsv');
    expect(() => selectData(table)).toThrow('line 3, column "vendor": "1,1" has a comma');
  });

  it.each([
    ['far down', `${'0.5\t0.5\n'.repeat(300)}0,5\t0.5\n`],
    ['among whole numbers', '1\t0.5\n2\t0.5\n1,2\t0.5\n3\t0.5\n1\t0.5\n'],
    ['in a short file', '0.5\t1\n1,1\t2\n'],
  ])('is an error %s', async (_, rows) => {
    await expect(printed(await read(`a\tb\n${rows}`))).rejects.toThrow('has a comma');
  });

  it('is a decimal comma in a column of its own, or by option', async () => {
    expect(cellsOf(await read('a\tb\n0,5\t0.5\n1,5\t2.5\n')).a).toEqual([0.5, 1.5]);
    expect(cellsOf(await read('a\tb\n0.5\t1\n1,5\t2\n', { decimal: 'comma' })).a).toEqual([
      0.5, 1.5,
    ]);
  });
});

describe('a last row with the name of a summary', () => {
  it('is data if its numbers are none', async () => {
    const { rows, notices } = await fixture('somme.csv');
    expect([rows, notices]).toEqual([4, [expect.stringContaining('Read line 5 of f as data')]]);
  });

  const firms = 'firm,a,b\nBP,0.21,40\nEni,0.34,10\nShell,0.52,70\n';
  it.each([
    ['Total,0.61,110\n', 4],
    ['Total,0.4,900\n', 4],
    ['Mean,0.9,40\n', 4],
    ['Max,0.1,5\nMin,0.6,50\n', 5],
    ['Somme,0.1,5\nTotal,1.17,125\n', 4],
    ['Total,1.07,120\n', 3],
    ['Total,0.36,120\n', 3],
    ['Median,0.34,40\n', 3],
    ['Total,,\n', 3],
  ])('%j leaves %d rows', async (end, rows) => {
    expect((await read(firms + end)).rows).toBe(rows);
  });
});
