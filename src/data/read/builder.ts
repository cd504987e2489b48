import { counted, formatCount, InputError, quote } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { positionalName } from '../table/names.js';
import { cellText, type Column, type Table } from '../table/table.js';
import {
  type Cell,
  type DecimalMark,
  findDecimalMark,
  isBlank,
  isMissing,
  isPlainNumber,
  parseNumber,
} from './cells.js';
import { classify, countsUp } from './kinds.js';
import { findLayout, type RawRow } from './layout.js';

/** The rows that are held back to find the header and the decimal mark. */
const HEAD_ROWS = 100;
const PREVIEW_ROWS = 20;
const TOTAL = /^\s*(?:(?:grand )?totals?|sum|average|mean):?\s*$/i;

export interface ReadSettings {
  readonly name: string;
  readonly header?: boolean;
  readonly decimal?: DecimalMark;
  readonly delimiter?: string;
  readonly sheet?: string;
  readonly notices: string[];
}

interface Draft {
  readonly title: string | undefined;
  /** In a column of text, a cell that looks like a number still has to keep its spelling. */
  readonly keepsText: boolean;
  readonly texts: (string | undefined)[];
  values: Float64Array;
}

/** Takes the rows of any format as they come, and keeps them as columns of numbers. */
export class TableBuilder {
  #head: RawRow[] | undefined = [];
  #drafts: Draft[] = [];
  #places = new Uint32Array(0);
  #rows = 0;
  #header = false;
  /** The cells that a row needs. Empty ones may follow them. */
  #needed = 0;
  #decimal: DecimalMark | undefined;

  constructor(
    private readonly settings: ReadSettings,
    private readonly unit: Table['unit'],
    /** A record of nulls is a row of missing cells, where an empty line is nothing. */
    private readonly keepsBlankRows = false,
  ) {}

  /** How many numbers a row of {@link addNumbers} has, or 0 while that cannot be used. */
  get plainWidth(): number {
    return this.#decimal === ',' ? 0 : this.#drafts.length;
  }

  /** For formats whose keys are the names, so that there is nothing to guess. */
  setNames(names: readonly string[]): void {
    this.#head = undefined;
    this.#decimal = this.settings.decimal;
    this.#open(names, names.length, []);
  }

  add(cells: readonly Cell[], place: number): void {
    if (!this.keepsBlankRows && cells.every(isBlank)) return;
    if (!this.#head) return this.#store(cells, place);
    this.#checkWidth(cells.length);
    if (this.#head.push({ cells, place }) === HEAD_ROWS) this.#settle(this.#head);
  }

  /** Rows of plain numbers, one after another, from consecutive places. */
  addNumbers(numbers: readonly number[], place: number): void {
    const width = this.#drafts.length;
    const count = numbers.length / width;
    const first = this.#extend(count);
    this.#drafts.forEach(({ values }, column) => {
      for (let row = 0; row < count; row++) values[first + row] = numbers[row * width + column];
    });
    for (let row = 0; row < count; row++) this.#places[first + row] = place + row;
  }

  finish(): Table {
    const { name, notices } = this.settings;
    if (this.#head?.length === 0) throw new InputError(`${name} is empty: it has no rows.`);
    if (this.#head) this.#settle(this.#head);
    this.#dropTotal();
    const rows = this.#rows;
    if (rows === 0) throw new InputError(`${name} has no rows of data.`);
    const columns = this.#drafts.flatMap(({ title, values, texts }, position): Column[] => {
      const label =
        title === undefined ? positionalName(position) : title || `column ${position + 1}`;
      const column = classify(label, title, values.subarray(0, rows), texts);
      return !title && column.kind === 'empty' ? [] : [column];
    });
    if (columns.length === 0) throw new InputError(`${name} has no values.`);
    const preview = Array.from({ length: Math.min(rows, PREVIEW_ROWS) }, (_, row) =>
      columns.map((column) => cellText(column, row)),
    );
    const header = this.#header;
    const places = this.#places.subarray(0, rows);
    return { name, rows, columns, header, places, unit: this.unit, preview, notices };
  }

