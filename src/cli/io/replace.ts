// Gives a regular file all of its new contents, or leaves it as it was.
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statfsSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf } from './causes.js';
import type { FileDestination } from './destination.js';
import { chunksOf, readAll } from './read.js';
import { openScratch } from './scratch.js';
import { bytesOf, type OutputContents, writeAll } from './write.js';

/** The folder takes no new file, or the new file may not take the owner or the place of the old. */
const NOT_REPLACEABLE = new Set(['EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EXDEV', 'EINVAL']);
/** Some file systems have no owners, no modes, or nothing to flush. */
const UNSUPPORTED = new Set(['ENOSYS', 'ENOTSUP', 'EINVAL']);

/** A draft is renamed over the file where that can be done, since then even a crash leaves a whole one. */
export function replaceFile(file: FileDestination, contents: OutputContents): void {
  const draft = openDraft(file);
  if (!draft) return overwrite(file.path, bytesOf(contents));
  try {
    fill(draft, contents);
    try {
      renameSync(draft.path, file.path);
    } catch (error) {
      // A file that is mounted from the folder's own disk shows only now.
      if (!file.stats || !NOT_REPLACEABLE.has(codeOf(error))) throw error;
      overwrite(file.path, moved(draft.path));
    }
  } finally {
    rmSync(draft.path, { force: true });
  }
}

/** Throws what {@link replaceFile} would, as far as a trial can tell without touching the file. */
export function tryReplacing(file: FileDestination): void {
  if (file.stats) closeSync(openSync(file.path, constants.O_WRONLY));
  const draft = openDraft(file);
  if (!draft) return closeSync(openSync(file.path, 'r+'));
  try {
    // A full disk still takes an empty file.
    fill(draft, '\n');
  } finally {
    rmSync(draft.path, { force: true });
  }
}

interface TemporaryFile {
  readonly path: string;
  readonly descriptor: number;
}

/** An empty file beside `path`, with its owner and mode. Nothing if the file must be written in place. */
function openDraft({ path, stats }: FileDestination): TemporaryFile | undefined {
  const folder = dirname(path);
  // A rename would part the file from its other names, and cannot replace a mounted one.
  if (stats && (stats.nlink > 1 || isMountedFromElsewhere(path, stats))) return undefined;
  const name = join(folder, `.wowa-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(name, 'wx', stats ? 0o600 : 0o666);
    if (stats) inherit(descriptor, stats);
    return { path: name, descriptor };
  } catch (error) {
    if (descriptor !== undefined) {
      closeSync(descriptor);
      rmSync(name);
    }
    if (stats && NOT_REPLACEABLE.has(codeOf(error))) return undefined;
    throw error;
  }
}

/** The device alone does not tell: on an overlay, any file's may differ from its folder's. */
function isMountedFromElsewhere(path: string, { dev }: Stats): boolean {
  const folder = dirname(path);
  if (dev === statSync(folder).dev) return false;
  const [own, around] = [statfsSync(path), statfsSync(folder)];
  return own.type !== around.type || own.blocks !== around.blocks;
}

function inherit(descriptor: number, { uid, gid, mode }: Stats): void {
  const own = fstatSync(descriptor);
  if (own.uid !== uid || own.gid !== gid) fchownSync(descriptor, uid, gid);
  if (own.mode !== mode) ifSupported(() => fchmodSync(descriptor, mode & 0o7777));
}

function fill({ descriptor }: TemporaryFile, contents: OutputContents): void {
  try {
    for (const bytes of bytesOf(contents)) writeAll(descriptor, bytes);
    // A network disk may report only now that it is full.
    ifSupported(() => fsyncSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

/** The file's bytes. Once they are read it is gone, which frees its room on the disk. */
function* moved(path: string): Generator<Uint8Array> {
  yield* chunksOf(path);
  rmSync(path);
}

/** A file's contents, set aside. */
interface Copy {
  readonly length: number;
  /** Its pieces, and where each starts. */
  pieces(): Generator<[Uint8Array, number]>;
}

/** Writes in place, and puts the old contents back if that fails. */
function overwrite(path: string, contents: Iterable<Uint8Array>): void {
  const scratch = openScratch();
  const copyOf = (pieces: Iterable<Uint8Array>): Copy => {
    let length = 0;
    const kept = Array.from(pieces, (bytes) => [
      scratch.put(bytes),
      (length += bytes.length) - bytes.length,
    ]);
    return {
      length,
      *pieces() {
        for (const [ticket, start] of kept) yield [scratch.get(ticket), start];
      },
    };
  };
  const descriptor = openSync(path, 'r+');
  try {
    const [next, old] = [copyOf(contents), copyOf(chunksOf(path))];
    try {
      // The growth comes first, so that a full disk shows before an old byte has changed.
      writeBetween(descriptor, next, old.length, next.length);
      writeBetween(descriptor, next, 0, old.length);
    } catch (error) {
      restore(descriptor, old);
      throw error;
    }
    ftruncateSync(descriptor, next.length);
  } finally {
    scratch.close();
    closeSync(descriptor);
  }
}

function writeBetween(descriptor: number, copy: Copy, from: number, to: number): void {
  for (const [bytes, start] of copy.pieces()) {
    const first = Math.max(from - start, 0);
    writeAll(descriptor, bytes.subarray(first, Math.max(to - start, 0)), start + first);
  }
  ifSupported(() => fsyncSync(descriptor));
}

function restore(descriptor: number, old: Copy): void {
  ftruncateSync(descriptor, old.length);
  // Only as far as it has changed, since what stopped the write would stop this one there too.
  for (const [bytes, start] of old.pieces()) {
    const now = readAll(descriptor, bytes.length, start);
    const changed = bytes.findLastIndex((byte, at) => byte !== now[at]) + 1;
    writeAll(descriptor, bytes.subarray(0, changed), start);
  }
}

function ifSupported(call: () => void): void {
  try {
    call();
  } catch (error) {
    if (!UNSUPPORTED.has(codeOf(error))) throw error;
  }
}
