import { quote } from '../../support/errors.js';
import type { Notice } from '../../support/notices.js';

/** Only `number` columns become inputs unasked. Such a column may still hold a bad cell. */
export type ColumnKind = 'number' | 'identifier' | 'text' | 'empty';

export const DURATION_UNITS = ['s', 'ms', 'us', 'ns'] as const;
export type DurationUnit = (typeof DURATION_UNITS)[number];

/** One column of a {@link Table}. */
export interface Column {
  /** As in the header, or else `x1`, `x2`, and so on. */
  readonly name: string;
  /** What its cells mostly hold. */
  readonly kind: ColumnKind;
  /** Each row's number, or NaN where its cell is missing or is text. */
  readonly values: Float64Array;
  /** Sparse: the text of each cell that its number does not stand for. */
  readonly texts: readonly (string | undefined)[];
  /** For a Parquet file's durations: the unit that `values` counts. */
  readonly unit?: DurationUnit;
  /** @internal How its numbers were typed. It holds for the rows in the order of the file. */
  readonly spelled?: Spelled;
  /** @internal Set once its `values` are the numbers of a category, which have no order. */
  readonly category?: { readonly words?: readonly string[] };
}

/** @internal Some rows, and for each a line of UTF-8. */
export interface Spelled {
  readonly rows: Uint32Array;
  readonly lines: Uint8Array;
}

/** A file's cells, by column. Plain data, which can be posted to a worker. */
export interface Table {
  /** What messages call the file. */
  readonly name: string;
  /** How many rows of data it has. */
  readonly rows: number;
  /** In the order of the file. */
  readonly columns: readonly Column[];
  /** Whether the file names its columns. If not, they are `x1`, `x2`, and so on. */
  readonly header: boolean;
  /** Where each row starts in the file, counted from 1 in `unit`s. */
  readonly places: Uint32Array;
  /** What `places` counts. */
  readonly unit: 'line' | 'row' | 'record';
  /** Where a JSON or PHP file keeps its rows under keys: the first column has them, or they count from 0. */
  readonly keys?: 'first column' | 'positions';
  /** The first 20 rows, as text. */
  readonly preview: string[][];
  /** What was skipped or assumed, which the user should be told. */
  readonly notices: string[];
  /** The same as data. */
  readonly noticeData?: readonly Notice[];
}

export function cellText({ values, texts }: Column, row: number): string {
  return texts[row] ?? (Number.isNaN(values[row]) ? '' : String(values[row]));
}

const PREVIEW_ROWS = 20;

export function previewOf(columns: readonly Column[], rows: number): string[][] {
  return Array.from({ length: Math.min(rows, PREVIEW_ROWS) }, (_, row) =>
    columns.map((column) => cellText(column, row)),
  );
}

/** The start of a message about one cell. */
export function placeOf(table: Table, column: Pick<Column, 'name'>, row: number): string {
  return `${table.name}, ${table.unit} ${table.places[row]}, column ${quote(column.name)}`;
}
