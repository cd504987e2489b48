import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { cellsOf, read } from '../support/tables.js';

/** A workbook of these sheets, each a list of rows of XML. Style 1 has the given format. */
function workbook(sheets, { format = 'General', properties = '', strings = '' } = {}) {
  const each = (write) => sheets.map(write).join('');
  const id = typeof format === 'number' ? format : 164;
  const parts = {
    'xl/workbook.xml': `<x:workbook><x:workbookPr ${properties}/><x:sheets>${each(
      ({ name = 'Data', state = 'visible' }, at) =>
        `<x:sheet name="${name}" state="${state}" r:id="r${at}"/>`,
    )}</x:sheets></x:workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(
      (_, at) => `<Relationship Id="r${at}" Type="a/worksheet" Target="/xl/${at}.xml"/>`,
    )}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${format}"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="${id}"/></cellXfs></styleSheet>`,
  };
  sheets.forEach(({ rows }, at) => {
    const data = rows.map((row) => (row.startsWith('<row') ? row : `<row>${row}</row>`)).join('');
    parts[`xl/${at}.xml`] = `<worksheet><sheetData>${data}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([at, xml]) => [at, strToU8(xml)])));
}

const text = (content) => `<c t="inlineStr"><is><t>${content}</t></is></c>`;
const number = (value, attributes = '') => `<c ${attributes}><v>${value}</v></c>`;
const header = text('a') + text('y');

it.each([
  [14, 45292, '2024-01-01'],
  [22, 45292.75, '2024-01-01T18:00:00'],
  [31, 45292, '2024-01-01'],
  [20, 0.5, '12:00:00'],
  [32, 0.5, '12:00:00'],
  [46, 1.5, '36:00:00'],
  ['[h]:mm', -0.0625, '-01:30:00'],
  ['[mm]:ss.0', 10 + 0.5 / 86400, '240:00:00.500'],
  ['yyyymmdd', 45292, '2024-01-01'],
  ['[$-F800]dddd\\,\\ mmmm\\ dd', 45292, '2024-01-01'],
  ['yyyy&quot;年&quot;m&quot;月&quot;;@', 45292, '2024-01-01'],
  ['mmm', 1, '1900-01-01'],
  ['dd.mm.yy hh:mm:ss.000', 45292 + 0.25 / 86400, '2024-01-01T00:00:00.250'],
  ['0.0&quot; days&quot;', 3.5, 3.5],
  ['0.0 ms', 3.5, 3.5],
  ['[Red]General', 3.5, 3.5],
  ['0.00E+00', 3.5, 3.5],
  [10, 0.5, 0.5],
])('a cell of the format %s and the value %d is %j', async (format, value, cell) => {
  const rows = [header, number(value, 's="1"') + number(1)];
  expect(cellsOf(await read(workbook([{ rows }], { format })))).toEqual({ a: [cell], y: [1] });
});

it.each([
  ['1', '2024-01-01'],
  ['true', '2024-01-01'],
  ['false', '2019-12-31'],
])('follows date1904="%s"', async (flag, day) => {
  const rows = [header, number(43830, 's="1"') + number(1)];
  const bytes = workbook([{ rows }], { format: 14, properties: `date1904="${flag}"` });
  expect(cellsOf(await read(bytes)).a).toEqual([day]);
});

it('unescapes the text that a formula gave', async () => {
  const rows = [header, number('one_x0009_two', 't="str"') + number(1)];
  expect(cellsOf(await read(workbook([{ rows }]))).a).toEqual(['one\ttwo']);
});

it('passes over hidden sheets, unless one is named or all are hidden', async () => {
  const sheet = (name, state, a) => ({ name, state, rows: [header, number(a) + number(1)] });
  const sheets = [sheet('Old', 'veryHidden', 5), sheet('R&amp;D', 'visible', 7)];
  expect(cellsOf(await read(workbook(sheets))).a).toEqual([7]);
  expect(cellsOf(await read(workbook(sheets), { sheet: 'old' })).a).toEqual([5]);
  const { notices } = await read(workbook([sheets[0], { rows: [] }]));
  expect(notices).toEqual([expect.stringContaining('Read the hidden sheet "Old"')]);
});

it('keeps a row of errors, and tells of an empty row and of a hidden one', async () => {
  const error = number('#N/A', 't="e"');
  const full = number(0.5) + number(1);
  const rows = [header, full, error + error, '', `<row hidden="1">${full}</row>`];
  const table = await read(workbook([{ rows }]));
  expect([...table.places]).toEqual([2, 3, 5]);
  expect(table.notices).toEqual([
    'Read row 5 of f too, which the sheet hides.',
    'Skipped row 4 of f, where every cell is empty.',
  ]);
});

it('joins runs of text, and places cells with and without a reference', async () => {
  const strings = '<si><r><t>a&amp;</t></r><r><t>&#x1F600;_x0021_</t></r><rPh><t>x</t></rPh></si>';
  const rows = [
    number(0, 't="s"') + text('b') + text('y'),
    number(2, 'r="B2"') + number(1),
    `<c><f>1/2</f><v>0.5</v></c><c/>${number(0)}`,
  ];
  expect(cellsOf(await read(workbook([{ rows }], { strings })))).toEqual({
    'a&😀!': ['', 0.5],
    b: [2, ''],
    y: [1, 0],
  });
});
