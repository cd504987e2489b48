import { InputError, quote, refusal } from '../../support/errors.js';
import { option, type Phrase, phrase } from '../../support/phrases.js';
import { copyInto } from './spellings.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const LONGEST_WAIT_BYTES = 1 << 17;

export interface Decoding {
  readonly name: string;
  readonly encoding?: string;
  readonly notices: (string | Phrase)[];
}

/** The text of a file that begins with `start`, with `\n` for every kind of line end. */
export async function* decode(
  pieces: AsyncIterable<Uint8Array>,
  start: Uint8Array,
  decoding: Decoding,
): AsyncGenerator<string> {
  const encoding = markedEncoding(start) ?? decoding.encoding ?? unmarkedUtf16(start);
  const texts = encoding ? decodeAs(encoding, pieces, decoding) : decodeUtf8(pieces, decoding);
  let afterReturn = false;
  for await (const text of texts) {
    if (text === '') continue;
    const rest = afterReturn && text.startsWith('\n') ? text.slice(1) : text;
    afterReturn = text.endsWith('\r');
    yield rest.includes('\r') ? rest.replace(/\r\n?/g, '\n') : rest;
  }
}

function markedEncoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

/** Digits and separators make every other byte 0. */
function unmarkedUtf16(start: Uint8Array): string | undefined {
  if (!start.includes(0)) return undefined;
  const zeros = [0, 0];
  start.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) < start.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

async function* decodeAs(
  encoding: string,
  pieces: AsyncIterable<Uint8Array>,
  { name }: Decoding,
): AsyncGenerator<string> {
  const decoder = strictDecoder(encoding);
  const read = (piece?: Uint8Array): string => {
    try {
      return decoder.decode(piece, { stream: piece !== undefined });
    } catch {
      throw new InputError(`${name} is not valid ${decoder.encoding} text.`);
    }
  };
  for await (const piece of pieces) yield read(piece);
  yield read();
}

function strictDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw refusal(
      'encoding',
      `must be a name such as utf-8 or windows-1251, not ${quote(encoding)}`,
    );
  }
}

/** UTF-8, but for lines that are not: those are read as Windows-1252, with a notice. */
async function* decodeUtf8(
  pieces: AsyncIterable<Uint8Array>,
  { name, notices }: Decoding,
): AsyncGenerator<string> {
  // A decoder that is neither strict nor streaming is several times as fast in Node.
  const lenient = new TextDecoder();
  let told = false;
  const readLine = (line: Uint8Array): string => {
    const text = lenient.decode(line);
    if (!text.includes('\ufffd') || isUtf8(line)) return text;
    // Without `stream`, some releases of Node read this encoding as Latin-1.
    const guess = new TextDecoder('windows-1252').decode(line, { stream: true });
    if (!told) {
      const [word] = /[^\s,;"]*[\u0080-\uffff][^\s,;"]*/.exec(guess.slice(0, 4096)) ?? [guess];
      notices.push(
        phrase`${name} is not UTF-8, so it was read as Windows-1252. If ${quote(word)} looks wrong,
          name its code page with ${option('encoding')}.`,
      );
    }
    told = true;
    return guess;
  };
  const read = (bytes: Uint8Array): string => {
    const text = lenient.decode(bytes);
    return text.includes('\ufffd') ? Array.from(linesOf(bytes), readLine).join('') : text;
  };

  // One buffer for all pieces: a new one for each would keep the collector busy.
  let buffer = new Uint8Array(0);
  let length = 0;
  for await (const piece of pieces) {
    if (length + piece.length > buffer.length) {
      buffer = copyInto(new Uint8Array(2 * (length + piece.length)), buffer);
    }
    buffer.set(piece, length);
    length += piece.length;
    const lineEnd = piece.lastIndexOf(LINE_FEED) + 1 || piece.lastIndexOf(CARRIAGE_RETURN) + 1;
    if (lineEnd === 0 && length <= LONGEST_WAIT_BYTES) continue;
    const bytes = buffer.subarray(0, length);
    const end = lineEnd > 0 ? length - piece.length + lineEnd : lastCharacterStart(bytes);
    yield read(bytes.subarray(0, end));
    bytes.copyWithin(0, end);
    length -= end;
  }
  yield read(buffer.subarray(0, length));
}

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

function lastCharacterStart(bytes: Uint8Array): number {
  let at = bytes.length - 1;
  while (at > bytes.length - 4 && bytes[at] >> 6 === 0b10) at--;
  return at;
}

function* linesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let from = 0, at = 0; at < bytes.length; at++) {
    if (isLineEnd(bytes[at]) || at === bytes.length - 1)
      yield bytes.subarray(from, (from = at + 1));
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictDecoder('utf-8').decode(bytes);
    return true;
  } catch {
    return false;
  }
}
