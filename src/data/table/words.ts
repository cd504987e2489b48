// How a cell of a category is matched to a word. `ColumnReading.words` states the rule.
import { isBoolean, parseNumber } from '../read/cells.js';

/** What cells that match have in common: their number, or else their text with A to Z lowered. */
export function wordKey(text: string): string | number {
  const lowered = text.trim().replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  if (isBoolean(lowered)) return Number(lowered === 'true');
  const number = parseNumber(lowered);
  return Number.isNaN(number) ? lowered : number;
}
