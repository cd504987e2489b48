// Files that were pasted side by side each bring their own ids, which show whether the rows match.
import { quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { findRow } from '../batches/batches.js';
import { nameKey } from './names.js';
import { cellText, type Column, type Table } from './table.js';

/** What pandas, R and DuckDB add to a name that is there already. */
const COPY_SUFFIX = /(?:\.+\d+|[_:]1|[_.](?:x|y|left|right))$/;
const SAMPLE_ROWS = 2000;
/** Fewer values than this, and than half the rows, are classes and no ids. */
const FEWEST_IDS = 8;
const MOST_COLUMNS = 32;
/** Two columns of text that share this many of their values name the same things. */
const SHARED = 0.8;

interface Ids {
  readonly column: Column;
  readonly sample: ReadonlySet<string>;
}

/** Warns where two columns hold the same kind of id, and disagree. */
export function warnOfMisalignment(table: Table, onNotice: OnNotice | undefined): void {
  if (!onNotice) return;
  const rows = Math.min(table.rows, SAMPLE_ROWS);
  const twice = (column: Column): boolean =>
    table.columns.some((other) => other !== column && other.name === column.name);
  const all = table.columns
    .filter(
      (column) =>
        column.kind === 'text' ||
        column.kind === 'identifier' ||
        (twice(column) && column.values.every(Number.isInteger)),
    )
    .slice(0, MOST_COLUMNS)
    .map((column) => {
      const cells = Array.from({ length: rows }, (_, row) => cellText(column, row));
      return { column, sample: new Set(cells.filter(Boolean)) };
    })
    .filter(({ sample }) => sample.size >= Math.min(FEWEST_IDS, Math.floor(rows / 2) + 1));
  all.forEach((ids, at) => {
    const first = all.slice(0, at).find((other) => nameTheSame(other, ids, rows))?.column;
    const { column } = ids;
    const row = first ? firstDifference(first, column) : -1;
    if (!first || row < 0) return;
    const [one, other] = [first, column].map(
      (each) =>
        `${quote(cellText(each, row))} in column ${table.columns.indexOf(each) + 1} (${quote(each.name)})`,
    );
    const text =
      `The rows of ${table.name} may not match: ${table.unit} ${table.places[row]} has ${one}, but ${other}. ` +
      'If files were put side by side, each row holds the scores of different cases. Join them by the id.';
    notify(onNotice, 'matching', text, column.name);
  });
}

function nameTheSame(one: Ids, other: Ids, rows: number): boolean {
  const stem = ({ column }: Ids): string => nameKey(column.name.replace(COPY_SUFFIX, ''));
  if (stem(one) === stem(other)) return true;
  // Numbers overlap by chance, and values that repeat may be the two sides of pairs.
  if (![one, other].every(({ column, sample }) => column.kind === 'text' && sample.size === rows))
    return false;
  return [...one.sample].filter((id) => other.sample.has(id)).length >= SHARED * rows;
}

/** An empty cell disagrees with nothing: that file had no such row. */
function firstDifference(one: Column, other: Column): number {
  const arrays = [one.values, one.texts, other.values, other.texts] as const;
  return findRow(arrays, (values, texts, otherValues, otherTexts) => {
    const sides = [
      { values, texts },
      { values: otherValues, texts: otherTexts },
    ];
    return values.findIndex((value, row) => {
      if (value === otherValues[row] && Number.isSafeInteger(value)) return false;
      const [ours, theirs] = [cellText(sides[0], row), cellText(sides[1], row)];
      return ours !== theirs && ours !== '' && theirs !== '';
    });
  });
}
