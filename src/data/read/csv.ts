import type { ParseResult } from 'papaparse';
import { formatCount, InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { Table } from '../table/table.js';
import { type ReadSettings, TableBuilder } from './builder.js';
import { PLAIN_NUMBER } from './cells.js';
import { findDelimiter } from './delimiter.js';

/**
 * Reads delimited text as it comes. Papa Parse reads whatever has quotes in it. Loading it and
 * making a string of every cell takes longer than a small training run, so plain lines go round it.
 */
export async function readCsv(
  texts: AsyncIterable<string>,
  start: string,
  settings: ReadSettings,
): Promise<Table> {
  const delimiter = settings.delimiter ?? findDelimiter(start);
  const reader = new LineReader(delimiter, { ...settings, delimiter });
  let waiting = '';
  let retryAt = 0;
  for await (const text of texts) {
    waiting += text;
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
  #plainLines: RegExp | undefined;

  constructor(
    private readonly delimiter: string,
    private readonly settings: ReadSettings,
  ) {
    this.builder = new TableBuilder(settings, 'line');
  }

  /** Takes whole lines, and returns how much of them it used: a quoted cell may go on. */
  async read(lines: string): Promise<number> {
    if (lines.includes('"')) return this.#readQuoted(lines);
    if (lines !== '' && !this.#readPlain(lines)) {
      for (const line of lines.slice(0, -1).split('\n')) this.#add(line.split(this.delimiter));
    }
    return lines.length;
  }

  error(cause: string): InputError {
    return new InputError(`${this.settings.name}, line ${this.#line}: ${cause}`);
  }

  /** Lines of nothing but numbers are all but a JSON array, which the engine parses natively. */
  #readPlain(lines: string): boolean {
    const width = this.builder.plainWidth;
    // A longer text would overrun the stack of the regular expression.
    if (width === 0 || lines.length > 1 << 16 || !/^[,;|\t ] ?$/.test(this.delimiter)) return false;
    const next = `${this.delimiter.replace('|', '\\|')}${PLAIN_NUMBER}`;
    this.#plainLines ??= new RegExp(`^(?:${PLAIN_NUMBER}(?:${next}){${width - 1}}\n)+$`);
    if (!this.#plainLines.test(lines)) return false;
    const commas = this.delimiter === ',' ? lines : lines.replaceAll(this.delimiter, ',');
    const numbers = JSON.parse(`[${commas.slice(0, -1).replaceAll('\n', ',')}]`) as number[];
    this.builder.addNumbers(numbers, this.#line);
    this.#line += numbers.length / width;
    return true;
  }

  async #readQuoted(lines: string): Promise<number> {
    const { default: Papa } = await import('papaparse');
    const parser = new Papa.Parser({ delimiter: this.delimiter, newline: '\n' });
    const { data, errors, meta } = parser.parse(lines, 0, true) as ParseResult<string[]>;
    for (const cells of data.slice(0, errors[0]?.row)) {
      this.#add(cells);
      for (const cell of cells) if (cell.includes('\n')) this.#line += cell.split('\n').length - 1;
    }
    if (errors.length === 0) return meta.cursor;
    throw this.error('a quote is not closed, or a quote inside a quoted cell is not doubled.');
  }

  #add(cells: string[]): void {
    // A table that was copied from a README or a chat may have brought its code fence along.
    if (cells.length === 1 && /^```\w*\s*$/.test(cells[0])) cells = [];
    // Spaces line columns up, so several of them are one separator.
    this.builder.add(this.delimiter === ' ' ? cells.filter(Boolean) : cells, this.#line++);
  }
}
