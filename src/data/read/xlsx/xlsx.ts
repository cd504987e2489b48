import { InputError, messageOf, quote, quoteAll } from '../../../support/errors.js';
import { LIMITS } from '../../../support/limits.js';
import { option, phrase } from '../../../support/phrases.js';
import { findName } from '../../table/names.js';
import type { Table } from '../../table/table.js';
import { TableBuilder } from '../builder.js';
import type { ReadSettings } from '../settings.js';
import { Tally } from '../tally.js';
import { Archive } from './archive.js';
import { readRows } from './sheet.js';
import { openWorkbook, type Worksheet, type Workbook } from './workbook.js';

export function readXlsx(bytes: Uint8Array, settings: ReadSettings): Table {
  const { name } = settings;
  const builder = new TableBuilder(settings, 'row');
  try {
    const workbook = openWorkbook(new Archive(bytes, name));
    readSheet(workbook, chooseSheet(workbook, settings), builder, settings);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is damaged, or is a ZIP file but no xlsx workbook: ${messageOf(error)}`,
    );
  }
  return builder.finish();
}

function readSheet(
  workbook: Workbook,
  sheet: Worksheet,
  builder: TableBuilder,
  { name, notices }: ReadSettings,
): void {
  const hiddenRows = new Tally();
  let columns = 0;
  readRows(workbook, sheet, (cells, place, hidden) => {
    columns = Math.max(columns, cells.length);
    if (place * columns > LIMITS.sheetCells) {
      throw new InputError(
        `${name} has a sheet that reaches row ${place} and column ${columns}, which is too large. ` +
          'Delete any stray cells, or save the table as CSV.',
      );
    }
    if (hidden) hiddenRows.add(place);
    builder.add({ cells, place });
  });
  if (hiddenRows.count > 0) {
    notices.push(`Read ${hiddenRows.describe('row')} of ${name} too, which the sheet hides.`);
  }
}

/** The named sheet, or the first in sight that holds a table and not just a cover or some notes. */
function chooseSheet(workbook: Workbook, { name, sheet, notices }: ReadSettings): Worksheet {
  const { sheets } = workbook;
  if (sheets.length === 0) throw new InputError(`${name} has no sheet of cells.`);
  const names = sheets.map((each) => each.name);
  if (sheet !== undefined) return sheets[findName(names, sheet, name, 'sheet')];
  if (sheets.length === 1) return sheets[0];

  const filled = sheets.map((each) => measure(workbook, each)).filter(({ rows }) => rows > 0);
  const visible = filled.filter((each) => !each.hidden);
  const candidates = visible.length > 0 ? visible : filled;
  const most = Math.max(...candidates.map(({ numbers }) => numbers));
  const chosen = candidates.find(({ numbers }) => numbers >= most / 10) ?? sheets[0];
  const others = filled.filter((each) => each !== chosen).map((each) => each.name);
  if (others.length > 0 || chosen.hidden) {
    notices.push(
      phrase`Read the ${chosen.hidden ? 'hidden ' : ''}sheet ${quote(chosen.name)} of
          ${name}${others.length > 0 ? `, and not ${quoteAll(others)}` : ''}. To choose, use ${option('sheet')}.`,
    );
  }
  return chosen;
}

function measure(
  workbook: Workbook,
  sheet: Worksheet,
): Worksheet & { rows: number; numbers: number } {
  let rows = 0;
  let numbers = 0;
  readRows(workbook, sheet, (cells) => {
    rows++;
    for (const cell of cells) if (typeof cell === 'number') numbers++;
  });
  return { ...sheet, rows, numbers };
}
