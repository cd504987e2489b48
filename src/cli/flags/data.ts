import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import {
  InputError,
  joinTables,
  type ReadOptions,
  readTable,
  selectData,
  type TrainingData,
  type SelectOptions,
  type Table,
} from 'wowa-gpu';
import { option, phrase } from '../../wording/messages.js';
import { inputName, openInput } from '../io/files.js';
import { notice } from '../io/terminal.js';
import { number } from './common.js';

const DATA_HELP =
  'a CSV, TSV, xlsx, Parquet, JSON, JSON Lines or PHP file, or - for standard input';

/** The argument that names the data, in one file or in several. */
export function addSources(command: Command): Command {
  return command.argument(
    '<data...>',
    `${DATA_HELP}; several are joined by their ids, and NAME=FILE names a file's input`,
  );
}

export function addKeyFlag(command: Command): Command {
  return command.option(
    '--key <a,b,...>',
    'the columns that files are joined by, or none for their order (default: found from the values)',
    list,
  );
}

/** The flags that say how a file is read. */
export type FileFlags = Omit<ReadOptions, 'name' | 'scratch'>;

/** The flags that say where the targets are. */
export interface TargetFlags extends Pick<
  SelectOptions,
  'target' | 'positive' | 'weight' | 'query' | 'missing' | 'na'
> {
  expected?: string;
  key?: string[];
}

/** The flags that say what to learn from. */
export interface DataFlags
  extends
    FileFlags,
    TargetFlags,
    Pick<SelectOptions, 'columns' | 'ignore' | 'group' | 'time' | 'foldColumn'>,
    Pick<SelectOptions, 'auto' | 'flexible' | 'categories' | 'scale'> {
  /** True when the flag has no value. */
  invert?: string[] | true;
}

/** The flags that `selectData` takes as they are. */
const SELECTING: readonly string[] = [
  ['target', 'positive', 'columns', 'ignore', 'missing', 'na'],
  ['weight', 'query', 'group', 'time', 'foldColumn', 'scale', 'auto', 'flexible', 'categories'],
].flat();

/** The flags that say how a table becomes rows. A checkpoint notes them, and a config cannot set them. */
export const TABLE_FLAGS: readonly string[] = [
  ['header', 'delimiter', 'decimal', 'encoding', 'sheet', 'ragged', 'expected', 'key', 'invert'],
  SELECTING,
].flat();

export function addFileFlags(command: Command): Command {
  return command
    .optionsGroup('File (found from the file, unless given):')
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--delimiter <character>', 'what separates the cells, or tab', (text) =>
      text.toLowerCase() === 'tab' || text === '\\t' ? '\t' : text,
    )
    .option('--decimal <mark>', 'point or comma, for cells such as 1,234')
    .option('--encoding <name>', 'the code page, such as windows-1251')
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--ragged', 'allow rows with extra or absent cells at their end');
}

export function addMissingFlag(command: Command, byDefault: string): Command {
  return command
    .option(
      '--missing <way>',
      `error, drop, zero, mean, or learn with curves (default: ${byDefault})`,
    )
    .option(
      '--na <a,b,...>',
      'more markers of a missing cell, such as -999, or risk=99 for one column',
      list,
    );
}

export function addTargetFlags(command: Command, byDefault: string): Command {
  command
    .option('--target <column>', `the column to predict (default: ${byDefault})`)
    .option('--expected <file>', 'take the target from this file: by its ids, or else row for row');
  return addKeyFlag(command)
    .option('--positive <label>', 'the class that should score high, against all others')
    .option('--weight <column>', 'row weights: a weight of 3 is the row three times')
    .option('--query <column>', 'rank the rows within each query; the target holds their grades');
}

/** The columns that say how rows are split into folds. */
export function addSplitFlags(command: Command): Command {
  return command
    .option('--group <column>', 'keep the rows of one group, such as a customer, in one fold')
    .option('--time <column>', 'test each fold on later rows than it trained on')
    .option('--fold-column <column>', 'take the folds from this column');
}

export function addDataFlags(command: Command): Command {
  addTargetFlags(addSources(command).optionsGroup('Data:'), 'the last')
    .option(
      '--auto',
      'learn a curve and a direction for each input, guard against overfitting, and calibrate',
    )
    .option(
      '--flexible',
      'all of --auto, and also columns of words, curves that turn, and pairs of inputs',
    )
    .option('--max-pairs <n>', 'with --flexible: the most pairs of inputs (default: 12)', number)
    .option('--categories <a,b,...>', 'inputs whose values have no order, such as codes', list)
    .option('--columns <a,b,...>', 'the inputs (default: every column of numbers)', list)
    .option('--ignore <a,b,...>', 'columns that are not inputs', list)
    .option('--scale <way>', 'none (the default), minmax, rank, or curve as --auto learns it')
    .option(
      '--invert [a,b,...]',
      'inputs in which low means high; without names (put it after the file), finds them',
      list,
    );
  return addFileFlags(addMissingFlag(command, 'error'));
}

