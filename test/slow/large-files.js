// Reads one made-up file at or past a limit, and prints its number of rows or its error.
import { readFileSync } from 'node:fs';
import { Zip, ZipPassThrough } from 'fflate';
import { readTable } from 'wowa-gpu';

const MOST_ROWS = 16_000_000;
const NEARLY_400_MB = 399e6;
const SCORE = '0.12345678901234568';

/** A start, a row that comes `count` times, and an end. No file is written. */
async function* repeated(start, row, count, end = '') {
  yield Buffer.from(start);
  const piece = Buffer.from(row.repeat(1000));
  for (; count >= 1000; count -= 1000) yield piece;
  yield Buffer.from(row.repeat(count) + end);
}

const filling = (row) => Math.floor(NEARLY_400_MB / row.length);
const nine = (cell) => Array.from({ length: 9 }, (_, at) => cell(at));

async function* workbook(sheet) {
  const pieces = [];
  const zip = new Zip((_, piece) => pieces.push(piece));
  const add = async (path, content) => {
    const file = new ZipPassThrough(path);
    zip.add(file);
    for await (const piece of content) file.push(Buffer.from(piece));
    file.push(new Uint8Array(), true);
  };
  await add('xl/workbook.xml', ['<workbook><sheet name="a" r:id="a"/></workbook>']);
  await add('xl/_rels/workbook.xml.rels', [
    '<Relationship Id="a" Type="worksheet" Target="a.xml"/>',
  ]);
  await add('xl/a.xml', sheet);
  zip.end();
  yield* pieces;
}

const record = `{${nine((at) => `"score_${at}":${SCORE}`).join()}}`;
const phpRow = `i:0;a:9:{${nine((at) => `s:7:"score_${at}";d:${SCORE};`).join('')}}`;
const sheetRow = `<row>${nine(() => `<c s="0" t="n"><v>${SCORE}</v></c>`).join('')}</row>`;

const files = {
  csv: () => repeated('a,y\n', '1,no\n', MOST_ROWS),
  'csv, a row more': () => repeated('a\n', '1\n', MOST_ROWS + 1),
  json: () => repeated('[', `${record},`, filling(`${record},`), `${record}]`),
  'json, a row more': () => repeated('[', '1,', MOST_ROWS, '1]'),
  'json, too large': () => repeated('[', `${record},`, Infinity),
  'json lines': () => repeated('', `${record}\n`, filling(`${record}\n`)),
  php: () => repeated(`a:${filling(phpRow)}:{`, phpRow, filling(phpRow), '}'),
  xlsx: () => workbook(repeated('<sheetData>', sheetRow, filling(sheetRow), '</sheetData>')),
  parquet: () => readFileSync('test/fixtures/tables/parquet/most-rows.parquet'),
  async *'csv, endless text'() {
    const note = 'x'.repeat(10_000);
    for (let row = 0; ; row++) yield Buffer.from(`${note}${row},1\n`);
  },
};

const outcome = readTable(files[process.argv[2]]()).then(({ rows }) => `${rows} rows`, String);
console.log(await outcome);
