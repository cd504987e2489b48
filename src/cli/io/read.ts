import { closeSync, openSync, readSync } from 'node:fs';
import { systemError } from './causes.js';

const READ_BYTES = 1 << 20;

/** Not a read stream, which takes longer to start than a small file takes to read. */
export function* chunksOf(path: string): Generator<Uint8Array> {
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

/** Reads back that many bytes of a file, or throws. */
export function readAll(
  descriptor: number,
  length: number,
  position: number,
): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let done = 0; done < length;) {
    const read = readSync(descriptor, bytes, done, length - done, position + done);
    if (read === 0) throw systemError('EIO');
    done += read;
  }
  return bytes;
}