/** Names between commas, where `\,` is a comma within a name. The flag can be repeated. */
export function list(text: string, earlier: unknown): string[] {
  const names = text.split(/(?<!\\),/).map((name) => name.replaceAll('\\,', ',').trim());
  return [...(Array.isArray(earlier) ? (earlier as string[]) : []), ...names.filter(Boolean)];
}

/** The files that the arguments name. */
export function pathsOf(sources: readonly string[]): string[] {
  return sources.map((source) => sourceOf(source).path);
}

/** `NAME=FILE` says what a file's input is called, unless there is a file of that very name. */
function sourceOf(argument: string): { name?: string; path: string } {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(argument) ?? [];
  const named = path !== undefined && !existsSync(argument) && (path === '-' || existsSync(path));
  return named ? { name, path } : { path: argument };
}

type Loaded<Flags> = [
  Table,
  Omit<Flags, keyof FileFlags | 'expected' | 'key'>,
  Pick<SelectOptions, 'expected' | 'key'>,
];

/**
 * Reads and joins the data, reads the file of targets, and hands back the flags that are not about
 * reading. A file that is joined to none is held in `scratch`, if that is given.
 */
export async function loadTables<Flags extends FileFlags & Pick<TargetFlags, 'expected' | 'key'>>(
  sources: readonly string[],
  { header, delimiter, decimal, encoding, sheet, ragged, expected, key: keys, ...others }: Flags,
  scratch?: ReadOptions['scratch'],
): Promise<Loaded<Flags>> {
  const files = sources.map(sourceOf);
  const piped = files.filter(({ path }) => path === '-').length;
  if (piped > 0 && expected === '-') {
    throw new InputError(phrase`The data and ${option('expected')} cannot both be standard input.`);
  }
  if (piped > 1) throw new InputError('Only one of the files can be standard input.');
  const names = files.map(({ name }) => name);
  const joins = files.length > 1 || names[0] !== undefined;
  const reading = { header, delimiter, decimal, encoding, sheet, ragged };
  const tables: Table[] = [];
  for (const { path } of files)
    tables.push(await loadTable(path, joins ? reading : { ...reading, scratch }));
  const targets =
    expected === undefined
      ? undefined
      : await loadTable(expected, { delimiter, decimal, encoding, ragged });
  const columns = tables[0].columns.map(({ name }) => name);
  const key = isKeyword(keys, 'none', columns) ? 'none' : keys;
  if (key && !joins && !targets)
    notice('With one file there is nothing to join, so --key is not used.');
  const table = joins ? joinTables(tables, { key, names, onNotice: notice }) : tables[0];
  return [table, others as Loaded<Flags>[1], { expected: targets, key }];
}

async function loadTable(path: string, flags: ReadOptions): Promise<Table> {
  const table = await readTable(openInput(path), { ...flags, name: inputName(path) });
  for (const told of table.noticeData ?? []) notice(told.message, told);
  return table;
}

/** The library's options for the data that the flags describe, and the flags that are left. */
export async function loadData<Flags extends DataFlags>(
  sources: readonly string[],
  flags: Flags,
  increasing?: SelectOptions['increasing'],
): Promise<[TrainingData, Omit<Flags, keyof DataFlags>]> {
  const [table, rest, targets] = await loadTables(sources, flags);
  const { invert, ...given } = rest as DataFlags;
  const entries = Object.entries(given);
  const choice = Object.fromEntries(entries.filter(([flag]) => SELECTING.includes(flag)));
  const others = Object.fromEntries(entries.filter(([flag]) => !SELECTING.includes(flag)));
  const names = table.columns.map(({ name }) => name);
  const finds = invert === true || isKeyword(invert, 'auto', names);
  const chosen = selectData(table, {
    ...choice,
    invert: finds ? 'auto' : invert,
    increasing:
      Array.isArray(increasing) && isKeyword(increasing, 'all', names) ? 'all' : increasing,
    ...targets,
    onNotice: notice,
  });
  return [chosen, others as Omit<Flags, keyof DataFlags>];
}

/** Whether a list of names is just this word, in any letter case, and no column has that name. */
export function isKeyword(
  names: string[] | undefined,
  word: string,
  columns: readonly string[],
): boolean {
  const matches = (name: string | undefined): boolean => name?.toLowerCase() === word;
  return matches(names?.join()) && !columns.some(matches);
}
