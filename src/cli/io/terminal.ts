import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { InputError, type Notice, TrainingError } from 'wowa-gpu';
import { type Dialect, explained, wordOut } from '../../wording/messages.js';
import { causeOf } from './causes.js';
import { wrap } from './width.js';
import { writeAll } from './write.js';

// Control codes, line separators, and the marks that reorder what a terminal shows.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const MOST_KEPT_NOTICES = 1000;

let flags = new Map<string, string | undefined>();
const notices: string[] = [];
const warnings: string[] = [];
let clearProgress: (() => void) | undefined;

/** Text that a terminal shows and does not obey. Its escapes are also valid inside a JSON string. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For messages that repeat a misplaced argument. The words of our own example stay. */
function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/\/)(?!USER:PASSWORD@)\S*@/gi, '$1***@');
}

/** Writes lines of a result to standard output. */
export function print(lines: readonly string[]): void {
  printText(textOf(lines));
}

/** Writes lines to standard error as they are, where standard output is taken or has failed. */
export function printAside(lines: readonly string[]): void {
  process.stderr.write(textOf(lines));
}

function textOf(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line).trimEnd()}\n`).join('');
}

/** Writes text that is safe already. */
export function printText(text: string): void {
  if (!printsToFile()) return void process.stdout.write(text);
  try {
    writeAll(1, Buffer.from(text));
  } catch (cause) {
    throw new Error(cannotPrint(cause), { cause });
  }
}

/** Writes text that is safe already, no faster than it is read, until the reader leaves. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  const toFile = printsToFile();
  for (const piece of pieces) {
    if (toFile) printText(piece);
    else if (await new Promise((resolve) => process.stdout.write(piece, resolve))) return;
  }
}

/** To a file, `process.stdout` makes one call for each write, and ignores how much of it was taken. */
function printsToFile(): boolean {
  const stats = fstatSync(1);
  return stats.isFile() || stats.isBlockDevice() || (stats.isCharacterDevice() && !isatty(1));
}

function cannotPrint(error: unknown): string {
  return `Cannot write to standard output: ${causeOf(error)}.`;
}

export function printJson(result: object): void {
  print([JSON.stringify(result)]);
}

/** The same for JSON text that is too long to be held at once. */
export function printJsonPieces(pieces: Iterable<string>): Promise<void> {
  function* line(): Generator<string> {
    for (const piece of pieces) yield printable(piece);
    yield '\n';
  }
  return printPieces(line());
}

/** Writes one message to standard error. */
export function warn(message: string): void {
  clearProgress?.();
  process.stderr.write(`${forStandardError(message)}\n`);
}

/** An option is called by its flag, and options to set become flags that can be pasted. */
const FLAGS: Dialect = {
  option: (key) =>
    key === 'names'
      ? 'NAME=FILE in place of the file'
      : flags.get(key) && `the option ${flags.get(key)}`,
  remedy({ verb, options }) {
    const entries = Object.entries(options);
    if (verb !== 'set' || !entries.every(([key]) => flags.get(key))) return undefined;
    return `add ${entries.map(([key, value]) => `${flags.get(key)} ${shellWord(String(value))}`).join(' ')}`;
  },
};

/** The message of anything that was thrown, in the command's words. */
export function messageOf(error: unknown): string {
  if (error instanceof TrainingError) return messageOf(error.cause);
  if (error instanceof InputError) return wordOut(error.notice.parts, FLAGS);
  const told = explained(error);
  return told instanceof Error ? told.message : String(told);
}

export function shellWord(text: string): string {
  return /^[\w.+/@:,=-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** One line of a message, made safe and fitted to the terminal. */
export function forStandardError(line: string): string {
  return wrap(printable(withoutPasswords(line)), process.stderr).join('\n');
}

/** Serves as the library's `onNotice` too. */
export function notice(text: string, data?: Notice): void {
  const message = data ? wordOut(data.parts, FLAGS) : text;
  warn(`note: ${message}`);
  // A worker runs for weeks, and makes no report.
  if (notices.length >= MOST_KEPT_NOTICES) return;
  notices.push(withoutPasswords(message));
  const isOpenFinding = data && 'applied' in data && !data.applied;
  if (isOpenFinding || data?.kind === 'near-chance') warnings.push(message);
}

export function noticesSoFar(): string[] {
  return [...notices];
}

/** Those of the notices that put a verdict in doubt. */
export function warningsSoFar(): string[] {
  return [...warnings];
}

/** The library's options that have a value for each row, and the flags that name their columns. */
const COLUMN_FLAGS = {
  weights: 'weight',
  queries: 'query',
  groups: 'group',
  times: 'time',
  foldLabels: 'foldColumn',
};

export function nameFlagsOf(command: Command): void {
  const own = command.options.map((option) => [option.attributeName(), option.long] as const);
  // Commands that use a model may advise how to train it.
  flags = new Map([['auto', '--auto'], ...own]);
  for (const [key, flag] of Object.entries(COLUMN_FLAGS)) flags.set(key, flags.get(flag));
}

/** Says how to clear the line that a progress bar holds, while there is one. */
export function beforeWarnings(clear: (() => void) | undefined): void {
  clearProgress = clear;
}

/** A reader such as `head` may leave early. That is no failure, and must not cost a model file. */
export function surviveClosedPipes(): void {
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    warn(`error: ${cannotPrint(error)}`);
    process.exitCode = 1;
  });
}
