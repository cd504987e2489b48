// Room for what is too much for memory, such as a long file's cells between reading and writing.
import { randomBytes } from 'node:crypto';
import { closeSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Model, ReadOptions } from 'wowa-gpu';
import { causeOf } from './causes.js';
import { readAll } from './read.js';
import { notice } from './terminal.js';
import { writeAll } from './write.js';

type Scratch = NonNullable<ReadOptions['scratch']>;

/** Up to here, no file is made. */
const MEMORY_BYTES = 1 << 23;

/** Nothing where rows are scored by query, since those of one may lie anywhere in the file. */
export function scratchFor(model: Model, { query }: { query?: string }): Scratch | undefined {
  return (query ?? model.queryColumn) === undefined ? openScratch() : undefined;
}

export function openScratch(): Scratch & { close(): void } {
  const inMemory = new Map<number, Uint8Array<ArrayBuffer>>();
  /** Where each ticket's bytes start, and then where the last end. */
  const starts = [0];
  let file: number | undefined;
  let offset = 0;
  let failed = false;

  function wrote(bytes: Uint8Array, start: number): boolean {
    if (failed || start + bytes.length <= MEMORY_BYTES) return false;
    try {
      if (file === undefined) {
        [file, offset] = [openNameless(), start];
        // Where memory is plentiful, V8 would let garbage grow to several times what is in use.
        setFlagsFromString('--heap-growing-percent=40');
      }
      writeAll(file, bytes, start - offset);
    } catch (error) {
      failed = true;
      notice(
        `Cannot write a temporary file in ${tmpdir()}: ${causeOf(error)}. The rows are held in ` +
          'memory instead. The variable TMPDIR names another folder.',
      );
    }
    return !failed;
  }

  return {
    put(bytes) {
      const ticket = starts.length - 1;
      if (!wrote(bytes, starts[ticket])) inMemory.set(ticket, new Uint8Array(bytes));
      starts.push(starts[ticket] + bytes.length);
      return ticket;
    },
    get: (ticket) =>
      inMemory.get(ticket) ??
      readAll(file as number, starts[ticket + 1] - starts[ticket], starts[ticket] - offset),
    close() {
      if (file !== undefined) closeSync(file);
    },
  };
}

/** Without a name, the user's rows go with the process, however that ends. */
function openNameless(): number {
  const path = join(tmpdir(), `wowa-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
  const file = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return file;
}
