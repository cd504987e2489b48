// From the files that the page was given to a table and its targets, as the command reads them.
import { joinTables, type ReadOptions, readTable, type Table, type TargetOptions } from 'wowa-gpu';

/** The files to read, and how. */
export interface Files {
  data: File;
  /** Further files of scores, which are joined to the first. */
  more?: File[];
  /** What the user calls the inputs of each of those files. */
  names?: (string | undefined)[];
  key?: TargetOptions['key'];
  /** Holds the target. */
  expected?: File;
  options: Omit<ReadOptions, 'name' | 'scratch'>;
}

export interface ReadFiles {
  table: Table;
  targets: Pick<TargetOptions, 'expected' | 'key'>;
  /** The place among the files of scores of one that has turned out to hold the target. */
  targetAt?: number;
}

export async function readFiles(files: Files): Promise<ReadFiles> {
  const { data, more = [], key, options } = files;
  const { delimiter, decimal, encoding, ragged } = options;
  const readTargets = (file: File): Promise<Table> =>
    readTable(file, { delimiter, decimal, encoding, ragged });
  const all = [data, ...more];
  const read: Table[] = [];
  for (const file of all) read.push(await readTable(file, options));
  const targetAt = files.expected ? undefined : onlyWithoutScores(read);
  const holder = targetAt === undefined ? files.expected : all[targetAt];
  const expected = holder && (await readTargets(holder));
  const tables = read.filter((_, at) => at !== targetAt);
  const names = all.map((_, at) => files.names?.[at]).filter((_, at) => at !== targetAt);
  // Judgments add rows, which the page has to know of.
  const judged = expected && tables.some(({ trecRun }) => trecRun) ? [expected] : [];
  const targets = { expected: judged.length > 0 ? undefined : expected, key };
  const joined = [...tables, ...judged];
  if (joined.length === 1 && !names[0] && !tables[0].trecRun)
    return { table: tables[0], targets, targetAt };
  const noticeData = joined.flatMap((table) => table.noticeData ?? []);
  const table = joinTables(joined, { key, names, onNotice: (_, told) => noticeData.push(told) });
  return { table: { ...table, noticeData }, targets, targetAt };
}

/** A page has no flag for the key file. It is the one file in which nothing is a fraction. */
function onlyWithoutScores(tables: readonly Table[]): number | undefined {
  const scored = tables.map(
    ({ columns, trecRun }) =>
      trecRun === true ||
      columns.some(
        ({ kind, values }) => kind === 'number' && values.some((x) => Math.abs(x % 1) > 0),
      ),
  );
  const at = scored.indexOf(false);
  return tables.length > 1 && at >= 0 && at === scored.lastIndexOf(false) ? at : undefined;
}
