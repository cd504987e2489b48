import { counted as countedExactly, formatCount } from '../support/errors.js';

/** A number as a whole one, with its thousands marked. */
export function count(value: number): string {
  return formatCount(Math.round(value));
}

export function counted(value: number, noun: string, plural?: string): string {
  return countedExactly(Math.round(value), noun, plural);
}

/** A number of rows, which weights can make a fraction. */
export function amount(rows: number): string {
  return rows < 1000 ? String(Number(rows.toPrecision(4))) : count(rows);
}
