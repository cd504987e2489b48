import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { causeOf } from './causes.js';
import { wrap } from './width.js';
import { writeAll } from './write.js';

// Control codes, line separators, and the marks that reorder what a terminal shows.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** An unknown option is a key of a config, even where a flag has its name. */
const OPTION_NAME = /(?<=\b(?<!Unknown )option )"(\w+)"/g;
/** Advice with its values in quotes, which becomes flags that can be pasted. */
const SETTING = /(?:set| and) the option "(\w+)" to ("(?:[^"\\]|\\.)*")/g;

const MOST_KEPT_NOTICES = 1000;

let flags = new Map<string, string | undefined>();
const notices: string[] = [];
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

/** Writes one message to standard error. Where the library names an option, it names the flag. */
export function warn(message: string): void {
  clearProgress?.();
  process.stderr.write(`${forStandardError(withFlags(message))}\n`);
}

function withFlags(message: string): string {
  return message
    .replace(SETTING, asFlag)
    .replace(OPTION_NAME, (name, key) => flags.get(key) ?? name);
}

export function shellWord(text: string): string {
  return /^[\w.+/@:,=-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function asFlag(advice: string, key: string, quoted: string): string {
  const flag = flags.get(key);
  if (!flag) return advice;
  const word = shellWord(JSON.parse(quoted) as string);
  return `${advice.startsWith('set') ? 'add' : ''} ${flag} ${word}`;
}

/** One line of a message, made safe and fitted to the terminal. */
export function forStandardError(line: string): string {
  return wrap(printable(withoutPasswords(line)), process.stderr).join('\n');
}

export function notice(message: string): void {
  warn(`note: ${message}`);
  // A worker runs for weeks, and makes no report.
  if (notices.length < MOST_KEPT_NOTICES) notices.push(withoutPasswords(withFlags(message)));
}

export function noticesSoFar(): string[] {
  return [...notices];
}

export function nameFlagsOf(command: Command): void {
  flags = new Map(command.options.map((option) => [option.attributeName(), option.long]));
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