  #settle(head: readonly RawRow[]): void {
    const { name, notices, decimal, delimiter } = this.settings;
    const { start, header, numeric } = findLayout(head, this.settings.header);
    const rows = head.slice(header ? start + 1 : start);
    if (start > 0) {
      const title = head[0].cells.filter((cell) => !isBlank(cell)).join(' ');
      notices.push(
        `Skipped what is above ${this.unit} ${head[start].place} of ${name}: ${quote(title)}.`,
      );
    }
    this.#head = undefined;
    this.#decimal =
      decimal ??
      findDecimalMark(
        rows.flatMap(({ cells }) => cells),
        delimiter,
      );
    const titles = header ? titlesOf(head[start], rows) : undefined;
    const width = (titles ?? rows[0].cells).length;
    // Separators at the end of every line make no columns.
    const used = head
      .slice(start)
      .map(({ cells }) => cells.findLastIndex((cell) => !isBlank(cell)) + 1);
    this.#open(titles, width, numeric);
    this.#needed = Math.min(width, Math.max(...used));
    for (const { cells, place } of rows) this.#store(cells, place);
  }

  #open(titles: readonly string[] | undefined, width: number, numeric: readonly boolean[]): void {
    this.#checkWidth(width);
    this.#needed = width;
    this.#header = titles !== undefined;
    this.#drafts = Array.from({ length: width }, (_, at) => ({
      title: titles?.[at],
      keepsText: numeric[at] === false,
      texts: [],
      values: new Float64Array(0),
    }));
  }

  #store(cells: readonly Cell[], place: number): void {
    const width = this.#drafts.length;
    if (
      cells.length < this.#needed ||
      (cells.length > width && !cells.slice(width).every(isBlank))
    ) {
      const other = this.#header ? 'the header' : 'the first row';
      throw new InputError(
        `${this.settings.name}, ${this.unit} ${place} has ${counted(cells.length, 'cell')}, ` +
          `but ${other} has ${this.#needed}.`,
      );
    }
    const row = this.#extend(1);
    this.#places[row] = place;
    for (let at = 0; at < width; at++) {
      const { values, texts, keepsText } = this.#drafts[at];
      const cell = cells[at] ?? '';
      const value = (values[row] = parseNumber(cell, this.#decimal));
      if (typeof cell === 'number' || cell === '') continue;
      if (keepsText || Number.isNaN(value) || losesDigits(cell, value))
        texts[row] = detach(cell.trim());
    }
  }

  /** Makes room for more rows, and returns the first of them. */
  #extend(count: number): number {
    const first = this.#rows;
    this.#rows += count;
    if (this.#rows <= this.#places.length) return first;
    const most = Math.min(LIMITS.rows, Math.floor(LIMITS.cells / this.#drafts.length));
    if (this.#rows > most) {
      throw new InputError(
        `${this.settings.name} has more than ${formatCount(most)} rows, the limit for ` +
          `${counted(this.#drafts.length, 'column')}.`,
      );
    }
    const capacity = Math.min(Math.max(2 * this.#rows, 1024), most);
    this.#places = copyInto(new Uint32Array(capacity), this.#places);
    for (const draft of this.#drafts)
      draft.values = copyInto(new Float64Array(capacity), draft.values);
    return first;
  }

  #checkWidth(width: number): void {
    if (width <= LIMITS.columns) return;
    throw new InputError(
      `${this.settings.name} has ${formatCount(width)} columns; the limit is ${formatCount(LIMITS.columns)}.`,
    );
  }

  /** A spreadsheet's last row may sum up the others. */
  #dropTotal(): void {
    const last = this.#rows - 1;
    const first = this.#drafts.find(
      ({ values, texts }) => !Number.isNaN(values[last]) || !isMissing(texts[last] ?? ''),
    );
    const text = first?.texts[last] ?? '';
    if (last < 1 || !TOTAL.test(text) || first?.texts.indexOf(text) !== last) return;
    const { name, notices } = this.settings;
    notices.push(
      `Skipped ${this.unit} ${this.#places[last]} of ${name}, which starts with ${quote(text)}.`,
    );
    for (const { texts } of this.#drafts) texts.length = Math.min(texts.length, last);
    this.#rows = last;
  }
}

function titlesOf({ cells }: RawRow, rows: readonly RawRow[]): string[] {
  const titles = cells.map((cell) => String(cell).trim());
  // R's write.table numbers the rows, and gives that column no cell in the header.
  const numbered =
    rows.length > 1 &&
    rows.every((row) => row.cells.length === titles.length + 1) &&
    countsUp([0, ...rows.map((row) => parseNumber(row.cells[0]))]);
  return numbered ? ['', ...titles] : titles;
}

/** Whether the cell is like 007, or has more digits than a double holds. */
function losesDigits(cell: string, value: number): boolean {
  return (
    Number.isInteger(value) && cell.length > 1 && !isPlainNumber(cell) && /^\s*\d+\s*$/.test(cell)
  );
}

/** A copy, since a slice of a string keeps the whole of it in memory. */
function detach(text: string): string {
  return ` ${text}`.slice(1);
}

function copyInto<T extends Float64Array | Uint32Array>(larger: T, smaller: ArrayLike<number>): T {
  larger.set(smaller);
  return larger;
}
