import { InputError } from '../../../support/errors.js';
import type { Table } from '../../table/table.js';
import { TableBuilder } from '../builder.js';
import type { Cell } from '../cells.js';
import type { ReadSettings } from '../settings.js';
import { checkSize, ColumnStore, type Draft } from '../store.js';
import type { Document } from './document.js';

/** Rows from a document, one at a time. Each is an object, a list of cells or one cell. */
export class Records {
  #rows: NamedFields | TableBuilder | undefined;

  constructor(
    private readonly document: Document,
    private readonly settings: ReadSettings,
    private readonly unit: Table['unit'] = 'record',
  ) {}

  /** Reads the document's next value as a row. `target` is a cell that follows a list's own. */
  add(place: number, key?: Cell, target?: Cell): void {
    const { document, settings, unit } = this;
    const named = document.kind() === 'fields';
    this.#rows ??= named ? new NamedFields(settings, unit) : new TableBuilder(settings, unit, true);
    const rows = this.#rows;
    if (rows instanceof NamedFields !== named) {
      throw new InputError(
        `${settings.name}, ${unit} ${place} is ${named ? '' : 'not '}an object, unlike the first.`,
      );
    }
    if (rows instanceof NamedFields) {
      rows.startRow(place, key);
      return visitCells(document, undefined, rows.set);
    }
    const cells = cellsOf(document, settings.name);
    if (target !== undefined) cells.push(target);
    rows.add({ cells, place, key });
  }

  finish(): Table {
    if (!this.#rows) throw new InputError(`${this.settings.name} is empty: it has no rows.`);
    return this.#rows.finish();
  }
}

/** Rows whose cells come under names, in any order, and of which any may be absent. */
export class NamedFields {
  readonly #store: ColumnStore;
  readonly #columns = new Map<string, Draft>();
  #row = -1;
  #records = 0;
  #lastOfFirstRow: Draft | undefined;

  constructor(settings: ReadSettings, unit: Table['unit']) {
    this.#store = new ColumnStore(settings, unit);
  }

  startRow(place: number, key?: Cell): void {
    const store = this.#store;
    this.#row = store.addRow(place);
    this.#records++;
    for (const { values } of store.drafts) values[this.#row] = NaN;
    if (key !== undefined) store.setKey(this.#row, key);
  }

  readonly set = (name: string, cell: Cell): void => {
    let draft = this.#columns.get(name);
    if (!draft) {
      draft = this.#store.addColumn({ title: name });
      this.#columns.set(name, draft);
      if (this.#records === 1) this.#lastOfFirstRow = draft;
    }
    this.#store.set(draft, this.#row, cell);
  };

  finish(): Table {
    // A key that the first record lacks goes before that record's last key, the default target.
    const { drafts } = this.#store;
    if (this.#lastOfFirstRow)
      drafts.push(...drafts.splice(drafts.indexOf(this.#lastOfFirstRow), 1));
    return this.#store.finish();
  }
}

/** Nested fields get names such as `scores.entropy` and `scores.1`. */
function visitCells(
  document: Document,
  name: string | undefined,
  visit: (name: string, cell: Cell) => void,
): void {
  const kind = document.kind();
  if (kind === 'cell') return visit(name ?? '', document.cell());
  document.each((key) => {
    const own = kind === 'list' ? String(Number(key) + 1) : String(key);
    visitCells(document, name === undefined ? own : `${name}.${own}`, visit);
  });
}

/** The cells of the next value, with those of any lists in it. PHP's go by their keys. */
export function cellsOf(document: Document, name: string, cells: Cell[] = []): Cell[] {
  if (document.kind() !== 'list') {
    checkSize(0, cells.push(cellOf(document, name)), name);
    return cells;
  }
  const start = document.at;
  const before = cells.length;
  let last = -Infinity;
  let ordered = true;
  document.each((key) => {
    ordered &&= Number(key) > last;
    last = Number(key);
    cellsOf(document, name, cells);
  });
  if (ordered) return cells;

  const parts: [number, Cell[]][] = [];
  document.at = start;
  document.each((key) => parts.push([Number(key), cellsOf(document, name)]));
  cells.length = before;
  cells.push(...parts.sort(([a], [b]) => a - b).flatMap(([, part]) => part));
  return cells;
}

/** The next value as one cell. One that holds several gives their text. */
export function cellOf(document: Document, name: string): Cell {
  if (document.kind() === 'cell') return document.cell();
  const parts: string[] = [];
  visitCells(document, undefined, (field, cell) =>
    checkSize(0, parts.push(`${field}: ${cell}`), name),
  );
  return `{${parts.join(', ')}}`;
}
