import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
  unlinkSync,
} from 'node:fs';
import { InputError, type Model, readModel } from 'wowa-gpu';

const STANDARD_INPUT = '-';
const READ_BYTES = 1 << 20;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'its name is too long',
};

export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}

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

/** Not a read stream, which takes longer to start than a small file takes to read. */
function* chunksOf(path: string): Generator<Uint8Array> {
  const file = openSync(path, 'r');
  try {
    for (let buffer = new Uint8Array(0); ;) {
      if (buffer.length === 0) buffer = new Uint8Array(READ_BYTES);
      const length = readSync(file, buffer);
      if (length === 0) return;
      yield buffer.subarray(0, length);
      buffer = buffer.subarray(length);
    }
  } finally {
    closeSync(file);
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
    if (path === '' || path === STANDARD_INPUT) throw new Error('that is no file name');
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[/\\]$/.test(path)) throw new Error(CAUSES.EISDIR);
    if (existing) {
      // Writing replaces the file, which must not happen to a device such as /dev/null.
      if (!existing.isFile()) throw new Error('it is not a regular file');
      if (inputs.some((input) => input !== undefined && isSameFile(input, existing))) {
        throw new Error('it is an input of this command, and would be lost');
      }
      accessSync(path, constants.W_OK);
    }
    // Only a real attempt tells. The suffix is as long as that of the file that will be renamed.
    const probe = `${existing ? realpathSync(path) : path}.${String(process.pid).padStart(10, '0')}`;
    closeSync(openSync(probe, 'wx'));
    unlinkSync(probe);
  } catch (error) {
    throw new InputError(`Cannot write ${path || '""'}: ${causeOf(error)}.`);
  }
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

/** Replaces the file in one step, so that a crash leaves either the old one or the new. */
export async function writeOutput(path: string, contents: string | Uint8Array): Promise<void> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  try {
    await writeFileAtomic(path, typeof contents === 'string' ? contents : Buffer.from(contents));
  } catch (cause) {
    throw new Error(`Cannot write ${path}: ${causeOf(cause)}.`, { cause });
  }
}
