import { strFromU8, unzipSync } from 'fflate';
import readWorkbook, { type Sheet } from 'read-excel-file/universal';
import { InputError, messageOf, quote, quoteAll } from '../../support/errors.js';
import { findName } from '../table/names.js';
import type { Table } from '../table/table.js';
import { type ReadSettings, TableBuilder } from './builder.js';
import type { Cell } from './cells.js';
import { checkWholeSize } from './source.js';

/** The library fills a sheet out to its last cell, so one stray cell far away can cost gigabytes. */
const MOST_SHEET_CELLS = 50_000_000;

export async function readXlsx(
  bytes: Uint8Array<ArrayBuffer>,
  settings: ReadSettings,
): Promise<Table> {
  const { data } = chooseSheet(await openWorkbook(bytes, settings.name), settings);
  const builder = new TableBuilder(settings, 'row');
  data.forEach((cells, row) => builder.add(cells.map(toCell), row + 1));
  return builder.finish();
}

async function openWorkbook(bytes: Uint8Array<ArrayBuffer>, name: string): Promise<Sheet[]> {
  try {
    checkExtent(bytes, name);
    return await readWorkbook(bytes.buffer);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is damaged, or is a ZIP file but no xlsx workbook: ${messageOf(error)}`,
    );
  }
}

function checkExtent(bytes: Uint8Array, name: string): void {
  let unpacked = 0;
  const sheets = unzipSync(bytes, {
    filter(file) {
      checkWholeSize((unpacked += file.originalSize), name);
      return /worksheets\/[^/]+\.xml$/.test(file.name);
    },
  });
  for (const sheet of Object.values(sheets)) {
    let rows = 0;
    let columns = 0;
    const filledCells = /<(?:\w+:)?c\s[^<>]*?\br="([A-Z]+)(\d+)"[^<>/]*>/g;
    for (const [, letters, row] of strFromU8(sheet).matchAll(filledCells)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(columns, columnNumber(letters));
    }
    if (rows * columns <= MOST_SHEET_CELLS) continue;
    throw new InputError(
      `${name} has a sheet that reaches row ${rows} and column ${columns}, which is too large. ` +
        'Delete any stray cells, or save the table as CSV.',
    );
  }
}

function columnNumber(letters: string): number {
  let number = 0;
  for (let at = 0; at < letters.length; at++) number = 26 * number + letters.charCodeAt(at) - 64;
  return number;
}

/** The named sheet, or the first that holds a table and not just a cover or some notes. */
function chooseSheet(sheets: Sheet[], { name, sheet, notices }: ReadSettings): Sheet {
  const names = sheets.map((each) => each.sheet);
  if (sheet !== undefined) return sheets[findName(names, sheet, name, 'sheet')];
  if (sheets.length === 0) throw new InputError(`${name} has no sheets.`);
  const sizes = sheets.map(({ data }) =>
    data.reduce(
      (total, cells) => total + cells.filter((cell) => typeof cell === 'number').length,
      0,
    ),
  );
  const chosen = sheets[sizes.findIndex((size) => size >= Math.max(...sizes) / 10)];
  const others = sheets.filter((each) => each !== chosen && each.data.length > 0);
  if (others.length > 0) {
    notices.push(
      `Read the sheet ${quote(chosen.sheet)} of ${name}, and not ` +
        `${quoteAll(others.map((each) => each.sheet))}. To choose, use the option "sheet".`,
    );
  }
  return chosen;
}

function toCell(cell: unknown): Cell {
  if (cell instanceof Date) return cell.toJSON()?.replace(/(T00:00:00)?\.000Z$/, '') ?? '';
  if (typeof cell === 'number' && Number.isFinite(cell)) return cell;
  return cell === null ? '' : String(cell as string | boolean);
}
