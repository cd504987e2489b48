// What an output's path leads to, which decides how it can be written.
import {
  fstatSync,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { systemError } from './causes.js';

/** A regular file, at the end of any symbolic links. It has `stats` if it exists. */
export interface FileDestination {
  readonly kind: 'file';
  readonly path: string;
  readonly stats: Stats | undefined;
}

export type Destination =
  | FileDestination
  /** Opened by the shell, which has chosen whether to append. To open it again would lose that. */
  | { readonly kind: 'descriptor'; readonly descriptor: number; readonly stats: Stats }
  /** A named pipe, a device, or the descriptor of another process. */
  | { readonly kind: 'stream'; readonly path: string; readonly stats: Stats };

const DESCRIPTOR_FOLDER = /^\/(dev|proc\/\d+(\/task\/\d+)?)\/fd$/;
const OWN_DESCRIPTORS = '/proc/self/fd';

export function destinationOf(path: string): Destination {
  if (path === '') throw new Error('that is no file name');
  if (path === '-') return descriptorAt(1);
  // The system follows the links first, and refuses a loop or a link that it does not trust.
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory() || /[/\\]$/.test(path)) throw systemError('EISDIR');
  const end = followLinks(path);
  if (DESCRIPTOR_FOLDER.test(dirname(end))) {
    if (!stats) throw systemError('EBADF');
    return isOwn(end) ? descriptorAt(Number(basename(end))) : { kind: 'stream', path, stats };
  }
  if (!stats || stats.isFile()) return { kind: 'file', path: end, stats };
  if (stats.isFIFO() || stats.isCharacterDevice()) return { kind: 'stream', path, stats };
  throw new Error(`it is a ${stats.isSocket() ? 'socket' : 'disk'}, not a file`);
}

/** Unlike `realpath`, this reaches a file that does not exist yet, and stops at a descriptor. */
function followLinks(path: string): string {
  const folder = realFolder(dirname(path));
  const real = join(folder, basename(path));
  if (DESCRIPTOR_FOLDER.test(folder)) return real;
  if (!lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink()) return real;
  const target = readlinkSync(real);
  // Not `join`, which would cancel a ".." against a linked folder before it.
  return followLinks(isAbsolute(target) ? target : folder + sep + target);
}

/** Some Windows drives, such as RAM disks, cannot answer the system's own call. */
function realFolder(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw error;
    return realpathSync(path);
  }
}

function isOwn(descriptorPath: string): boolean {
  return (
    descriptorPath.startsWith('/dev/') ||
    descriptorPath.startsWith(`${realpathSync.native('/proc/self')}/`)
  );
}

function descriptorAt(descriptor: number): Destination {
  if (descriptor > 2 && belongsToNode(descriptor)) throw systemError('EBADF');
  return { kind: 'descriptor', descriptor, stats: fstatSync(descriptor) };
}

/** A number that the shell did not open may be one of Node's events, or a pipe to itself. */
function belongsToNode(descriptor: number): boolean {
  if (process.platform !== 'linux') return false;
  const target = readlinkSync(`${OWN_DESCRIPTORS}/${descriptor}`);
  if (!target.startsWith('pipe:')) return target.startsWith('anon_inode:');
  return readdirSync(OWN_DESCRIPTORS).some((name) => {
    const link = `${OWN_DESCRIPTORS}/${name}`;
    const mode = lstatSync(link, { throwIfNoEntry: false })?.mode ?? 0;
    return (mode & 0o600) === 0o400 && readlinkSync(link) === target;
  });
}
