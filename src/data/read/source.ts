import { concatenate } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';

/** A file's bytes: all at once, as a Blob or File, or as a stream. */
export type FileSource = Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array>;

/** Small enough that a piece's strings die young, and that one odd cell slows little else. */
const PIECE_BYTES = 16_384;

export async function* piecesOf(source: FileSource): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunksOf(source)) {
    if (!ArrayBuffer.isView(chunk)) throw new InputError('A stream must give bytes, not text.');
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      yield chunk.subarray(at, at + PIECE_BYTES);
    }
  }
}

function chunksOf(source: FileSource): Iterable<Uint8Array> | AsyncIterable<Uint8Array> {
  if (ArrayBuffer.isView(source)) return [source];
  if (source instanceof ArrayBuffer) return [new Uint8Array(source)];
  if (Symbol.asyncIterator in Object(source)) return source as AsyncIterable<Uint8Array>;
  if (source instanceof Blob) return slicesOf(source);
  throw new InputError('A file is read from its bytes: a Uint8Array, a Blob or a stream of them.');
}

/** Not `stream()`, which Safari cannot iterate. */
async function* slicesOf(blob: Blob): AsyncGenerator<Uint8Array> {
  const step = 1 << 22;
  for (let at = 0; at < blob.size; at += step) {
    yield new Uint8Array(await blob.slice(at, at + step).arrayBuffer());
  }
}

/** The first pieces, up to a total `length` or more, and a stream that still holds them all. */
export async function peek<Piece extends { length: number }>(
  pieces: AsyncGenerator<Piece>,
  length: number,
): Promise<[Piece[], AsyncGenerator<Piece>]> {
  const start: Piece[] = [];
  for (let seen = 0; seen < length;) {
    const next = await pieces.next();
    if (next.done) break;
    start.push(next.value);
    seen += next.value.length;
  }
  return [start, replay(start, pieces)];
}

export async function* replay<Piece>(
  start: readonly Piece[],
  rest: AsyncGenerator<Piece>,
): AsyncGenerator<Piece> {
  yield* start;
  yield* rest;
}

/** All the pieces, for a format that cannot be read as it comes. */
export async function collect(
  pieces: AsyncIterable<Uint8Array>,
  name: string,
): Promise<Uint8Array<ArrayBuffer>> {
  const all: Uint8Array[] = [];
  let length = 0;
  for await (const piece of pieces) {
    length += piece.length;
    checkWholeSize(length, name);
    all.push(piece);
  }
  return concatenate(all);
}

export function checkWholeSize(bytes: number, name: string): void {
  if (bytes <= LIMITS.wholeFileBytes) return;
  throw new InputError(
    `${name} holds more than ${LIMITS.wholeFileBytes / 1e6} MB, the limit for its format. ` +
      'Larger data can be read from CSV.',
  );
}
