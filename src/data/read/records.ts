import { formatCount, InputError, quote, quoteAll } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { Table } from '../table/table.js';
import { type ReadSettings, TableBuilder } from './builder.js';
import type { Cell } from './cells.js';

type Fields = Record<string, unknown>;

/** The table in a parsed JSON or PHP file, in any of the shapes that programs write. */
export function tableOfValue(value: unknown, settings: ReadSettings): Table {
  if (Array.isArray(value)) return tableOfRecords(value, settings);
  if (!isFields(value)) throw new InputError(`${settings.name} holds one value, and no rows.`);
  const { data, columns, expected = value.target } = value;
  if (isRowList(data) && (Array.isArray(expected) || Array.isArray(columns))) {
    const rows = Array.isArray(expected) ? withTargets(data, expected, settings) : data;
    if (!Array.isArray(columns)) return tableOfRecords(rows, settings);
    return namedTable(
      [...columns.map(String), ...(Array.isArray(expected) ? ['expected'] : [])],
      rows,
      settings,
    );
  }

  const entries = Object.entries(value);
  const lists = entries.filter(([, field]) => Array.isArray(field) && field.some(isNested));
  if (lists.length === 1) {
    const [[key, records]] = lists;
    const others = Object.keys(value).filter(
      (other) => other !== key && Array.isArray(value[other]),
    );
    if (others.length > 0) {
      settings.notices.push(
        `Read the list ${quote(key)} of ${settings.name}, and not ${quoteAll(others)}.`,
      );
    }
    return tableOfRecords(records as unknown[], settings);
  }
  if (lists.length > 1) {
    throw new InputError(
      `${settings.name} holds more than one list of rows: ${quote(lists[0][0])} and ${quote(lists[1][0])}.`,
    );
  }
  if (entries.length > 0 && entries.every(([, field]) => isColumn(field)))
    return tableOfColumns(value, settings);
  if (entries.length > 0 && entries.every(([, field]) => isFields(field)))
    return tableOfKeyedRows(value, settings);
  return tableOfRecords([value], settings);
}

/** Rows under their names, such as a file's. The names become the first column. */
export function tableOfKeyedRows(rows: Fields, settings: ReadSettings): Table {
  const records = Object.entries(rows).map(([key, row]) =>
    isFields(row) ? { key, ...row } : [key, row].flat(),
  );
  return tableOfRecords(records, { ...settings, header: false });
}

/** Each record is an object, a list of cells or one cell. `lines` says where they are in the file. */
export function tableOfRecords(
  records: readonly unknown[],
  settings: ReadSettings,
  lines?: readonly number[],
): Table {
  const unit = lines ? 'line' : 'record';
  const place = (row: number): number => lines?.[row] ?? row + 1;
  const objects = isFields(records[0]);
  const odd = records.findIndex((record) => isFields(record) !== objects);
  if (odd >= 0) {
    throw new InputError(
      `${settings.name}, ${unit} ${place(odd)} is ${objects ? 'not ' : ''}an object, unlike the first.`,
    );
  }

  const builder = new TableBuilder(settings, unit, true);
  if (!objects) {
    records.forEach((record, row) =>
      builder.add([record].flat(LIMITS.nesting).map(toCell), place(row)),
    );
    return builder.finish();
  }
  const positions = new Map<string, number>();
  const rows = records.map((record) => {
    const cells: Cell[] = [];
    visitCells(record, undefined, (name, cell) => {
      if (!positions.has(name)) positions.set(name, positions.size);
      if (positions.size > LIMITS.columns) {
        throw new InputError(
          `${settings.name} has more than ${formatCount(LIMITS.columns)} columns, the limit.`,
        );
      }
      cells[positions.get(name) ?? 0] = cell;
    });
    return cells;
  });
  const order = columnOrder(rows, positions.size);
  const names = [...positions.keys()];
  builder.setNames(order.map((at) => names[at]));
  rows.forEach((cells, row) =>
    builder.add(
      order.map((at) => cells[at] ?? ''),
      place(row),
    ),
  );
  return builder.finish();
}

/** A key that the first record lacks goes before that record's last key, the default target. */
function columnOrder(rows: readonly Cell[][], width: number): number[] {
  const last = rows[0].length - 1;
  const all = Array.from({ length: width }, (_, at) => at);
  return last < 0 ? all : [...all.filter((at) => at !== last), last];
}

/** Nested fields get names such as `scores.entropy` and `scores.1`. */
function visitCells(
  value: unknown,
  name: string | undefined,
  visit: (name: string, cell: Cell) => void,
): void {
  if (!isNested(value)) return visit(name ?? '', toCell(value));
  for (const [key, field] of Object.entries(value)) {
    const own = Array.isArray(value) ? String(Number(key) + 1) : key;
    visitCells(field, name === undefined ? own : `${name}.${own}`, visit);
  }
}

function tableOfColumns(value: Fields, settings: ReadSettings): Table {
  const names = Object.keys(value);
  const columns = Object.values(value) as Fields[];
  const keys = Object.keys(columns[0]);
  columns.forEach((column, at) => {
    const { length } = Object.keys(column);
    if (length === keys.length) return;
    throw new InputError(
      `${settings.name}: ${quote(names[at])} has ${formatCount(length)} values, but ` +
        `${quote(names[0])} has ${formatCount(keys.length)}.`,
    );
  });
  return namedTable(
    names,
    keys.map((key) => columns.map((column) => column[key])),
    settings,
  );
}

function namedTable(names: string[], rows: readonly unknown[][], settings: ReadSettings): Table {
  const builder = new TableBuilder(settings, 'record', true);
  builder.setNames(names);
  rows.forEach((cells, row) => builder.add(cells.map(toCell), row + 1));
  return builder.finish();
}

function withTargets(data: unknown[][], expected: unknown[], { name }: ReadSettings): unknown[][] {
  if (data.length === expected.length) return data.map((cells, row) => [...cells, expected[row]]);
  throw new InputError(
    `${name} has ${formatCount(data.length)} rows in "data", but ${formatCount(expected.length)} targets in "expected".`,
  );
}

function toCell(value: unknown): Cell {
  if (typeof value === 'string' || (typeof value === 'number' && Number.isFinite(value)))
    return value;
  if (value === null || value === undefined) return '';
  return isNested(value) ? JSON.stringify(value) : String(value as number | boolean);
}

function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isFields(value: unknown): value is Fields {
  return isNested(value) && !Array.isArray(value);
}

function isRowList(value: unknown): value is unknown[][] {
  return Array.isArray(value) && value.every(Array.isArray);
}

/** A list, or cells under their row numbers, as pandas writes a column. */
function isColumn(value: unknown): boolean {
  return (
    Array.isArray(value) ||
    (isFields(value) && Object.keys(value).every((key) => /^\d+$/.test(key)))
  );
}
