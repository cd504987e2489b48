import { counted, InputError, quote } from '../../support/errors.js';
import { phrase, using } from '../../support/phrases.js';
import type { Table } from '../table/table.js';
import { type Cell, isBlank, isComment, type RawRow } from './cells.js';
import { findDecimalMarks } from './decimal.js';
import { findLayout, usedWidth } from './layout.js';
import type { ReadSettings } from './settings.js';
import { checkSize, ColumnStore, type Draft } from './store.js';
import { Tally } from './tally.js';
import { startWithRowNames, titlesOf } from './titles.js';

/** The rows that are held back to find the header and the decimal mark. */
const HEAD_ROWS = 100;

/** Takes rows as a file has them, finds the table among them, and says what it left out. */
export class TableBuilder {
  readonly #store: ColumnStore;
  #head: RawRow[] | undefined = [];
  #header = false;
  /** The cells that a row needs. Empty ones may follow them. */
  #needed = 0;
  /** The place of the last row that was read. Any up to the next are empty. */
  #lastPlace = 0;
  /** Empty rows since then that have separators, and so look like rows to other programs. */
  #separatorRows = new Tally();
  readonly #empty = new Tally();
  readonly #comments = new Tally();
  readonly #long = new Tally();
  readonly #short = new Tally();

  /** A sheet's `row` may end anywhere. A `record` of nulls is a row, where an empty line is none. */
  constructor(
    private readonly settings: ReadSettings,
    unit: Table['unit'],
    private readonly holdsRecords = unit === 'record',
  ) {
    this.#store = new ColumnStore(settings, unit);
  }

  /** The columns, once the header is settled. */
  get drafts(): readonly Draft[] | undefined {
    return this.#head ? undefined : this.#store.drafts;
  }

  add(row: RawRow): void {
    if (!this.holdsRecords && row.cells.every(isBlank)) {
      if (row.cells.length > 1) this.#separatorRows.add(row.place);
      return;
    }
    if (this.#separatorRows.count > 0) this.#separatorRows = new Tally();
    if (!this.#head) return this.#keep(row);
    checkSize(0, row.cells.length, this.settings.name);
    if (this.#head.push(row) === HEAD_ROWS) this.#settle(this.#head);
  }

  /** The row of {@link drafts} that a scanned line is written to, or -1 if that would pass a limit. */
  nextRow(): number {
    return this.#store.isFull ? -1 : this.#store.nextRow();
  }

  /** Takes that row. Its numbers are in place, and its `texts` are set here, by their column. */
  addScanned(texts: readonly string[], columns: Uint32Array, count: number, place: number): void {
    const store = this.#store;
    if (this.#separatorRows.count > 0) this.#separatorRows = new Tally();
    this.#reach(place);
    const row = store.addRow(place);
    for (let at = 0; at < count; at++) store.set(store.drafts[columns[at]], row, texts[at]);
  }

  finish(): Table {
    const { name, notices } = this.settings;
    if (this.#head?.length === 0) throw new InputError(`${name} is empty: it has no rows.`);
    if (this.#head) this.#settle(this.#head);
    const tell = (tally: Tally, message: (places: string) => string): void => {
      if (tally.count > 0) notices.push(message(`${tally.describe(this.#store.unit)} of ${name}`));
    };
    tell(this.#empty, (places) => `Skipped ${places}, where every cell is empty.`);
    tell(this.#separatorRows, (places) => `Skipped ${places}, where the table has ended.`);
    tell(this.#comments, (places) => `Skipped ${places}, where # starts a comment.`);
    tell(this.#long, (places) => `Left out the extra cells at the end of ${places}.`);
    tell(this.#short, (places) => `Took the absent cells at the end of ${places} as missing.`);
    return this.#store.finish();
  }

  #settle(head: readonly RawRow[]): void {
    const { name, notices, ragged } = this.settings;
    const { unit } = this.#store;
    const { start, header, numeric } = findLayout(head, this.settings.header);
    const below = head.slice(start + header.length);
    const rows = below.filter(({ cells }) => !isComment(cells[0]));
    if (start > 0) {
      const title = head[0].cells.filter((cell) => !isBlank(cell)).join(' ');
      notices.push(
        `Skipped what is above ${unit} ${head[start].place} of ${name}: ${quote(title)}.`,
      );
    }
    if (header.length > 1) {
      const places = `${unit}s ${header[0].place} to ${header.at(-1)?.place}`;
      notices.push(`Read ${places} of ${name} as one header.`);
    }
    let titles = header.length > 0 ? titlesOf(header) : undefined;
    const namedRows = unit !== 'row' && !ragged && titles && startWithRowNames(titles, rows);
    if (titles && namedRows) {
      notices.push(
        `The header of ${name} is one cell short, so each row's first cell was read as its name.`,
      );
      titles = ['', ...titles];
    }
    const width = (titles ?? (rows[0] ?? below[0]).cells).length;
    const marks = findDecimalMarks(rows, numeric, this.settings);
    for (let at = 0; at < width; at++) {
      const isKey = namedRows && at === 0;
      const keepsText = isKey || numeric[at] === false;
      this.#store.addColumn({ title: titles?.[at], ...marks[at], keepsText, isKey });
    }
    this.#head = undefined;
    this.#header = titles !== undefined;
    const top = header.at(-1);
    this.#lastPlace = top ? top.place + (top.breaks ?? 0) : head[start].place;
    // Separators at the end of every line make no columns.
    this.#needed = Math.min(width, Math.max(...[...header, ...rows].map(usedWidth)));
    for (const row of below) this.#keep(row);
  }

  #keep(raw: RawRow): void {
    const { cells, place, key } = raw;
    const store = this.#store;
    const { drafts } = store;
    this.#reach(place);
    this.#lastPlace += raw.breaks ?? 0;
    const long = cells.length > drafts.length && usedWidth(raw) > drafts.length;
    const fits = !long && cells.length >= this.#needed;
    if (this.#isComment(cells, fits)) return this.#comments.add(place);
    if (store.unit === 'row') {
      while (drafts.length < cells.length)
        store.addColumn({ title: this.#header ? '' : undefined });
    } else if (!fits) {
      if (!this.settings.ragged) throw this.#misfit(raw, long);
      (long ? this.#long : this.#short).add(place);
    }
    const row = store.addRow(place);
    for (let at = 0; at < drafts.length; at++) store.set(drafts[at], row, cells[at] ?? '');
    if (key !== undefined) store.setKey(row, key);
  }

  /** A name may start with # too, so a line that has the shape of a row is one. */
  #isComment(cells: readonly Cell[], fits: boolean): boolean {
    if (this.holdsRecords || !isComment(cells[0])) return false;
    return !fits || !this.#store.drafts[0].keepsText;
  }

  #reach(place: number): void {
    if (!this.holdsRecords) while (++this.#lastPlace < place) this.#empty.add(this.#lastPlace);
    this.#lastPlace = place;
  }

  #misfit({ cells, place }: RawRow, long: boolean): InputError {
    return new InputError(
      phrase`${this.settings.name}, ${this.#store.unit} ${place} has ${counted(cells.length, 'cell')},
        but ${this.#header ? 'the header' : 'the first row'} has ${this.#needed}.
        To ${long ? 'leave out the extra cells' : 'take the absent cells as missing'} at the end of
        such rows, ${using('ragged')}.`,
    );
  }
}
