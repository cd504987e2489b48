import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  openSync,
  type Stats,
  statSync,
  writeSync,
} from 'node:fs';
import { readFile } from 'node:fs/promises';
import { InputError, type Model, readModel } from 'wowa-gpu';
import { causeOf } from './causes.js';
import { type Destination, destinationOf } from './destination.js';
import { withoutInterrupts } from './interrupt.js';
import { chunksOf } from './read.js';
import { replaceFile, tryReplacing } from './replace.js';
import { notice } from './terminal.js';
import { type OutputContents, writeToDescriptor, writeToStream } from './write.js';

const STANDARD_INPUT = '-';

export function inputName(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** The bytes of a file, or of standard input for `-`. */
export async function* openInput(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === STANDARD_INPUT ? process.stdin : chunksOf(path);
  } catch (error) {
    throw new InputError(`Cannot read ${inputName(path)}: ${causeOf(error)}.`);
  }
}

/** What `parse` makes of a whole file. A fault in either step reads "Cannot `use` PATH: why". */
export async function readWhole<T>(
  use: string,
  path: string,
  parse: (bytes: Buffer) => T | Promise<T>,
): Promise<T> {
  try {
    return await parse(await readFile(path));
  } catch (error) {
    throw new InputError(`Cannot ${use} ${path}: ${causeOf(error).replace(/\.$/, '')}.`);
  }
}

export function readModelFile(path: string): Promise<Model> {
  return readModel(openInput(path), { name: inputName(path) });
}

/** Refuses, before any work, a path that {@link writeOutput} would fail on or that is an input. */
export function checkOutput(
  path: string | undefined,
  inputs: readonly (string | undefined)[],
): void {
  if (path === undefined) return;
  try {
    const destination = destinationOf(path);
    const { stats } = destination;
    if (
      stats?.isFile() &&
      inputs.some((input) => input !== undefined && isSameFile(input, stats))
    ) {
      throw new Error('it is an input of this command, and would be lost');
    }
    tryWriting(destination);
  } catch (error) {
    throw new InputError(cannotWrite(path, error));
  }
}

/** No output may replace another, an input, or the one file that `guarded` names for it. */
export function checkOutputs(
  outputs: Record<string, string | undefined>,
  inputs: readonly (string | undefined)[],
  guarded: Record<string, string | undefined> = {},
): void {
  const taken = new Map<string | symbol, string>();
  for (const [noun, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    checkOutput(path, [...inputs, guarded[noun]]);
    if (noun === 'checkpoint') checkIsFile(path, 'a checkpoint');
    const other = taken.get(identityOf(path));
    if (other)
      throw new InputError(`The ${other} and the ${noun} cannot both be saved to ${path}.`);
    taken.set(identityOf(path), noun);
  }
}

function tryWriting(destination: Destination): void {
  if (destination.kind === 'file') return tryReplacing(destination);
  if (destination.kind === 'descriptor') return void writeSync(destination.descriptor, '');
  // To open and close a pipe would tell its reader that all has been sent.
  if (destination.stats.isFIFO()) return accessSync(destination.path, constants.W_OK);
  const device = openSync(destination.path, constants.O_WRONLY | constants.O_NONBLOCK);
  try {
    writeSync(device, '');
  } finally {
    closeSync(device);
  }
}

/** Refuses a pipe, a device or a descriptor, for an output that `needs` a file of its own. */
export function checkIsFile(path: string, needs: string): void {
  if (destinationOf(path).kind === 'file') return;
  throw new InputError(cannotWrite(path, new Error(`${needs} needs a regular file`)));
}

/** The same for two checked paths if a write to one would undo a write to the other. */
function identityOf(path: string): string | symbol {
  const destination = destinationOf(path);
  const { stats } = destination;
  if (stats) return stats.isCharacterDevice() ? Symbol(path) : `${stats.dev}:${stats.ino}`;
  return destination.kind === 'file' ? destination.path : path;
}

export function isStandardOutput(path: string): boolean {
  const destination = destinationOf(path);
  return destination.kind === 'descriptor' && destination.descriptor === 1;
}

function isSameFile(input: string, { dev, ino }: Stats): boolean {
  try {
    const stats = input === STANDARD_INPUT ? fstatSync(0) : statSync(input);
    return stats.dev === dev && stats.ino === ino;
  } catch {
    // Reading the input will say what is wrong with it.
    return false;
  }
}

/** Writes all of `contents`, or throws. A file that was there then holds what it held before. */
export async function writeOutput(path: string, contents: OutputContents): Promise<void> {
  try {
    const destination = destinationOf(path);
    if (destination.kind === 'file') {
      await withoutInterrupts(() => replaceFile(destination, contents));
    } else if (destination.kind === 'descriptor') {
      await writeToDescriptor(destination.descriptor, contents);
    } else {
      const onLongWait = (): void => notice(`Waiting for a program to read the pipe ${path}.`);
      await writeToStream(path, contents, destination.stats.isFIFO() ? onLongWait : undefined);
    }
  } catch (cause) {
    // Pieces are made as they are written, and a fault in making one is not the disk's.
    if (cause instanceof InputError) throw cause;
    throw new Error(cannotWrite(path, cause), { cause });
  }
}

function cannotWrite(path: string, error: unknown): string {
  return `Cannot write ${path === '-' ? 'to standard output' : path || '""'}: ${causeOf(error)}.`;
}
