import {
  type AsyncBuffer,
  type ColumnData,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  type ParquetReadOptions,
  parquetSchema,
  type SchemaElement,
} from 'hyparquet';
import {
  formatCount,
  InputError,
  isOutOfMemory,
  messageOf,
  quote,
} from '../../../support/errors.js';
import { LIMITS } from '../../../support/limits.js';
import type { Table } from '../../table/table.js';
import type { ReadSettings } from '../settings.js';
import { checkSize, ColumnStore, type Draft } from '../store.js';
import { durationUnits, type UnitFinder } from './arrow-schema.js';
import { wholeFile } from './file.js';
import { pandasIndex, UNNAMED_LEVEL } from './pandas.js';
import { cellReader, isNested, PARSERS, takeOverLongDecimals } from './values.js';

/** A column's dictionary is unpacked again for each stretch of this many batches. */
const BATCHES_UNPACKED = 16;

/** Reads one column of one row group at a time, so that little but the table is in memory. */
export async function readParquet(
  pieces: AsyncIterable<Uint8Array>,
  settings: ReadSettings,
): Promise<Table> {
  const file = await wholeFile(pieces, settings);
  const store = new ColumnStore(settings, 'record');
  try {
    await readColumns(file, store, settings);
  } catch (error) {
    if (error instanceof InputError || isOutOfMemory(error)) throw error;
    throw new InputError(
      `${settings.name} is damaged, or is a Parquet file that cannot be read: ${messageOf(error)}`,
    );
  }
  return store.finish();
}

async function readColumns(
  file: AsyncBuffer,
  store: ColumnStore,
  { name, scratch }: ReadSettings,
): Promise<void> {
  const metadata = await parquetMetadataAsync(file);
  const rows = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
  const elements = parquetSchema(metadata).children.map(({ element }) => element);
  checkSize(scratch ? 0 : rows, elements.length, name);
  checkChunks(metadata, name);
  const batchRows = store.addRows(rows, widthOf(metadata));
  /** Sets a column's rows one after another, and puts each full batch of its drafts away. */
  const inTurn = ({ drafts, set }: Keeper): ((value: unknown) => void) => {
    let [batch, row] = [0, 0];
    return (value) => {
      set(value, row++);
      if (row < batchRows && batch * batchRows + row < rows) return;
      store.shelve(drafts.values(), batch++, row);
      row = 0;
    };
  };

  const { levels, range } = pandasIndex(metadata, rows);
  if (range) {
    const keep = inTurn(keeper(store, { name: '' }, range.name ?? 'index', true, () => undefined));
    for (let row = 0; row < rows; row++) keep(range.start + row * range.step);
  }
  // pandas stores its index last, where it would be taken for the target.
  const isKey = (element: SchemaElement): boolean =>
    levels.includes(element.name) || UNNAMED_LEVEL.test(element.name);
  const unitOf = durationUnits(metadata);
  const options = { file, metadata, parsers: PARSERS, compressors: await unpackersFor(metadata) };
  for (const element of [...elements.filter(isKey), ...elements.filter((each) => !isKey(each))]) {
    const bare =
      element.name === '__index_level_0__' && !elements.some((each) => each.name === 'index');
    const name = bare ? 'index' : element.name;
    const keep = inTurn(keeper(store, element, name, isKey(element), unitOf));
    // The library unpacks a nested column of a row group whole, whatever rows it is asked for.
    const stretch = element.num_children ? rows : BATCHES_UNPACKED * batchRows;
    await readColumn({ ...options, columns: [element.name] }, stretch, keep);
  }
}

