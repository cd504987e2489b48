import { counted, formatCount, InputError, quote, quoteAll } from '../../../support/errors.js';
import { LIMITS } from '../../../support/limits.js';
import type { Table } from '../../table/table.js';
import type { Cell } from '../cells.js';
import type { ReadSettings } from '../settings.js';
import { checkSize, ColumnStore } from '../store.js';
import { tableOfColumns } from './columns.js';
import { type Document, type DocumentEntry, firstEntries, keyCell } from './document.js';
import { holdsColumns } from './orientation.js';
import { cellOf, cellsOf, Records } from './records.js';

/**
 * The table in a JSON or PHP file, in any of the shapes that programs write. `checkEnd` is called
 * when the document stands just after its value.
 */
export function tableOfDocument(
  document: Document,
  settings: ReadSettings,
  checkEnd: () => void,
): Table {
  const kind = document.kind();
  const start = document.at;
  if (kind === 'cell') {
    document.skip();
    throw new InputError(`${settings.name} holds one value, and no rows.`);
  }
  const entries = kind === 'fields' ? firstEntries(document, start, LIMITS.columns + 1) : [];
  if (kind === 'list' || entries.length > LIMITS.columns) {
    const records = recordsAt(document, { at: start, kind }, settings);
    checkEnd();
    return records.finish();
  }
  checkEnd();
  return tableOfFields(document, start, entries, settings);
}

function tableOfFields(
  document: Document,
  start: number,
  entries: readonly DocumentEntry[],
  settings: ReadSettings,
): Table {
  const lists = entries.filter(({ kind }) => kind === 'list');
  const list = (name: string): DocumentEntry | undefined => lists.find(({ key }) => key === name);
  const firstKind = ({ at }: DocumentEntry): string | undefined =>
    firstEntries(document, at, 1)[0]?.kind;
  const data = list('data');
  const parts = {
    columns: list('columns'),
    expected: list('expected') ?? list('target'),
    index: list('index'),
  };
  if (data && (parts.columns ?? parts.expected) && (firstKind(data) ?? 'list') === 'list') {
    return tableOfParts(document, data, parts, settings);
  }

  const tables = lists.filter((entry) => (firstKind(entry) ?? 'cell') !== 'cell');
  if (tables.length > 1) {
    const [first, second] = tables.map(({ key }) => quote(String(key)));
    throw new InputError(
      `${settings.name} holds more than one list of rows: ${first} and ${second}.`,
    );
  }
  if (tables.length === 1) {
    const others = lists.filter((entry) => entry !== tables[0]).map(({ key }) => String(key));
    if (others.length > 0) {
      settings.notices.push(
        `Read the list ${quote(String(tables[0].key))} of ${settings.name}, and not ${quoteAll(others)}.`,
      );
    }
    return recordsAt(document, tables[0], settings).finish();
  }

  if (entries.length > 0 && holdsColumns(document, entries, settings)) {
    return tableOfColumns(document, entries, settings);
  }
  if (holdsRows(document, entries)) {
    return recordsAt(document, { at: start, kind: 'fields' }, settings).finish();
  }
  const record = new Records(document, settings);
  document.at = start;
  record.add(1);
  return record.finish();
}

/** Whether each entry is a row under its key, or else all are the fields of one row. */
function holdsRows(document: Document, entries: readonly DocumentEntry[]): boolean {
  if (entries.length === 0 || entries.some(({ kind }) => kind !== entries[0].kind)) return false;
  if (entries[0].kind !== 'cell' || document.keysLists) return true;
  // One cell under each key is how pandas writes a series, such as the labels.
  return (
    entries.length > LIMITS.inputs + 1 ||
    entries.every(({ key }) => typeof keyCell(key) === 'number')
  );
}

function recordsAt(
  document: Document,
  { at, kind }: Omit<DocumentEntry, 'key'>,
  settings: ReadSettings,
): Records {
  const keyed = kind === 'fields' || document.keysLists;
  const records = new Records(
    document,
    kind === 'fields' ? { ...settings, header: false } : settings,
  );
  let place = 0;
  document.at = at;
  document.each((key) => records.add(++place, keyed ? keyCell(key) : undefined));
  return records;
}

/** Rows in `data`, with their names, keys or targets in lists beside it. */
function tableOfParts(
  document: Document,
  data: DocumentEntry,
  parts: Partial<Record<'columns' | 'expected' | 'index', DocumentEntry>>,
  settings: ReadSettings,
): Table {
  const { name } = settings;
  const [titles, targets, index] = [parts.columns, parts.expected, parts.index].map(
    (part) => part && listAt(document, part, name),
  );
  const records = new Records(document, settings);
  const store = new ColumnStore(settings, 'record');
  for (const title of titles?.cells ?? []) store.addColumn({ title: String(title) });
  if (targets) store.addColumn({ title: 'expected' });

  // PHP pairs a row with the target of the same key. After a filter, only the order is left.
  let byKey = document.keysLists;
  if (targets && byKey) {
    document.at = data.at;
    document.each((key) => {
      byKey &&= targets.under(key) !== undefined;
      document.skip();
    });
  }

  let rows = 0;
  document.at = data.at;
  document.each((own) => {
    const key = index?.cells[rows] ?? (document.keysLists ? own : undefined);
    const target = targets && ((byKey ? targets.under(own) : targets.cells[rows]) ?? '');
    if (!titles) return records.add(++rows, key, target);
    const cells = cellsOf(document, name);
    const row = store.addRow(++rows);
    if (cells.length !== titles.cells.length) {
      throw new InputError(
        `${name}, record ${rows} has ${counted(cells.length, 'cell')}, but the header has ${titles.cells.length}.`,
      );
    }
    if (target !== undefined) cells.push(target);
    cells.forEach((cell, at) => store.set(store.drafts[at], row, cell));
    if (key !== undefined) store.setKey(row, key);
  });
  if (targets && targets.cells.length !== rows) {
    throw new InputError(
      `${name} has ${formatCount(rows)} rows in "data", but ${formatCount(targets.cells.length)} targets in "expected".`,
    );
  }
  return (titles ? store : records).finish();
}

interface List {
  readonly cells: readonly Cell[];
  /** The cell under a key, which in PHP need not be its position. */
  under(key: string | number): Cell | undefined;
}

function listAt(document: Document, { at }: DocumentEntry, name: string): List {
  const cells: Cell[] = [];
  let positions: Map<string | number, number> | undefined;
  document.at = at;
  document.each((key) => {
    if (key !== cells.length) positions ??= new Map(cells.map((_, before) => [before, before]));
    positions?.set(key, cells.length);
    checkSize(cells.push(cellOf(document, name)), 1, name);
  });
  return { cells, under: (key) => cells[positions ? (positions.get(key) ?? -1) : Number(key)] };
}
