import { formatCount, InputError, quote } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { notice } from '../../support/notices.js';
import { option, type Phrase, phrase, setting } from '../../support/phrases.js';
import { firstInfinity } from './infinities.js';
import { asWritten } from './markers.js';
import { findName, matchName, positionsOf } from './names.js';
import { isMissing, isNearNumber, parseNumber, shownMark } from '../read/cells.js';
import { cellText, type Column, placeOf, type Table } from './table.js';

const TILE_ROWS = 256;

/** The column with this name, or else with this number, counted from 1. */
export function findColumn(table: Table, wanted: string): Column {
  const names = table.columns.map(({ name }) => name);
  const found = positionsOf(names, wanted);
  return table.columns[found.length === 1 ? found[0] : findName(names, wanted, table.name)];
}

/** The same, but a name that several columns share gives them all. */
export function findColumns(table: Table, wanted: string): Column[] {
  const named = columnsNamed(table, wanted);
  return named.length > 0 ? named : [findColumn(table, wanted)];
}

/** The columns of this name: none, one, or several that it cannot tell apart. */
export function columnsNamed({ columns }: Table, wanted: string): Column[] {
  const names = columns.map(({ name }) => name);
  return matchName(names, wanted).map((position) => columns[position]);
}

export function withoutColumns(table: Table, left: readonly Column[]): Table {
  return { ...table, columns: table.columns.filter((column) => !left.includes(column)) };
}

/** The first row whose cell is neither a number nor missing, or -1. */
export function firstText({ values, texts }: Column): number {
  return texts.findIndex(
    (text, row) => text !== undefined && Number.isNaN(values[row]) && !isMissing(text),
  );
}

export function checkNumbers(table: Table, column: Column, advice: Phrase = []): void {
  const row = firstText(column);
  if (row < 0) return;
  const text = cellText(column, row);
  throw badCell(table, column, row, phrase`${quote(text)} ${whyNoNumber(text)}${advice}`);
}

function whyNoNumber(text: string): string | Phrase {
  if (shownMark(text) === ',') {
    return phrase`has a comma, where the other numbers have a decimal point. If it is one number,
      mend the cell, or set ${option('decimal')} to comma.`;
  }
  if (!isNearNumber(text) || Number.isNaN(parseNumber(text, ','))) return 'is not a finite number.';
  return phrase`could be ${parseNumber(text, ',')} or ${parseNumber(text, '.')}. Set ${option('decimal')} to comma or point.`;
}

export function checkFinite(table: Table, column: Column, wayOn?: string | Phrase): void {
  const row = firstInfinity(column);
  if (row < 0) return;
  const text = cellText(column, row);
  const ways = wayOn ? phrase` ${wayOn} To count it as missing, ${setting({ na: [text] })}.` : '';
  throw badCell(table, column, row, phrase`${quote(text)} is not a finite number.${ways}`);
}

export function badCell(
  table: Table,
  column: Column,
  row: number,
  fault: string | Phrase,
): InputError {
  const text = phrase`${placeOf(table, column, row)}: ${fault}`;
  return new InputError(notice('bad-input', text, column.name));
}

/** Refuses the first missing cell in the file, and says what else can be done. */
export function checkComplete(table: Table, columns: readonly Column[]): void {
  const firsts = columns.map(({ values }) => firstGap(values));
  const row = Math.min(...firsts);
  if (row >= table.rows) return;
  const column = columns[firsts.indexOf(row)];
  const fault = phrase`the value is missing (${whyMissing(column, row)}). To go on, set
    ${option('missing')} to drop, zero or mean.`;
  throw badCell(table, column, row, fault);
}

export function whyMissing(column: Column, row: number): string {
  if (column.origin?.places[row] === 0) return 'the file has no such row';
  const text = cellText(asWritten(column), row);
  return text ? quote(text) : 'the cell is empty';
}

function firstGap(values: Float64Array): number {
  // `includes` is native, so a complete column costs next to nothing in a cold process.
  return values.includes(NaN) ? values.findIndex(Number.isNaN) : values.length;
}

/** With `wayOn`, an infinity is an error that ends in that advice. */
export function checkInputs(
  table: Table,
  inputs: readonly Column[],
  wayOn?: string | Phrase,
): void {
  const width = inputs.length;
  if (width > LIMITS.inputs) {
    throw new InputError(
      phrase`${table.name} has ${formatCount(width)} inputs; the limit is ${LIMITS.inputs}.
        Choose some with ${option('columns')}.`,
    );
  }
  for (const column of inputs) {
    if (wayOn !== undefined) checkFinite(table, column, wayOn);
    checkNumbers(table, column);
  }
}

/** The columns as rows, one after another, with NaN for a missing cell. */
export function asRows(columns: readonly Float64Array[]): Float64Array {
  const width = columns.length;
  const rows = columns[0].length;
  const data = new Float64Array(rows * width);
  // In tiles that stay in the cache while each column is written into them.
  for (let first = 0; first < rows; first += TILE_ROWS) {
    const end = Math.min(first + TILE_ROWS, rows);
    for (let input = 0; input < width; input++) {
      const values = columns[input];
      for (let row = first; row < end; row++) data[row * width + input] = values[row];
    }
  }
  return data;
}
