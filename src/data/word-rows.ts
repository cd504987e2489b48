// Rows that are arrays, and hold the words of categories among their numbers.
import type { Rows } from './dataset.js';
import { parseNumber } from './read/cells.js';
import { classify } from './read/kinds.js';
import { withOwnMarkers } from './table/markers.js';
import type { Column } from './table/table.js';
import { numbered, wordKey } from './table/words.js';

/**
 * Rows in which a category's cell may be a word, a boolean, or null for a missing one. A number there
 * is a place in the category's `words`, unless some of those are numbers and the row is an array.
 */
export type WordRows = Rows | readonly ArrayLike<number | string | boolean | null>[];

type ArrayRows = readonly ArrayLike<unknown>[];

/** Nothing for a typed array, or for what `toMatrix` is going to refuse. */
export function arrayRows(data: WordRows): ArrayRows | undefined {
  if (!Array.isArray(data) || data.length === 0) return undefined;
  const rows = data as ArrayRows;
  const fits = (row: ArrayLike<unknown>): boolean =>
    (Array.isArray(row) || ArrayBuffer.isView(row)) && row.length === rows[0].length;
  return rows.findIndex((row) => !fits(row)) < 0 ? rows : undefined;
}

export function holdsWords(rows: ArrayRows, input: number): boolean {
  return rows.some((row) => isWord(row[input]));
}

function isWord(cell: unknown): cell is string | boolean | null {
  return typeof cell === 'string' || typeof cell === 'boolean' || cell === null;
}

/** One input as a table would hold it. */
export function columnIn(
  rows: ArrayRows,
  input: number,
  name: string,
  markers: readonly string[],
): Column {
  const texts: (string | undefined)[] = [];
  const values = Float64Array.from(rows, ({ [input]: cell }, row) => {
    if (!isWord(cell)) return typeof cell === 'number' ? cell : NaN;
    texts[row] = String(cell ?? '').trim();
    return parseNumber(texts[row]);
  });
  return withOwnMarkers(classify(name, undefined, values, texts), markers);
}

/** How one input is read as a category. */
export interface CategoryReading {
  readonly input: number;
  readonly markers: readonly string[];
  readonly words?: readonly string[];
  /** A number that stands for none of its values. */
  readonly other?: number;
}

/** The rows with a number for each cell of these categories. All other cells stay as they are. */
export function numberedRows(data: WordRows, categories: readonly CategoryReading[]): Rows {
  const rows = categories.length > 0 ? arrayRows(data) : undefined;
  if (!rows) return data as Rows;
  let copy: unknown[][] | undefined;
  for (const { input, markers, words, other } of categories) {
    const numbersAreWords = words?.some((word) => typeof wordKey(word) === 'number');
    if (!numbersAreWords && !holdsWords(rows, input)) continue;
    const { values } = numbered(columnIn(rows, input, '', markers), words, other);
    (copy ??= rows.map((row) => Array.from(row))).forEach((row, at) => {
      if (isWord(row[input]) || (numbersAreWords && typeof row[input] === 'number'))
        row[input] = values[at];
    });
  }
  return (copy ?? data) as Rows;
}
