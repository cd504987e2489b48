import type { Column, Table } from 'wowa-gpu';
import { inPageWords } from '../text/messages.js';

/** A column with more distinct cells than this is not offered as classes. */
const MOST_LABELS = 24;

interface ColumnView extends Pick<Column, 'name' | 'kind'> {
  /** Its distinct cells, if they are few. */
  labels?: string[];
}

export interface TableView extends Pick<Table, 'name' | 'rows' | 'preview' | 'notices' | 'joined'> {
  columns: ColumnView[];
}

export function viewOf(table: Table): TableView {
  const { name, rows, preview, columns, joined } = table;
  const views = columns.map((it) => ({ name: it.name, kind: it.kind, labels: labelsOf(it) }));
  return { name, rows, preview, joined, notices: noticesOf(table), columns: views };
}

export function noticesOf({ noticeData = [] }: Table): string[] {
  return noticeData.map((notice) => inPageWords(notice));
}

export function cellOf({ values, texts }: Column, row: number): string {
  return texts[row] ?? (Number.isNaN(values[row]) ? '' : String(values[row]));
}

/** The table with these rows only. */
export function someRows(table: Table, rows: readonly number[]): Table {
  const columns = table.columns.map((column) => ({
    ...column,
    values: Float64Array.from(rows, (row) => column.values[row]),
    texts: rows.map((row) => column.texts[row]),
  }));
  return {
    ...table,
    rows: rows.length,
    columns,
    places: Uint32Array.from(rows, (row) => table.places[row]),
  };
}

function labelsOf({ values, texts }: Column): string[] | undefined {
  const seen = new Set<string | number>();
  for (let row = 0; row < values.length; row++) {
    if (seen.add(texts[row] ?? values[row]).size > MOST_LABELS) return undefined;
  }
  seen.delete(NaN);
  seen.delete('');
  return Array.from(seen, String).sort(new Intl.Collator('en', { numeric: true }).compare);
}
