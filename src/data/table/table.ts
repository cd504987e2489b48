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
  /** @internal Tables were joined by it, so it is no input. */
  readonly isKey?: boolean;
  /** @internal In a joined table: the file that it came from. */
  readonly origin?: Origin;
  /** @internal For a file's scores in a joined table: other names that a model may know them by. */
  readonly aliases?: readonly string[];
}

/** @internal */
interface Origin {
  readonly file: string;
  /** Its name there. */
  readonly column: string;
  readonly unit: Table['unit'];
  /** Where the file has each row, or 0 if it has none. */
  readonly places: Uint32Array;
  /** The columns that name each row. */
  readonly key: readonly Column[];
}

/** @internal */
export interface Spelled {
  readonly mark: '.' | ',';
  /** By row: how many digits follow that mark, where that says it all. Else 0, or it has ended. */
  readonly decimals: Uint8Array;
  /** The other rows, and for each a line of UTF-8. */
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
  /** Set if the file is a TREC run, which `joinTables` reads as such. */
  readonly trecRun?: true;
  /** If it was joined from several files. */
  readonly joined?: Joined;
  /** The first 20 rows, as text. */
  readonly preview: string[][];
  /** What was skipped or assumed, which the user should be told. */
  readonly notices: string[];
  /** The same as data. */
  readonly noticeData?: readonly Notice[];
}

/** What a joined {@link Table} knows beyond its cells. */
export interface Joined {
  /** The names of the columns that name each row. None if the rows were paired by position. */
  readonly key: readonly string[];
  /** If the files were TREC runs. */
  readonly ranking?: {
    /** The name of the column of queries. */
    readonly query: string;
    /** How many rows some run has. Any after those are relevant documents that no run retrieved. */
    readonly retrieved: number;
  };
}

export function cellText({ values, texts }: Pick<Column, 'values' | 'texts'>, row: number): string {
  return texts[row] ?? (Number.isNaN(values[row]) ? '' : String(values[row]));
}

const PREVIEW_ROWS = 20;

export function previewOf(columns: readonly Column[], rows: number): string[][] {
  return Array.from({ length: Math.min(rows, PREVIEW_ROWS) }, (_, row) =>
    columns.map((column) => cellText(column, row)),
  );
}

/** @internal The start of a message about one cell. */
export function placeOf(
  table: Table,
  { name, origin }: Pick<Column, 'name' | 'origin'>,
  row: number,
): string {
  if (!origin) return `${table.name}, ${table.unit} ${table.places[row]}, column ${quote(name)}`;
  const { file, unit, places, key, column } = origin;
  if (places[row] > 0) return `${file}, ${unit} ${places[row]}, column ${quote(column)}`;
  return `${file}, key ${key.map((ids) => quote(cellText(ids, row))).join(' ')}`;
}
