// Moves a file's cells to the rows of a joined table.
import { asTyped } from '../read/spellings.js';
import { type Column, type Joined, previewOf, type Table } from '../table/table.js';
import type { Key } from './ids.js';

/** For each row of a file, its row in the joined table, or -1. */
export type Destinations = Int32Array;

const NO_ROW = 2 ** 32 - 1;

/** Gives the file's columns with a cell for each row of `key`, which is missing where the file has none. */
export function placer(
  { name: file, unit, places: own }: Table,
  to: Destinations,
  key: readonly Column[],
  rows: number,
): (column: Column) => Column {
  const places = new Uint32Array(rows);
  to.forEach((row, from) => row >= 0 && (places[row] = own[from]));
  const stays = to.length === rows && to.every((row, from) => row === from);
  return (column) => ({
    ...(stays ? column : moved(column, to, rows)),
    origin: { file, unit, places, key, column: column.name },
  });
}

function moved(column: Column, to: Destinations, rows: number): Column {
  const values = new Float64Array(rows).fill(NaN);
  for (let from = 0; from < to.length; from++) {
    if (to[from] >= 0) values[to[from]] = column.values[from];
  }
  // Filled first, since an array that is written out of order becomes a hash table.
  const texts = column.texts.length === 0 ? [] : Array.from<string | undefined>({ length: rows });
  column.texts.forEach((text, from) => to[from] >= 0 && (texts[to[from]] = text));
  const decimals = new Uint8Array(column.spelled ? rows : 0);
  column.spelled?.decimals.forEach((count, from) => to[from] >= 0 && (decimals[to[from]] = count));
  const spelled = column.spelled && {
    ...column.spelled,
    decimals,
    rows: column.spelled.rows.map((from) => (to[from] >= 0 ? to[from] : NO_ROW)),
  };
  return { ...column, values, texts, ...(spelled && { spelled }) };
}

export function joinedTable(
  name: string,
  columns: readonly Column[],
  ranking?: Joined['ranking'],
): Table {
  const rows = columns[0].values.length;
  const key = columns.filter(({ isKey }) => isKey).map((column) => column.name);
  const places = new Uint32Array(rows).map((_, row) => row + 1);
  const preview = previewOf(columns, rows);
  const joined = { key, ...(ranking && { ranking }) };
  return { name, rows, columns, header: true, places, unit: 'row', preview, notices: [], joined };
}

/** A column that names rows, and so is no input whatever it holds. */
export function asKey(column: Column): Column {
  return { ...column, kind: column.kind === 'text' ? 'text' : 'identifier', isKey: true };
}

/** The key's columns, followed by these rows of another file's key. */
export function withMoreRows(
  key: readonly Column[],
  theirs: Key,
  added: readonly number[],
): Column[] {
  return key.map((column, at) => {
    if (added.length === 0) return column;
    const ours = asTyped(column);
    const rows = ours.values.length;
    const values = new Float64Array(rows + added.length);
    values.set(ours.values);
    const texts = ours.texts.slice();
    added.forEach((from, offset) => {
      const id = theirs[at].at(from);
      values[rows + offset] = theirs[at].column.values[from];
      if (typeof id === 'number') return;
      while (texts.length < rows + offset) texts.push(undefined);
      texts.push(id);
    });
    return { ...ours, values, texts };
  });
}
