import type { Command } from 'commander';
import {
  InputError,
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

export const DATA_HELP =
  'a CSV, TSV, xlsx, Parquet, JSON, JSON Lines or PHP file, or - for standard input';

/** The flags that say how a file is read. */
export type FileFlags = Omit<ReadOptions, 'name'>;

/** The flags that say where the targets are. */
export interface TargetFlags extends Pick<
  SelectOptions,
  'target' | 'positive' | 'weight' | 'missing' | 'na'
> {
  expected?: string;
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
  ['weight', 'group', 'time', 'foldColumn', 'scale', 'auto', 'flexible', 'categories'],
].flat();

/** The flags that say how a table becomes rows. A checkpoint notes them, and a config cannot set them. */
export const TABLE_FLAGS: readonly string[] = [
  ['header', 'delimiter', 'decimal', 'encoding', 'sheet', 'ragged', 'expected', 'invert'],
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
  return command
    .option('--target <column>', `the column to predict (default: ${byDefault})`)
    .option('--expected <file>', 'take the target from this file, row for row')
    .option('--positive <label>', 'the class that should score high, against all others')
    .option('--weight <column>', 'row weights: a weight of 3 is the row three times');
}

/** The columns that say how rows are split into folds. */
export function addSplitFlags(command: Command): Command {
  return command
    .option('--group <column>', 'keep the rows of one group, such as a customer, in one fold')
    .option('--time <column>', 'test each fold on later rows than it trained on')
    .option('--fold-column <column>', 'take the folds from this column');
}

export function addDataFlags(command: Command): Command {
  addTargetFlags(command.argument('<data>', DATA_HELP).optionsGroup('Data:'), 'the last')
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

/** Reads the data and the file of targets, and hands back the flags that are not about reading. */
export async function loadTables<Flags extends FileFlags & { expected?: string }>(
  path: string,
  { header, delimiter, decimal, encoding, sheet, ragged, expected, ...others }: Flags,
): Promise<[Table, Omit<Flags, keyof FileFlags | 'expected'>, Table | undefined]> {
  if (path === '-' && expected === '-') {
    throw new InputError(phrase`The data and ${option('expected')} cannot both be standard input.`);
  }
  const table = await loadTable(path, { header, delimiter, decimal, encoding, sheet, ragged });
  const targets =
    expected === undefined
      ? undefined
      : await loadTable(expected, { delimiter, decimal, encoding, ragged });
  return [table, others as Omit<Flags, keyof FileFlags | 'expected'>, targets];
}

async function loadTable(path: string, flags: FileFlags): Promise<Table> {
  const table = await readTable(openInput(path), { ...flags, name: inputName(path) });
  for (const told of table.noticeData ?? []) notice(told.message, told);
  return table;
}

/** The library's options for the data that the flags describe, and the flags that are left. */
export async function loadData<Flags extends DataFlags>(
  path: string,
  flags: Flags,
  increasing?: SelectOptions['increasing'],
): Promise<[TrainingData, Omit<Flags, keyof DataFlags>]> {
  const [table, rest, expected] = await loadTables(path, flags);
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
    expected,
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
