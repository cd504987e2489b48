import type { AsyncBuffer } from 'hyparquet';
import type { Scratch } from '../../batches/batches.js';
import type { ReadSettings } from '../settings.js';
import { collect } from '../source.js';

const BLOCK_BYTES = 1 << 20;

/** A Parquet file is read from its end, so all of it has to be at hand, even from a pipe. */
export async function wholeFile(
  pieces: AsyncIterable<Uint8Array>,
  { name, scratch }: ReadSettings,
): Promise<AsyncBuffer> {
  return scratch ? spooled(pieces, scratch) : (await collect(pieces, name)).buffer;
}

async function spooled(pieces: AsyncIterable<Uint8Array>, scratch: Scratch): Promise<AsyncBuffer> {
  const tickets: number[] = [];
  const block = new Uint8Array(BLOCK_BYTES);
  let byteLength = 0;
  for await (let rest of pieces) {
    while (rest.length > 0) {
      const at = byteLength % BLOCK_BYTES;
      const taken = rest.subarray(0, BLOCK_BYTES - at);
      block.set(taken, at);
      byteLength += taken.length;
      rest = rest.subarray(taken.length);
      if (at + taken.length === BLOCK_BYTES) tickets.push(scratch.put(block));
    }
  }
  tickets.push(scratch.put(block.subarray(0, byteLength % BLOCK_BYTES)));

  // A column is asked for again for each stretch of its rows.
  let last = { start: 0, bytes: new Uint8Array(0) };
  const slice = (start: number, wanted = byteLength): ArrayBuffer => {
    const end = Math.min(wanted, byteLength);
    if (start === last.start && end - start === last.bytes.length) return last.bytes.buffer;
    last = { start, bytes: new Uint8Array(Math.max(end - start, 0)) };
    for (let at = start; at < end; at += BLOCK_BYTES - (at % BLOCK_BYTES)) {
      const from = at % BLOCK_BYTES;
      const bytes = scratch.get(tickets[(at - from) / BLOCK_BYTES]);
      last.bytes.set(bytes.subarray(from, from + end - at), at - start);
    }
    return last.bytes.buffer;
  };
  return { byteLength, slice };
}
