import type { ParseResult } from 'papaparse';
import { formatCount, InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { Table } from '../table/table.js';
import { TableBuilder } from './builder.js';
import type { RawRow } from './cells.js';
import { findDelimiter, holdsTrecLines } from './delimiter.js';
import { PlainLines } from './plain-lines.js';
import type { ReadSettings } from './settings.js';

/**
 * Reads delimited text as it comes. Loading Papa Parse and making a string of every cell takes
 * longer than a small training run, so it reads only the lines whose quoting needs it.
 */
export async function readCsv(
  texts: AsyncIterable<string>,
  start: string,
  settings: ReadSettings,
): Promise<Table> {
  const isTrec = settings.delimiter === undefined && holdsTrecLines(start);
  const delimiter = isTrec ? ' ' : (settings.delimiter ?? findDelimiter(start));
  const reader = new LineReader(delimiter, { ...settings, delimiter });
  let waiting = '';
  let retryAt = 0;
  for await (const text of texts) {
    waiting += isTrec ? text.replaceAll('\t', ' ') : text;
    if (waiting.length < retryAt) continue;
    const end = waiting.lastIndexOf('\n') + 1;
    waiting = waiting.slice(await reader.read(waiting.slice(0, end)));
    if (waiting.length > LIMITS.rowLength) {
      throw reader.error(
        `the row is longer than ${formatCount(LIMITS.rowLength)} characters. Is a quote left open?`,
      );
    }
    // An unfinished row is parsed again only once it has doubled, which keeps the time linear.
    retryAt = 2 * waiting.length;
  }
  waiting += '\n';
  if ((await reader.read(waiting)) < waiting.length) throw reader.error('a quote is never closed.');
  return reader.builder.finish();
}

class LineReader {
  readonly builder: TableBuilder;
  #line = 1;
  #plainLines: PlainLines | undefined;

  constructor(
    private readonly delimiter: string,
    private readonly settings: ReadSettings,
  ) {
    this.builder = new TableBuilder(settings, 'line');
  }

  /** Takes whole lines, and returns how much of them it used: a quoted cell may go on. */
  async read(lines: string): Promise<number> {
    for (let at = 0; at < lines.length;) {
      const { drafts } = this.builder;
      if (drafts && PlainLines.canRead(this.delimiter)) {
        this.#plainLines ??= new PlainLines(this.builder, drafts, this.delimiter);
        const { characters, count } = this.#plainLines.read(lines.slice(at), this.#line);
        this.#line += count;
        at += characters;
      }
      const rest = lines.slice(at);
      if (rest.includes('"')) return at + (await this.#readQuoted(rest));
      // After one odd line, more are likely. Only the lines of the head go one by one.
      const end = drafts ? lines.length : lines.indexOf('\n', at) + 1;
      for (const line of lines.slice(at, end).split('\n').slice(0, -1)) {
        this.#add(line.split(this.delimiter));
      }
      at = end;
    }
    return lines.length;
  }

  error(cause: string): InputError {
    return new InputError(`${this.settings.name}, line ${this.#line}: ${cause}`);
  }

  async #readQuoted(lines: string): Promise<number> {
    const { default: Papa } = await import('papaparse');
    const parser = new Papa.Parser({ delimiter: this.delimiter, newline: '\n' });
    const { data, errors, meta } = parser.parse(lines, 0, true) as ParseResult<string[]>;
    let at = 0;
    for (const cells of data.slice(0, errors[0]?.row)) {
      let breaks = 0;
      for (const cell of cells) if (cell.includes('\n')) breaks += cell.split('\n').length - 1;
      this.#add(cells, { breaks, quoted: lines[at] === '"' });
      for (let line = 0; line <= breaks; line++) at = lines.indexOf('\n', at) + 1;
      this.#line += breaks;
    }
    if (errors.length === 0) return meta.cursor;
    throw this.error('a quote is not closed, or a quote inside a quoted cell is not doubled.');
  }

  #add(cells: string[], quoting?: Pick<RawRow, 'breaks' | 'quoted'>): void {
    // A table that was copied from a README or a chat may have brought its code fence along.
    if (cells.length === 1 && /^```\w*\s*$/.test(cells[0])) cells = [];
    // Spaces line columns up, so several of them are one separator.
    if (this.delimiter === ' ') cells = cells.filter(Boolean);
    this.builder.add({ cells, place: this.#line++, ...quoting });
  }
}
