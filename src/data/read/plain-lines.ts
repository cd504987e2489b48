import type { TableBuilder } from './builder.js';
import { IRREGULAR, scanNumber, textBetween } from './scanner.js';
import type { Draft } from './store.js';

const LINE_FEED = 10;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const BACKTICK = 96;
/** A longer number is a program's print of a double, whose spelling would take more room than the table. */
const LONGEST_TYPED = 20;

/**
 * Reads the lines that most files consist of, straight from their bytes: one cell for each column,
 * and no quote or line end within a cell. It stops at any other line.
 */
export class PlainLines {
  readonly #encoder = new TextEncoder();
  readonly #delimiter: number;
  /** Each column's decimal mark, or 0 where its cells are kept as text. */
  readonly #marks: Uint8Array;
  /** The line's cells that are no plain numbers, and their columns. */
  readonly #texts: string[];
  readonly #textColumns: Uint32Array;
  #textCount = 0;
  /** For each number of the line with an irregular spelling: its column, its start and its end. */
  readonly #spans: Uint32Array;
  #spanCount = 0;
  #buffer = new Uint8Array(0);
  /** The lines, if each of their characters is one byte. */
  #ascii: string | undefined;

  static canRead(delimiter: string): boolean {
    return /^[,;|:\t ]$/.test(delimiter);
  }

  constructor(
    private readonly builder: TableBuilder,
    private readonly drafts: readonly Draft[],
    delimiter: string,
  ) {
    this.#delimiter = delimiter.charCodeAt(0);
    this.#marks = Uint8Array.from(drafts, ({ keepsText, decimal = '.' }) =>
      keepsText || decimal === delimiter ? 0 : decimal.charCodeAt(0),
    );
    this.#textColumns = new Uint32Array(drafts.length);
    this.#spans = new Uint32Array(3 * drafts.length);
    this.#texts = drafts.map(() => '');
  }

  /** Takes whole lines, the first of which is at `place`, and says how many it read. */
  read(lines: string, place: number): { characters: number; count: number } {
    if (this.#buffer.length <= 3 * lines.length)
      this.#buffer = new Uint8Array(4 * lines.length + 1);
    const bytes = this.#buffer;
    const { written } = this.#encoder.encodeInto(lines, bytes);
    this.#ascii = written === lines.length ? lines : undefined;
    let at = 0;
    let count = 0;
    while (at < written) {
      const row = this.builder.nextRow();
      const next = row < 0 ? -1 : this.#scanLine(bytes, at, row);
      if (next < 0) {
        // The row will be set from its texts, or hold another line.
        if (row >= 0) for (const { decimals } of this.drafts) decimals[row] = 0;
        return { characters: textBetween(bytes, 0, at).length, count };
      }
      this.builder.addScanned(this.#texts, this.#textColumns, this.#textCount, place + count++);
      const spans = this.#spans;
      for (let span = 0; span < this.#spanCount; span += 3) {
        this.drafts[spans[span]].spellings.add(row, bytes, spans[span + 1], spans[span + 2]);
      }
      at = next;
    }
    return { characters: lines.length, count };
  }

  /** Writes the line's numbers into `row`. Returns where the next starts, or -1 if this one is not plain. */
  #scanLine(bytes: Uint8Array, start: number, row: number): number {
    if (bytes[start] === BACKTICK) return -1;
    const marks = this.#marks;
    const { drafts } = this;
    const delimiter = this.#delimiter;
    let at = start;
    let filled = false;
    this.#spanCount = this.#textCount = 0;
    for (let column = 0; column < marks.length; column++) {
      const ending = column + 1 < marks.length ? delimiter : LINE_FEED;
      const { values, decimals } = drafts[column];
      const cell = at;
      while (bytes[at] === SPACE) at++;
      const end = marks[column] ? scanNumber(bytes, at, marks[column], values, row, decimals) : -1;
      if (end >= 0 && bytes[end] === ending) {
        if (end - at > LONGEST_TYPED) decimals[row] = 0;
        else if (decimals[row] === IRREGULAR) {
          decimals[row] = 0;
          this.#spans[this.#spanCount++] = column;
          this.#spans[this.#spanCount++] = at;
          this.#spans[this.#spanCount++] = end;
        }
        filled = true;
        at = end + 1;
        continue;
      }
      decimals[row] = 0;
      at = this.#scanText(bytes, delimiter === SPACE ? at : cell, column);
      if (at < 0 || bytes[at++] !== ending) return -1;
      filled ||= this.#texts[this.#textCount - 1].trim() !== '';
    }
    return filled ? at : -1;
  }

  /** Where the cell ends, or -1. */
  #scanText(bytes: Uint8Array, start: number, column: number): number {
    const quoted = bytes[start] === QUOTE;
    const from = quoted ? start + 1 : start;
    const stop = quoted ? QUOTE : this.#delimiter;
    let at = from;
    while (bytes[at] !== stop && bytes[at] !== LINE_FEED) at++;
    if (quoted && bytes[at] !== QUOTE) return -1;
    // Between spaces there are no empty cells. A comment is for the builder to judge.
    if (this.#delimiter === SPACE && at === from) return -1;
    if (column === 0 && bytes[from] === HASH) return -1;
    this.#textColumns[this.#textCount] = column;
    this.#texts[this.#textCount++] = this.#ascii?.slice(from, at) ?? textBetween(bytes, from, at);
    return quoted ? at + 1 : at;
  }
}
