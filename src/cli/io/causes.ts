import { constants } from 'node:os';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on the size of a file',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its symbolic links form a loop',
  EBADF: 'it is not open for writing',
  EPIPE: 'its reader has left',
  EIO: 'the device reports a fault',
};

/** The system's name for an error, such as ENOENT, or '' for any other error. */
export function codeOf(error: unknown): string {
  const { code = '', errno } = Object(error) as NodeJS.ErrnoException;
  // Node 20 has no name for this one.
  return errno === -constants.errno.EDQUOT ? 'EDQUOT' : code;
}

export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error)] ?? (error as Error).message;
}

/** An error as the system would have thrown it. */
export function systemError(code: string): Error {
  return Object.assign(new Error(CAUSES[code]), { code });
}
