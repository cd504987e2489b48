// Cells that stand for "missing" without being a known marker: -999, or a question mark.
import { quote, quoteAll } from '../../support/errors.js';
import { phrase, setting } from '../../support/phrases.js';
import { rangeOf } from '../preparation/statistics.js';
import { firstText } from '../table/columns.js';
import { distinctNumbers } from '../table/labels.js';
import { holding } from '../table/markers.js';
import type { SelectOptions } from '../table/options.js';
import { cellText, type Column, type Table } from '../table/table.js';
import { referenceTo, type Suspicion } from './finding.js';
import { isWhole } from './patterns.js';

const NINES = [99, 999, 9999, 99_999, 999_999, 9_999_999, 99_999_999, 999_999_999];
const CODES = new Set([
  ...[...NINES, 99.9, 99.99, 999.9, 999.99, 9999.9, 9999.99, 998, 9998].flatMap((n) => [n, -n]),
  ...[888, 8888, 777, 7777, 999.25, 2 ** 15, 2 ** 31].map((n) => -n),
]);
const SMALLEST_CODE = 99;
const WORDS = /^(?:\?+|-+|[–—]|none|nil|missing|unknown|undefined|n\.a\.?|n\.?d\.?)$/i;
/** How many times the range of the other values a code lies from them. */
const FAR = 3;
/** A lone -1 or -9 is a code only in this share of the rows. Fewer do no harm, and may be real. */
const COMMON = 0.01;

interface Hit {
  readonly code: string;
  readonly column: Column;
  readonly sure: boolean;
}

/** A code is taken only in the columns in which it stands out. In the `learned` ones, a number gets its own worth. */
export function suspectCodes(
  tables: readonly Table[],
  searched: readonly Column[],
  learned: readonly Column[],
  options: SelectOptions,
): Suspicion[] {
  const hits = searched.flatMap((column) =>
    codesIn(column, !learned.includes(column)).map((code): Hit => ({
      code,
      column,
      sure: !mayBeReal(column, Number(code)),
    })),
  );
  const all = tables.flatMap(({ columns }) => columns);
  const groups = new Map<string, Hit[]>();
  for (const hit of hits) {
    const key = `${hit.sure} ${hit.code}`;
    groups.set(key, [...(groups.get(key) ?? []), hit]);
  }
  return Array.from(groups.values(), (group) => {
    const [{ code, sure }] = group;
    const columns = group.map(({ column }) => column);
    const own = columns.map((column) => {
      const table = tables.find((each) => each.columns.includes(column)) ?? tables[0];
      return `${referenceTo(table, column)}=${code}`;
    });
    const isWord = Number.isNaN(Number(code));
    const unique = !all.some((other) => !columns.includes(other) && couldHold(other, code));
    const where = `${quote(code)} in ${quoteAll(columns.map(({ name }) => name))}`;
    const cause = isWord ? 'is no number' : 'lies apart from all other values';
    const fills = options.auto || (options.missing ?? 'error') !== 'error';
    const fix = { na: unique ? [code] : own, ...(!fills && ({ missing: 'mean' } as const)) };
    const free = options.na === undefined && options.missing !== 'error' && sure;
    const report = phrase`Took ${where} as a code for "missing", since it ${cause}. To take it as it is, ${setting({ na: ['NA'] })}.`;
    // In a later file, a word can be no real value of another input, but a number can.
    const na = isWord && unique ? [code] : own;
    return {
      kind: 'missing-code',
      column: columns[0],
      warning: phrase`${where} ${cause}, and looks like a code for "missing". To read it so, ${setting(fix)}.`,
      fix,
      action: free ? { options: { na }, report, undo: { na: [] } } : undefined,
    };
  });
}

/** One stray value that is not far out, or the −1 of whole numbers that is no more common than their 0. */
function mayBeReal({ values }: Column, code: number): boolean {
  if (!(code < 0)) return false;
  const countOf = (wanted: number): number => values.filter((value) => value === wanted).length;
  if (code === -1) return isWhole(values) && countOf(code) <= countOf(0);
  const { min, max } = rangeOf(values.filter((value) => value !== code && Number.isFinite(value)));
  return countOf(code) === 1 && min - code <= max - min;
}

/** Whether the code would be an ordinary value of this column. */
function couldHold(column: Column, code: string): boolean {
  if (holding([code])(column)) return true;
  const { min, max } = rangeOf(column.values);
  const span = max - min;
  return column.kind === 'number' && Number(code) > min - span && Number(code) < max + span;
}

function codesIn(column: Column, numbers: boolean): string[] {
  const row = firstText(column);
  const word = row < 0 ? '' : cellText(column, row);
  return [
    ...(WORDS.test(word) ? [word] : []),
    ...(numbers ? numberCodes(column.values) : []).map(String),
  ];
}

function numberCodes(values: Float64Array): number[] {
  const counts = new Map<number, number>();
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value >= min && value <= max && value >= 0) continue;
    if (value === -1 || value === -9 || (Math.abs(value) >= SMALLEST_CODE && CODES.has(value))) {
      counts.set(value, (counts.get(value) ?? 0) + 1);
    } else if (Number.isFinite(value)) {
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  const isCode = ([code, count]: [number, number]): boolean => {
    if (code > 0) return max > min && code - max > FAR * (max - min) * (count > 1 ? 1 : FAR);
    if (code <= -SMALLEST_CODE) return min >= 0 || min - code > FAR * (max - min);
    // Votes of -1, 0 and 1 are no scores with a gap.
    return (
      min >= 0 &&
      count >= Math.max(3, COMMON * values.length) &&
      distinctNumbers(values, 12).length === 12
    );
  };
  return max < min ? [] : [...counts].filter(isCode).map(([code]) => code);
}
