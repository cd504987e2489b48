import { notify, type OnNotice } from '../../support/notices.js';
import { classify } from '../read/kinds.js';
import { parseNumber } from '../read/cells.js';
import { positionalName } from './names.js';
import { cellText, type Column, previewOf, type Table } from './table.js';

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
  const reordered = ({ values, texts, spelled: _spelled, ...column }: Column): Column => ({
    ...column,
    values: Float64Array.from(order, (row) => values[row]),
    texts: texts.length === 0 ? texts : Array.from(order, (row) => texts[row]),
  });
  const places = order.map((row) => expected.places[row]);
  return { ...expected, columns: expected.columns.map(reordered), places };
}

/**
 * A file of ids and words has no numbers that show where its rows start. If it is one row short, and
 * the name of a column is also one of its cells, the header is that row.
 */
export function withFirstRow(table: Table, expected: Table, onNotice?: OnNotice): Table {
  const { header, unit, columns, rows } = expected;
  if (!header || unit === 'record' || rows + 1 !== table.rows) return expected;
  const isCell = ({ name, texts }: Column): boolean =>
    texts.includes(name) ||
    (!table.header && table.columns.some((ours) => cellText(ours, 0) === name));
  if (!columns.some(isCell)) return expected;
  notify(
    onNotice,
    'reading',
    `The first row of ${expected.name} was read as a target, and not as a header.`,
  );
  const whole = columns.map(({ name, values, texts }, at) => {
    const longer = new Float64Array(rows + 1);
    longer.set(values, 1);
    longer[0] = parseNumber(name);
    return classify(positionalName(at), undefined, longer, [name, ...texts]);
  });
  const places = new Uint32Array(rows + 1).fill(expected.places[0] - 1, 0, 1);
  places.set(expected.places, 1);
  const preview = previewOf(whole, rows + 1);
  return { ...expected, header: false, rows: rows + 1, columns: whole, places, preview };
}

function keyOf({ keys, columns, places }: Table, row: number): string {
  return keys === 'positions' ? String(places[row] - 1) : cellText(columns[0], row);
}
