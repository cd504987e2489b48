// Between the cells of a category and the numbers that stand for them. `ColumnReading.words` states
// how a cell is matched to a word.
import { mapBatches } from '../batches/pile.js';
import { isBoolean, isMissing, parseNumber } from '../read/cells.js';
import { cellText, type Column } from './table.js';

export type WordKey = string | number;

/** What cells that match have in common: their number, or else their text with A to Z lowered. */
export function wordKey(text: string): WordKey {
  const lowered = text.trim().replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  if (isBoolean(lowered)) return Number(lowered === 'true');
  const number = parseNumber(lowered);
  return Number.isNaN(number) ? lowered : number;
}

/** Gives each row's key, or nothing for a missing cell. */
function keysOf(column: Pick<Column, 'values' | 'texts'>): (row: number) => WordKey | undefined {
  const known = new Map<string, WordKey | undefined>();
  return (row) => {
    if (Number.isFinite(column.values[row])) return column.values[row];
    const text = cellText(column, row);
    if (!known.has(text)) known.set(text, isMissing(text) ? undefined : wordKey(text));
    return known.get(text);
  };
}

/** One of a column's values. */
export interface Level {
  readonly key: WordKey;
  /** As it is first written. */
  readonly word: string;
  rows: number;
}

/** The column's values, with numbers first and each kind in its order. Past `most`, it stops counting. */
export function levelsIn(column: Column, most = Infinity): Level[] {
  const keyAt = keysOf(column);
  const levels = new Map<WordKey, Level>();
  for (let row = 0; row < column.values.length && levels.size <= most; row++) {
    const key = keyAt(row);
    if (key === undefined) continue;
    const level = levels.get(key);
    if (level) level.rows++;
    else {
      const text = cellText(column, row).trim();
      const word = typeof key === 'string' || isBoolean(text) ? text : String(key);
      levels.set(key, { key, word, rows: 1 });
    }
  }
  const isText = ({ key }: Level): number => Number(typeof key === 'string');
  return [...levels.values()].sort((a, b) => isText(a) - isText(b) || (a.key < b.key ? -1 : 1));
}

/** Nothing for a category that holds only numbers, which stand for themselves. */
export function wordsFor(levels: readonly Level[]): string[] | undefined {
  const numeric = levels.every(({ key, word }) => typeof key === 'number' && !isBoolean(word));
  return numeric ? undefined : levels.map(({ word }) => word);
}

/** A category as a column of numbers. `other` stands for each cell that has none. */
export function numbered(column: Column, words: readonly string[] | undefined, other = -1): Column {
  const places = words && new Map(words.map((word, place) => [wordKey(word), place]));
  const [values, texts] = mapBatches([column.values, column.texts], (written, cells) => {
    const keyAt = keysOf({ values: written, texts: cells });
    const gaps: (string | undefined)[] = [];
    const numbers = written.map((_, row) => {
      const key = keyAt(row);
      if (key !== undefined) return (places ? places.get(key) : asNumber(key)) ?? other;
      if (cells[row] !== undefined) gaps[row] = cells[row];
      return NaN;
    });
    return [numbers, gaps];
  });
  return { ...column, kind: 'number', values, texts, category: { words } };
}

function asNumber(key: WordKey): number | undefined {
  return typeof key === 'number' ? key : undefined;
}
