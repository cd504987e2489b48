import { notify, type OnNotice } from '../../support/notices.js';
import { cellText, type Column, type Table } from './table.js';

/**
 * The table of targets in the order of the data. Where both files keep their rows under the same
 * keys, a row's target is the one under its key, as it is in PHP and in pandas.
 */
export function pairByKey(table: Table, expected: Table, onNotice?: OnNotice): Table {
  if (!table.keys || !expected.keys || table.rows !== expected.rows) return expected;
  if (table.keys === 'positions' && expected.keys === 'positions') return expected;
  if (table.places.every((_, row) => keyOf(table, row) === keyOf(expected, row))) return expected;

  const rowsByKey = new Map<string, number>();
  for (let row = 0; row < expected.rows; row++) rowsByKey.set(keyOf(expected, row), row);
  const order = new Uint32Array(table.rows);
  for (let row = 0; row < table.rows; row++) {
    const key = keyOf(table, row);
    const theirs = rowsByKey.get(key);
    if (theirs === undefined) {
      notify(
        onNotice,
        'matching',
        `${table.name} and ${expected.name} have other keys, so their rows go by order.`,
      );
      return expected;
    }
    rowsByKey.delete(key);
    order[row] = theirs;
  }
  notify(
    onNotice,
    'matching',
    `${expected.name} has the keys of ${table.name} in another order, so its rows go by their keys.`,
  );
  const reordered = ({ values, texts, ...column }: Column): Column => ({
    ...column,
    values: Float64Array.from(order, (row) => values[row]),
    texts: texts.length === 0 ? texts : Array.from(order, (row) => texts[row]),
  });
  const places = order.map((row) => expected.places[row]);
  return { ...expected, columns: expected.columns.map(reordered), places };
}

function keyOf({ keys, columns, places }: Table, row: number): string {
  return keys === 'positions' ? String(places[row] - 1) : cellText(columns[0], row);
}