async function readColumn(
  options: ParquetReadOptions & { metadata: FileMetaData; columns: [string] },
  stretch: number,
  keep: (value: unknown) => void,
): Promise<void> {
  let row = 0;
  for (const group of options.metadata.row_groups) {
    const groupEnd = row + Number(group.num_rows);
    while (row < groupEnd) {
      const rowEnd = Math.min(row + stretch, groupEnd);
      const chunks: ColumnData[] = [];
      const onChunk = (chunk: ColumnData): number => chunks.push(chunk);
      await parquetRead({ ...options, rowStart: row, rowEnd, onChunk });
      // They are whole pages, which may reach past both ends.
      const reached = chunks.at(-1)?.rowEnd ?? row;
      if (reached < rowEnd || reached > groupEnd) {
        throw new Error(
          `the column ${quote(options.columns[0])} has another length than the table.`,
        );
      }
      for (const { columnData, rowStart } of chunks) {
        for (; row < rowStart + columnData.length; row++) keep(columnData[row - rowStart]);
      }
    }
  }
}

/** About how many cells a row has, where a long text counts as several. */
function widthOf({ row_groups: groups, num_rows: rows }: FileMetaData): number {
  let cells = 0;
  for (const { meta_data: chunk } of groups.flatMap(({ columns }) => columns)) {
    cells += Math.max(
      Number(chunk?.num_values ?? 0),
      Number(chunk?.total_uncompressed_size ?? 0) / 16,
    );
  }
  return Math.max(cells / Math.max(Number(rows), 1), 1);
}

interface Keeper {
  readonly drafts: ReadonlyMap<string, Draft>;
  readonly set: (value: unknown, row: number) => void;
}

/** Stores the values of one column. Nested values get names such as `scores.knn` and `scores.1`. */
function keeper(
  store: ColumnStore,
  element: SchemaElement,
  name: string,
  isKey: boolean,
  unitOf: UnitFinder,
): Keeper {
  const toCell = takeOverLongDecimals(element) ?? cellReader(element);
  const drafts = new Map<string, Draft>();
  const draftOf = (title: string): Draft => {
    const draft =
      drafts.get(title) ?? store.addColumn({ title, isKey, keepsText: isKey, unit: unitOf(title) });
    drafts.set(title, draft);
    return draft;
  };
  const own = element.num_children ? undefined : draftOf(name);
  const keepPart = (value: unknown, title: string, row: number): void => {
    if (value === null || value === undefined) return;
    if (!isNested(value)) return store.set(draftOf(title), row, toCell(value));
    for (const [key, part] of Object.entries(value)) {
      keepPart(part, `${title}.${Array.isArray(value) ? Number(key) + 1 : key}`, row);
    }
  };
  const set: Keeper['set'] = (value, row) => {
    if (own && !isNested(value)) store.set(own, row, toCell(value));
    else keepPart(value, name, row);
  };
  return { drafts, set };
}

/** A few bytes can stand for millions of values, so their size counts as they are unpacked. */
function checkChunks({ row_groups: groups }: FileMetaData, name: string): void {
  for (const { meta_data: chunk } of groups.flatMap(({ columns }) => columns)) {
    if (!chunk) continue;
    if (chunk.num_values <= LIMITS.rows && chunk.total_uncompressed_size <= LIMITS.wholeFileBytes) {
      continue;
    }
    throw new InputError(
      `${name} has a row group in which the column ${quote(chunk.path_in_schema[0])} holds more ` +
        `than ${formatCount(LIMITS.rows)} values or ${LIMITS.wholeFileBytes / 1e6} MB, the limit. ` +
        'Save it with smaller row groups.',
    );
  }
}

/** The reader knows Snappy itself. The other compressions are loaded for the files that have them. */
async function unpackersFor({
  row_groups: groups,
}: FileMetaData): Promise<ParquetReadOptions['compressors']> {
  const plain = groups.every(({ columns }) =>
    columns.every(({ meta_data: chunk }) => /^(?:UNCOMPRESSED|SNAPPY)$/.test(chunk?.codec ?? '')),
  );
  if (plain) return undefined;
  const { compressors } = await import('hyparquet-compressors');
  // A column without values has an empty page, which the library's LZ4 takes for damage.
  return Object.fromEntries(
    Object.entries(compressors).map(([codec, unpack]) => [
      codec,
      (input: Uint8Array, length: number) =>
        length === 0 ? new Uint8Array(0) : unpack(input, length),
    ]),
  );
}
