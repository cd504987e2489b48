import {
  type ColumnData,
  type FileMetaData,
  parquetMetadata,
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
import { pandasIndex, UNNAMED_LEVEL } from './pandas.js';
import { cellReader, isNested, PARSERS, takeOverLongDecimals } from './values.js';

/** Reads one column of one row group at a time, so that little but the table is in memory. */
export async function readParquet(
  bytes: Uint8Array<ArrayBuffer>,
  settings: ReadSettings,
): Promise<Table> {
  const store = new ColumnStore(settings, 'record');
  try {
    await readColumns(bytes.buffer, store, settings.name);
  } catch (error) {
    if (error instanceof InputError || isOutOfMemory(error)) throw error;
    throw new InputError(
      `${settings.name} is damaged, or is a Parquet file that cannot be read: ${messageOf(error)}`,
    );
  }
  return store.finish();
}

async function readColumns(file: ArrayBuffer, store: ColumnStore, name: string): Promise<void> {
  const metadata = parquetMetadata(file);
  const rows = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
  const elements = parquetSchema(metadata).children.map(({ element }) => element);
  checkSize(rows, elements.length, name);
  checkChunks(metadata, name);
  store.reserve(rows);
  for (let row = 1; row <= rows; row++) store.addRow(row);

  const { levels, range } = pandasIndex(metadata, rows);
  if (range) {
    const { values } = store.addColumn({ title: range.name ?? 'index', isKey: true });
    for (let row = 0; row < rows; row++) values[row] = range.start + row * range.step;
  }
  // pandas stores its index last, where it would be taken for the target.
  const isKey = (element: SchemaElement): boolean =>
    levels.includes(element.name) || UNNAMED_LEVEL.test(element.name);
  const unitOf = durationUnits(metadata);
  const options = { file, metadata, parsers: PARSERS, compressors: await unpackersFor(metadata) };
  for (const element of [...elements.filter(isKey), ...elements.filter((each) => !isKey(each))]) {
    const bare =
      element.name === '__index_level_0__' && !elements.some((each) => each.name === 'index');
    const keep = keeper(store, element, bare ? 'index' : element.name, isKey(element), unitOf);
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      const chunks: ColumnData[] = [];
      const onChunk = (chunk: ColumnData): number => chunks.push(chunk);
      await parquetRead({ ...options, columns: [element.name], rowStart, rowEnd, onChunk });
      if (
        chunks.reduce((total, { columnData }) => total + columnData.length, rowStart) !== rowEnd
      ) {
        throw new Error(`the column ${quote(element.name)} has another length than the table.`);
      }
      chunks.forEach(keep);
      rowStart = rowEnd;
    }
  }
}

/** Stores the chunks of one column. Nested values get names such as `scores.knn` and `scores.1`. */
function keeper(
  store: ColumnStore,
  element: SchemaElement,
  name: string,
  isKey: boolean,
  unitOf: UnitFinder,
): (chunk: ColumnData) => void {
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
  return ({ columnData, rowStart }) => {
    for (let at = 0; at < columnData.length; at++) {
      const value: unknown = columnData[at];
      if (own && !isNested(value)) store.set(own, rowStart + at, toCell(value));
      else keepPart(value, name, rowStart + at);
    }
  };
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
