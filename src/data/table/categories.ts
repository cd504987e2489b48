// Which columns are categories: inputs whose values have no order.
import { counted, formatCount, InputError, quote } from '../../support/errors.js';
import { sum } from '../../support/arrays.js';
import { notice, notify, type OnNotice } from '../../support/notices.js';
import { type Phrase, phrase, setting } from '../../support/phrases.js';
import { readDay } from '../dates/calendar.js';
import { namesBookkeeping } from '../findings/bookkeeping.js';
import { isBoolean, isMissing } from '../read/cells.js';
import type { Column } from './table.js';
import { type Level, levelsIn, numbered, wordsFor } from './words.js';

/** With fewer rows, a value's worth would be little but its own rows' labels. */
export const FEWEST_ROWS = 5;
/** The most values of a column that is taken unasked. There is room for all countries. */
const FEW_VALUES = 256;
/** A model lists every value. */
const MOST_VALUES = 10_000;
/** The share of rows whose value occurs once is that of new rows whose value will be unknown (Good, 1953). */
const MOST_SINGLES = 0.2;
const LONGEST_WORD = 80;
/** More different numbers than this, beside fewer words, are measurements. */
const FEW_NUMBERS = 10;
const DATE_OR_TIME = /^\d{4}[-/](?:\d\d?|[QW]\d\d?)(?:$|[-/])|\d:\d\d/;

function rowsOf(levels: readonly Level[]): number {
  return sum(levels.map(({ rows }) => rows));
}

export function holdsBooleans({ kind, values, texts }: Column): boolean {
  if (kind !== 'number' || texts.length === 0) return false;
  return values.every((value, row) =>
    Number.isNaN(value) ? isMissing(texts[row] ?? '') : isBoolean(texts[row] ?? ''),
  );
}

/** Whether a column of text has a few words that recur, as ids, remarks and dates do not. */
export function holdsFewWords(column: Column): boolean {
  if (column.kind !== 'text') return false;
  const levels = levelsIn(column, FEW_VALUES);
  if (levels.length > FEW_VALUES || namesBookkeeping(column.name, levels.length)) return false;
  const filled = rowsOf(levels);
  // One word tells rows apart only from those that lack it.
  if (levels.length === 1 && filled === column.values.length) return false;
  const often = Math.min(FEWEST_ROWS, filled / 4);
  const numbers = levels.filter(({ key }) => typeof key === 'number').length;
  const mostly = (holds: (level: Level) => boolean): boolean =>
    2 * rowsOf(levels.filter(holds)) >= filled;
  return (
    mostly(({ rows }) => rows >= often) &&
    levels.filter(({ rows }) => rows === 1).length <= MOST_SINGLES * filled &&
    (numbers <= FEW_NUMBERS || 2 * numbers <= levels.length) &&
    !mostly(({ word }) => word.length > LONGEST_WORD) &&
    !mostly(({ word }) => DATE_OR_TIME.test(word) || Object.keys(readDay(word)).length > 0)
  );
}

/** How to make a column of text a category, unless its values hardly recur. */
export function categoryAdvice(column: Column): Phrase {
  const most = Math.min(MOST_VALUES, column.values.length / 2);
  if (levelsIn(column, most).length > most) return [];
  return phrase` If it is a category, ${setting({ categories: [column.name] })}.`;
}

/** The column as numbers, with its words. One that has too many values to be of use is refused. */
export function asCategory(column: Column): Column {
  const levels = levelsIn(column, MOST_VALUES);
  checkLevels(column.name, levels);
  checkDigits(column);
  return numbered(column, wordsFor(levels));
}

/** Numbers match by their value, and long codes that differ can round to the same one. */
function checkDigits({ name, values, texts }: Column): void {
  const written = new Map<number, string>();
  texts.forEach((text, row) => {
    if (!text || Number.isSafeInteger(values[row]) || !/^-?[1-9]\d*$/.test(text)) return;
    const other = written.get(values[row]) ?? text;
    written.set(values[row], text);
    if (other === text) return;
    throw refusalOf(
      name,
      `has codes that are too long to tell apart as numbers: ${other} and ${text}. Put a letter before each.`,
    );
  });
}

function refusalOf(name: string, fault: string): InputError {
  return new InputError(notice('bad-input', `The category ${quote(name)} ${fault}`, name));
}

/** The same check for a category that is numbers already, with a notice where it only just passes. */
export function checkCategory(name: string, values: Float64Array, onNotice?: OnNotice): void {
  const levels = levelsIn({ name, kind: 'number', values, texts: [] }, MOST_VALUES);
  checkLevels(name, levels, onNotice);
}

function checkLevels(name: string, levels: readonly Level[], onNotice?: OnNotice): void {
  if (levels.length === 0) throw refusalOf(name, 'has no values. Leave it out.');
  if (levels.length > MOST_VALUES) {
    throw refusalOf(
      name,
      `has over ${formatCount(MOST_VALUES)} different values, which is the limit. Merge some, or leave it out.`,
    );
  }
  const filled = rowsOf(levels);
  const rare = rowsOf(levels.filter(({ rows }) => rows < FEWEST_ROWS));
  if (2 * rare <= filled) return;
  const count = `has ${counted(levels.length, 'different value')} in ${counted(filled, 'row')}`;
  if (rare > 0.9 * filled && 2 * levels.length > Math.max(filled, 8 * FEWEST_ROWS)) {
    throw refusalOf(
      name,
      `${count}, as an id does, so nothing can be learned about them. Leave it out.`,
    );
  }
  const text = `The category ${quote(name)} ${count}. A value needs ${FEWEST_ROWS} rows to get a worth of its own, so most rows get the neutral one.`;
  notify(onNotice, 'few-rows', text, name);
}
