// The user's own markers of a missing cell, such as -999 or "?".
import { isMissing, parseNumber } from '../read/cells.js';
import { classify } from '../read/kinds.js';
import { cellText, type Column, type Table } from './table.js';

/** A column whose marked cells have been emptied. */
interface Marked extends Column {
  readonly written: Column;
}

/** The column as the file has it. */
export function asWritten(column: Column): Column {
  return (column as Partial<Marked>).written ?? column;
}

/** The table with each marked cell empty. A number matches by its value, and a text in any case. */
export function withMarkers(table: Table, markers: readonly string[] = []): Table {
  if (markers.length === 0) return table;
  const numbers = markers.map((marker) => parseNumber(marker)).filter(Number.isFinite);
  const words = new Set(markers.map((marker) => marker.trim().toLowerCase()));
  const columns = table.columns.map((written): Column | Marked => {
    const { name, kind } = written;
    const isMarked = (row: number): boolean =>
      Number.isNaN(written.values[row])
        ? words.has(written.texts[row]?.toLowerCase() ?? '')
        : numbers.includes(written.values[row]);
    const marked =
      numbers.some((number) => written.values.includes(number)) ||
      written.texts.some((_, row) => isMarked(row));
    if (!marked) return written;
    const values = written.values.slice();
    const texts = written.texts.slice();
    for (let row = 0; row < values.length; row++) {
      if (!isMarked(row)) continue;
      values[row] = NaN;
      if (texts[row] !== undefined) texts[row] = undefined;
    }
    const column = classify(name, table.header ? name : undefined, values, texts);
    return { ...column, kind: kind === 'identifier' ? kind : column.kind, written };
  });
  return { ...table, columns };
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
