// A write can take fewer bytes than it is given, and report no error. Only the next one says why.
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, systemError } from './causes.js';

/** Text, bytes, or pieces of either, which need not all be in memory at once. */
export type OutputContents = string | Uint8Array | Iterable<string | Uint8Array>;

const FULL_PIPE_MS = 1;
const NO_READER_MS = 50;
const LONG_WAIT_MS = 2000;

export function* bytesOf(contents: OutputContents): Generator<Uint8Array> {
  const whole = typeof contents === 'string' || contents instanceof Uint8Array;
  for (const piece of whole ? [contents] : contents) {
    yield typeof piece === 'string' ? Buffer.from(piece) : piece;
  }
}

/** Writes all of `bytes` to a file, at `position` or else where the file stands, or throws. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? null : position + done;
    const written = writeSync(descriptor, bytes, done, bytes.length - done, at);
    if (written === 0) throw systemError('ENOSPC');
    done += written;
  }
}

/** As {@link writeAll}, for what may be a pipe that is full for now. */
export async function writeToDescriptor(
  descriptor: number,
  contents: OutputContents,
): Promise<void> {
  for (let rest of bytesOf(contents)) {
    while (rest.length > 0) {
      try {
        const written = writeSync(descriptor, rest);
        if (written === 0) throw systemError('ENOSPC');
        rest = rest.subarray(written);
      } catch (error) {
        if (codeOf(error) !== 'EAGAIN') throw error;
        await sleep(FULL_PIPE_MS);
      }
    }
  }
}

/** Writes to a device, or to a named pipe once it has a reader. */
export async function writeToStream(
  path: string,
  contents: OutputContents,
  onLongWait: (() => void) | undefined,
): Promise<void> {
  const descriptor = await openStream(path, onLongWait);
  try {
    await writeToDescriptor(descriptor, contents);
  } finally {
    closeSync(descriptor);
  }
}

/** Only a pipe, which has an `onLongWait`, is waited for. A call that blocked would be deaf to Ctrl-C. */
async function openStream(path: string, onLongWait: (() => void) | undefined): Promise<number> {
  for (let waited = 0; ; waited += NO_READER_MS) {
    try {
      return openSync(path, constants.O_WRONLY | constants.O_APPEND | constants.O_NONBLOCK);
    } catch (error) {
      if (!onLongWait || codeOf(error) !== 'ENXIO') throw error;
      if (waited === LONG_WAIT_MS) onLongWait();
      await sleep(NO_READER_MS);
    }
  }
}
