// The user's own markers of a missing cell, such as -999 or "?", for all columns or for one.
import { quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { findRow } from '../batches/batches.js';
import { mapBatches } from '../batches/pile.js';
import { isMissing, parseNumber } from '../read/cells.js';
import { classify } from '../read/kinds.js';
import { positionsOf } from './names.js';
import { cellText, type Column, type Table } from './table.js';

/** A column whose marked cells have been emptied. */
interface Marked extends Column {
  readonly written: Column;
  /** The markers that hold for it alone. */
  readonly own: readonly string[];
}

export interface Markers {
  readonly everywhere: readonly string[];
  /** By the column as the file has it. */
  readonly byColumn: ReadonlyMap<Column, readonly string[]>;
}

/** The column as the file has it. */
export function asWritten(column: Column): Column {
  return (column as Partial<Marked>).written ?? column;
}

export function ownMarkers(column: Column): readonly string[] {
  return (column as Partial<Marked>).own ?? [];
}

/** Reads the option `na`. `risk=99` is for the column `risk`, unless some cell holds that very text. */
export function parseMarkers(
  tables: readonly Table[],
  entries: readonly string[] = [],
  onNotice?: OnNotice,
): Markers {
  const everywhere: string[] = [];
  const byColumn = new Map<Column, string[]>();
  for (const entry of entries) {
    // Both the name and the marker may hold the sign too.
    const signs = Array.from(entry.matchAll(/(?<=[^=])=(?=.)/gs), ({ index }) => index);
    if (signs.length === 0 || tables.some(({ columns }) => columns.some(holding([entry])))) {
      everywhere.push(entry);
      continue;
    }
    const named = (sign: number): Column[] =>
      tables.flatMap(({ columns }) => {
        const names = columns.map(({ name }) => name);
        return positionsOf(names, entry.slice(0, sign)).map((position) => columns[position]);
      });
    const sign = signs.findLast((each) => named(each).length > 0);
    if (sign === undefined) {
      const text = `The marker ${quote(entry)} marks nothing: no cell holds it, and no column is called ${quote(entry.slice(0, signs[0]))}.`;
      notify(onNotice, 'unused-option', text);
      everywhere.push(entry);
      continue;
    }
    for (const column of named(sign))
      byColumn.set(column, [...(byColumn.get(column) ?? []), entry.slice(sign + 1).trim()]);
  }
  return { everywhere, byColumn };
}

/** The table with each marked cell empty. */
export function withMarkers(table: Table, { everywhere, byColumn }: Markers): Table {
  if (everywhere.length === 0 && byColumn.size === 0) return table;
  const columns = table.columns.map((column) =>
    marked(column, everywhere, [...new Set(byColumn.get(column))], table.header),
  );
  return { ...table, columns };
}

export function withOwnMarkers(column: Column, own: readonly string[]): Column {
  return marked(column, [], own, false);
}

function marked(
  column: Column,
  everywhere: readonly string[],
  own: readonly string[],
  titled: boolean,
): Column | Marked {
  const written = asWritten(column);
  const markers = [...everywhere, ...own];
  if (!holding(markers)(column)) return own.length > 0 ? { ...column, written, own } : column;
  const isMarked = marking(markers);
  const [values, texts] = mapBatches([column.values, column.texts], (numbers, words) => {
    const emptied = [numbers.slice(), words.slice()] as const;
    for (let row = 0; row < numbers.length; row++) {
      if (!isMarked(numbers[row], words[row])) continue;
      emptied[0][row] = NaN;
      if (words[row] !== undefined) emptied[1][row] = undefined;
    }
    return emptied;
  });
  const { name, kind } = column;
  const found = classify(name, titled ? name : undefined, values, texts);
  return { ...column, ...found, kind: kind === 'identifier' ? kind : found.kind, written, own };
}

/** Tells whether a column has a cell that one of the markers matches. */
export function holding(markers: readonly string[]): (column: Column) => boolean {
  const isMarked = marking(markers);
  return (column) =>
    markers.length > 0 &&
    (numbersIn(markers).some((number) => column.values.includes(number)) ||
      findRow([column.values, column.texts], (values, texts) =>
        texts.some((text, row) => isMarked(values[row], text)) ? 0 : -1,
      ) >= 0);
}

/** A number matches by its value, and a text in any case. */
function marking(markers: readonly string[]): (value: number, text: string | undefined) => boolean {
  const numbers = numbersIn(markers);
  const words = new Set(markers.map((marker) => marker.trim().toLowerCase()));
  return (value, text) =>
    Number.isFinite(value) ? numbers.includes(value) : words.has(text?.toLowerCase() ?? '');
}

export function numbersIn(markers: readonly string[]): number[] {
  return markers.map((marker) => parseNumber(marker)).filter(Number.isFinite);
}

/** A marker that is one of a target's two classes, such as -1 beside 1, stays a class there. */
export function withBothClasses(target: Column): Column {
  const written = asWritten(target);
  if (written === target) return target;
  const labels = new Set<string>();
  for (let row = 0; row < written.values.length && labels.size < 3; row++) {
    const text = cellText(written, row);
    if (!isMissing(text)) labels.add(text.toLowerCase());
  }
  return labels.size === 2 && written.kind === 'number' && target.kind !== 'text'
    ? written
    : target;
}
