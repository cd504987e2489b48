import * as v from 'valibot';
import { explained, InputError } from '../../support/errors.js';
import { notice } from '../../support/notices.js';
import { option, phrase } from '../../support/phrases.js';
import { check, oneOf, satisfying } from '../../support/schema.js';
import type { Scratch } from '../batches/batches.js';
import type { Table } from '../table/table.js';
import { readCsv } from './csv.js';
import { withContents } from './open.js';
import { collect, type FileSource } from './source.js';
import { withVectorsExpanded } from './spark-vectors.js';
import { isRun } from './trec.js';

/** Options of {@link readTable}. Each is found from the file, unless it is given. */
export interface ReadOptions {
  /** What messages call the file. Default: a File's own name. */
  name?: string;
  /** Whether the first row of the table names the columns. */
  header?: boolean;
  /** The character between the cells of a CSV file. */
  delimiter?: string;
  /** Says whether 1,234 and 1.234 are fractions or thousands. */
  decimal?: 'point' | 'comma';
  /** The code page of a text file, such as `windows-1251`. */
  encoding?: string;
  /** The name of a workbook's sheet. */
  sheet?: string;
  /** Allows rows of other lengths: extra cells at the end are left out, and absent ones are missing. */
  ragged?: boolean;
  /**
   * @internal A long CSV, JSON Lines or Parquet file is then held there, and the table has stand-ins
   * for its arrays. `predictTable` takes such a table.
   */
  scratch?: Scratch;
}

const schema = v.strictObject({
  name: v.optional(v.string()),
  header: v.optional(v.boolean()),
  delimiter: v.optional(
    satisfying<string>(
      'one character',
      (value) => typeof value === 'string' && /^[^"\r\n]$/.test(value),
    ),
  ),
  decimal: v.optional(oneOf(['point', 'comma'])),
  encoding: v.optional(v.string()),
  sheet: v.optional(v.string()),
  ragged: v.optional(v.boolean()),
  scratch: v.optional(satisfying<Scratch>('a scratch space', (value) => 'put' in Object(value))),
});

/** Reads CSV, TSV, xlsx, Parquet, JSON, JSON Lines or PHP's `serialize` form, gzipped or not. */
export async function readTable(source: FileSource, options: ReadOptions = {}): Promise<Table> {
  const { name = nameOf(source), decimal, ...others } = check(schema, options);
  const mark = decimal && ({ point: '.', comma: ',' } as const)[decimal];
  const settings = { ...others, name, decimal: mark, notices: [] };
  const read = await withContents(source, settings, async (contents) => {
    if (settings.sheet !== undefined && contents.format !== 'xlsx') {
      throw new InputError(
        phrase`${name} is not a workbook, so ${option('sheet')} does not apply.`,
      );
    }
    const whole = { ...settings, scratch: undefined };
    switch (contents.format) {
      case 'csv':
        return readCsv(contents.texts, contents.start, settings);
      case 'json':
        return (await import('./documents/json.js')).readJson(contents.pieces, settings);
      case 'php':
        return (await import('./documents/php.js')).readPhp(
          await collect(contents.pieces, name),
          whole,
        );
      case 'xlsx':
        return (await import('./xlsx/xlsx.js')).readXlsx(
          await collect(contents.pieces, name),
          whole,
        );
      case 'parquet':
        return (await import('./parquet/parquet.js')).readParquet(contents.pieces, settings);
    }
  }).catch((error: unknown) => {
    throw explained(
      error,
      `reading ${name}`,
      'Take out the columns that are not needed, or use fewer rows.',
    );
  });
  const table = withVectorsExpanded(read, settings);
  const noticeData = settings.notices.map((text) => notice('reading', text));
  const notices = noticeData.map(({ message }) => message);
  return { ...table, ...(isRun(table) && { trecRun: true as const }), notices, noticeData };
}

export function nameOf(source: FileSource): string {
  return (Object(source) as Partial<File>).name ?? 'The file';
}
