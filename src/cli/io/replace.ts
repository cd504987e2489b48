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
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  statfsSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf } from './causes.js';
import type { FileDestination } from './destination.js';
import { bytesOf, type OutputContents, writeAll } from './write.js';

/** The folder takes no new file, or the new file may not take the owner or the place of the old. */
const NOT_REPLACEABLE = new Set(['EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EXDEV', 'EINVAL']);
/** Some file systems have no owners, no modes, or nothing to flush. */
const UNSUPPORTED = new Set(['ENOSYS', 'ENOTSUP', 'EINVAL']);

/** A draft is renamed over the file where that can be done, since then even a crash leaves a whole one. */
export function replaceFile(file: FileDestination, contents: OutputContents): void {
  const draft = openDraft(file);
  if (!draft) return overwrite(file.path, Buffer.concat([...bytesOf(contents)]));
  try {
    fill(draft, contents);
    try {
      renameSync(draft.path, file.path);
    } catch (error) {
      // A file that is mounted from the folder's own disk shows only now.
      if (!file.stats || !NOT_REPLACEABLE.has(codeOf(error))) throw error;
      const bytes = readFileSync(draft.path);
      rmSync(draft.path);
      overwrite(file.path, bytes);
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

/** Writes in place, and puts the old contents back if that fails. */
function overwrite(path: string, bytes: Uint8Array): void {
  const descriptor = openSync(path, 'r+');
  try {
    const old = readFileSync(descriptor);
    try {
      // The growth comes first, so that a full disk shows before an old byte has changed.
      writeAll(descriptor, bytes.subarray(old.length), old.length);
      ifSupported(() => fsyncSync(descriptor));
      writeAll(descriptor, bytes.subarray(0, old.length), 0);
      ifSupported(() => fsyncSync(descriptor));
    } catch (error) {
      restore(path, descriptor, old);
      throw error;
    }
    ftruncateSync(descriptor, bytes.length);
  } finally {
    closeSync(descriptor);
  }
}

function restore(path: string, descriptor: number, old: Buffer): void {
  ftruncateSync(descriptor, old.length);
  // Only as far as it has changed, since what stopped the write would stop this one there too.
  const now = readFileSync(path);
  const changed = old.findLastIndex((byte, at) => byte !== now[at]) + 1;
  writeAll(descriptor, old.subarray(0, changed), 0);
}

function ifSupported(call: () => void): void {
  try {
    call();
  } catch (error) {
    if (!UNSUPPORTED.has(codeOf(error))) throw error;
  }
}
