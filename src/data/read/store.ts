import { counted, formatCount, InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { rowsBefore } from '../batches/batches.js';
import { positionalName } from '../table/names.js';
import { type Column, type DurationUnit, previewOf, type Table } from '../table/table.js';
import { type Cell, type DecimalMark, isPlainNumber, parseNumber, shownMark } from './cells.js';
import { classify } from './kinds.js';
import type { ReadSettings } from './settings.js';
import { type Cells, Shelf } from './shelf.js';
import { copyInto, Spellings } from './spellings.js';
import { rowsBeforeTotals } from './totals.js';

/** Labels and markers repeat, so a column keeps one copy of each of its first texts. */
const SHARED_TEXTS = 64;
/** About what an engine needs for a place in an array that grows, and for a string's header. */
const SLOT_BYTES = 12;
const STRING_BYTES = 48;
/** Copying takes a fifth of the time, so a table grows fourfold while the spare room costs little. */
const QUICK_GROWTH_CELLS = 1 << 22;
/** Long texts end a batch early. */
const BATCH_TEXT_BYTES = 1 << 22;

/** What is known of a column before its cells are read. */
export interface Heading {
  /** Its cell in the header, if there is a header. */
  readonly title: string | undefined;
  readonly decimal?: DecimalMark;
  /** Its numbers show decimal points, so a cell such as 1,1 is a list or a slip. */
  readonly pointsOnly?: boolean;
  readonly unit?: DurationUnit;
  /** In a column of text, a cell that looks like a number still has to keep its spelling. */
  readonly keepsText?: boolean;
  /** It names the rows, so it is no input whatever it holds. */
  readonly isKey?: boolean;
}

/** A column that is still being read. */
export interface Draft extends Heading {
  texts: (string | undefined)[];
  readonly shared: Map<string, { readonly text: string; readonly value: number }>;
  spellings: Spellings;
  values: Float64Array;
  /** As in `Spelled`. */
  decimals: Uint8Array;
}

/**
 * Keeps the cells of any format as columns of numbers, within the limits. With a scratch space, the
 * drafts hold one batch, from whose start rows are counted, and there may be any number of batches.
 */
export class ColumnStore {
  /** In the order that the table will have. */
  readonly drafts: Draft[] = [];
  rows = 0;
  #places = new Uint32Array(0);
  #textBytes = 0;
  #keyed = false;
  #keys: Draft | undefined;
  readonly #shelf: Shelf | undefined;
  #batchRows = Infinity;
  #fillsByColumn = false;

  constructor(
    private readonly settings: ReadSettings,
    readonly unit: Table['unit'],
  ) {
    this.#shelf = settings.scratch && new Shelf(settings.scratch);
  }

  /** The rows so far are missing in it. */
  addColumn({ decimal = this.settings.decimal, ...heading }: Heading): Draft {
    checkSize(this.rows, this.drafts.length + 1, this.settings.name);
    const draft = this.#draft({ ...heading, decimal });
    draft.values.fill(NaN, 0, this.rows);
    this.drafts.push(draft);
    if (this.#shelf) this.#batchRows = this.#shelf.batchRows(this.drafts.length);
    return draft;
  }

  /** Returns the new row, each of whose cells has to be set. */
  addRow(place: number): number {
    const row = this.nextRow();
    this.#places[row] = place;
    return this.rows++;
  }

  /** Whether one more row would be refused. */
  get isFull(): boolean {
    return this.rows === this.#places.length && this.rows >= mostRows(this.drafts.length);
  }

  /** Makes room for one more row, and returns the one that {@link addRow} will. */
  nextRow(): number {
    if (this.#shelf && (this.rows >= this.#batchRows || this.#textBytes > BATCH_TEXT_BYTES)) {
      this.#endBatch(this.#shelf);
    }
    if (this.rows === this.#places.length) {
      const isSmall = this.rows * this.drafts.length < QUICK_GROWTH_CELLS;
      const wanted = (isSmall ? 4 : 2) * this.rows + 64;
      this.reserve(this.rows + 1, Math.min(wanted, this.#batchRows));
    }
    return this.rows;
  }

  /**
   * Adds all rows at once, for a format that gives one column after another, and returns how many make
   * a batch. Each column's batches are then set in turn, and {@link shelve}d.
   */
  addRows(rows: number, width: number): number {
    const shelf = this.#shelf;
    const length = Math.min(rows, shelf?.batchRows(width) ?? rows);
    this.reserve(length);
    this.rows = length;
    this.#fillsByColumn = true;
    for (let start = 0; start < rows; start += length) {
      const places = this.#places.subarray(0, Math.min(length, rows - start));
      for (let row = 0; row < places.length; row++) places[row] = start + row + 1;
      if (length < rows) shelf?.addBatch(places);
    }
    return length;
  }

  /** Puts these columns' first `rows` away as that batch, if there are several, and empties them. */
  shelve(drafts: Iterable<Draft>, batch: number, rows: number): void {
    if (!this.#shelf?.batches) return;
    for (const draft of drafts) {
      this.#shelf.put(draft, batch, cellsOf(draft, rows));
      draft.values.fill(NaN);
      draft.decimals.fill(0);
      draft.texts = [];
      draft.spellings = new Spellings();
    }
    this.#textBytes = 0;
  }

  /** Makes room for these rows, or refuses them. */
  reserve(rows: number, wanted = rows): void {
    checkSize(rows, this.drafts.length, this.settings.name);
    const capacity = Math.min(wanted, mostRows(this.drafts.length));
    this.#places = copyInto(new Uint32Array(capacity), this.#places);
    for (const draft of this.#allDrafts()) {
      draft.values = copyInto(new Float64Array(capacity), draft.values);
      draft.decimals = copyInto(new Uint8Array(capacity), draft.decimals);
    }
  }

  set(draft: Draft, row: number, cell: Cell): void {
    if (typeof cell === 'number' || cell === '') {
      draft.values[row] = cell === '' ? NaN : cell;
      return;
    }
    const known = draft.shared.get(cell);
    const value = (draft.values[row] = known?.value ?? numberIn(draft, cell));
    if (!known && !draft.keepsText && !Number.isNaN(value) && !losesDigits(cell, value)) {
      if (cell !== String(value)) draft.spellings.addText(row, cell.trim());
      return;
    }

    // A batch is soon gone, and with it whatever its texts are slices of.
    const text = known?.text ?? (this.#shelf ? cell.trim() : detach(cell.trim()));
    if (!known && draft.shared.size < SHARED_TEXTS) draft.shared.set(detach(cell), { text, value });
    // An array with wide gaps becomes a hash table, whose entries cost as much as several places.
    this.#textBytes += SLOT_BYTES * Math.min(row + 1 - draft.texts.length, 16);
    if (!known) this.#textBytes += STRING_BYTES + bytesOfText(text);
    if (this.#textBytes > LIMITS.textBytes) {
      throw new InputError(
        `${this.settings.name} holds more text than fits in ${LIMITS.textBytes / 1e9} GB of memory, ` +
          'the limit. Take out the columns of text that are not needed.',
      );
    }
    draft.texts[row] = text;
  }

  /** Keys become the first column, unless they only count the records from 0. */
  setKey(row: number, key: Cell): void {
    this.#keyed = true;
    if (!this.#keys) {
      if (key === this.#places[row] - 1) return;
      this.#keys = this.#draft({ title: 'key', decimal: '.', keepsText: true, isKey: true });
      for (let above = 0; above < row; above++) this.#keys.values[above] = this.#places[above] - 1;
    }
    this.set(this.#keys, row, key);
  }

  finish(): Table {
    const { name } = this.settings;
    const { unit } = this;
    const header = this.drafts.some(({ title }) => title !== undefined);
    const shelf = this.#shelf?.batches ? this.#shelf : undefined;
    if (this.rows === 0 && !shelf) {
      throw new InputError(`${name} has no rows of data${header ? ' under its header' : ''}.`);
    }
    if (shelf && this.rows > 0 && !this.#fillsByColumn) this.#endBatch(shelf);
    const drafts = this.#allDrafts();
    const cells = drafts.map((draft) => shelf?.cellsOf(draft) ?? cellsOf(draft, this.rows));
    const allPlaces = shelf?.places() ?? this.#places.subarray(0, this.rows);
    const rows = rowsBeforeTotals(cells, allPlaces, { ...this.settings, unit });
    const names = this.#names(header);
    const columns = drafts.flatMap((draft, at): Column[] => {
      const { title, isKey } = draft;
      const { values, texts, spelled } = cells[at];
      const column = {
        ...classify(names[at], title, rowsBefore(values, rows), rowsBefore(texts, rows)),
        ...(draft.unit && { unit: draft.unit }),
        ...(spelled && { spelled }),
      };
      if (isKey && column.kind === 'number') return [{ ...column, kind: 'identifier' }];
      return !title && column.kind === 'empty' ? [] : [column];
    });
    if (columns.length === (this.#keys ? 1 : 0)) throw new InputError(`${name} has no values.`);
    const preview = previewOf(columns, rows);
    const places = rowsBefore(allPlaces, rows);
    const table: Table = { name, rows, columns, header, places, unit, preview, notices: [] };
    return this.#keyed ? { ...table, keys: this.#keys ? 'first column' : 'positions' } : table;
  }

  #endBatch(shelf: Shelf): void {
    this.shelve(this.drafts, shelf.addBatch(this.#places.subarray(0, this.rows)), this.rows);
    this.rows = 0;
  }

  #names(header: boolean): string[] {
    // Without a header, keys of text count as x1, and keys that are numbers take no such name.
    const skipped = !header && this.#keys?.texts.length ? 1 : 0;
    const names = this.drafts.map(({ title }, at) =>
      header ? title || `column ${at + 1}` : positionalName(at + skipped),
    );
    if (!this.#keys) return names;
    let key = skipped ? positionalName(0) : 'key';
    while (names.includes(key)) key = `row_${key}`;
    return [key, ...names];
  }

  #allDrafts(): Draft[] {
    return this.#keys ? [this.#keys, ...this.drafts] : this.drafts;
  }

  #draft(heading: Heading): Draft {
    const values = new Float64Array(this.#places.length);
    const decimals = new Uint8Array(values.length);
    return {
      ...heading,
      texts: [],
      shared: new Map(),
      spellings: new Spellings(),
      values,
      decimals,
    };
  }
}

function cellsOf({ values, texts, spellings, decimals, decimal }: Draft, rows: number): Cells {
  const spelled = spellings.finish(decimals.subarray(0, rows), decimal);
  return { values: values.subarray(0, rows), texts, spelled };
}

/** Refuses a table that is past the limits. */
export function checkSize(rows: number, columns: number, name: string): void {
  if (columns > LIMITS.columns) {
    throw new InputError(
      `${name} has at least ${formatCount(columns)} columns; the limit is ${formatCount(LIMITS.columns)}.`,
    );
  }
  if (rows <= mostRows(columns)) return;
  throw new InputError(
    `${name} has more than ${formatCount(mostRows(columns))} rows, the limit for ` +
      `${counted(columns, 'column')}.`,
  );
}

function mostRows(columns: number): number {
  return Math.min(LIMITS.rows, Math.floor(LIMITS.cells / columns));
}

function numberIn({ decimal, pointsOnly }: Heading, cell: string): number {
  const isStray = pointsOnly && cell.includes(',') && shownMark(cell) === ',';
  return isStray ? NaN : parseNumber(cell, decimal);
}

/** Whether the cell is like 007, or has more digits than a double holds. */
function losesDigits(cell: string, value: number): boolean {
  return (
    Number.isInteger(value) && cell.length > 1 && !isPlainNumber(cell) && /^\s*-?\d+\s*$/.test(cell)
  );
}

function bytesOfText(text: string): number {
  return /[\u0100-\uffff]/.test(text) ? 2 * text.length : text.length;
}

/** A copy, since a slice of a string keeps the whole of it in memory. */
function detach(text: string): string {
  return ` ${text}`.slice(1);
}
