import { concatenate } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { decode, type Decoding } from './decode.js';
import { gunzip } from './gzip.js';
import { peek, piecesOf, type FileSource } from './source.js';

/** A file, told apart by its content, since its name may be missing or wrong. */
export type OpenedFile =
  | { format: 'xlsx' | 'php' | 'parquet' | 'json'; pieces: AsyncGenerator<Uint8Array> }
  | { format: 'csv'; start: string; texts: AsyncIterable<string> };

const GZIP = '\x1f\x8b';
const SAMPLE = 16_384;
const JSON_START =
  /^\s*(?:\[\s*(?:[[\]{"]|-?\d[\d.eE+-]*\s*[,\]]|(?:true|false|null|NaN)\b)|\{\s*["}])/;
const SIGNATURES = [
  ['xlsx', /^PK[^\P{Cc}\t\n\r]{2}/u],
  // A protein is called PAR1 too, but no name in a header goes on with a control code.
  ['parquet', /^PAR1[^\P{Cc}\t\n\r]/u],
  ['php', /^(?:\xef\xbb\xbf)?\s*(?:a:\d+:\{|O:\d+:")/],
] as const;

const UNREAD: [start: string, advice: string][] = [
  ['\xd0\xcf\x11\xe0', 'an old .xls workbook, or has a password. Save it as .xlsx or CSV'],
  [GZIP, 'compressed with gzip twice. Unpack it first'],
  ['BZh91AY&SY', 'compressed with bzip2. Unpack it first, or use gzip'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first, or use gzip'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard. Unpack it first, or use gzip'],
  ['PARE\x15', 'an encrypted Parquet file. Save it without encryption'],
  ['ARROW1\0', 'an Arrow or Feather file. Save it as Parquet or CSV'],
  ['\x93NUMPY', 'a NumPy array. Save it as text, with savetxt'],
  ['%PDF', 'a PDF file, and no table'],
  ['\xff\xfe\0\0', 'UTF-32 text. Save it as UTF-8'],
];

/** Hands the contents to `read`, and closes the source however that ends. */
export async function withContents<Result>(
  source: FileSource,
  decoding: Decoding,
  read: (contents: OpenedFile) => Promise<Result>,
): Promise<Result> {
  const pieces = piecesOf(source);
  let unpacked: AsyncGenerator<Uint8Array> | undefined;
  try {
    const [start, all] = await peek(pieces, GZIP.length);
    if (String.fromCharCode(...concatenate(start).subarray(0, GZIP.length)) === GZIP)
      unpacked = piecesOf(gunzip(all, decoding.name));
    return await read(await contentsOf(unpacked ?? all, decoding));
  } finally {
    await unpacked?.return(undefined);
    await pieces.return(undefined);
  }
}

async function contentsOf(
  source: AsyncGenerator<Uint8Array>,
  decoding: Decoding,
): Promise<OpenedFile> {
  const { name } = decoding;
  const [firstPieces, pieces] = await peek(source, SAMPLE);
  const firstBytes = concatenate(firstPieces).subarray(0, 1024);
  const signature = String.fromCharCode(...firstBytes.subarray(0, 64));
  const unread = UNREAD.find(([start]) => signature.startsWith(start));
  if (unread) throw new InputError(`${name} is ${unread[1]}.`);
  if (String.fromCharCode(...firstBytes.subarray(257, 262)) === 'ustar' && firstBytes[99] === 0)
    throw new InputError(`${name} is a tar archive. Unpack it, and give the files in it.`);
  const [format] = SIGNATURES.find(([, start]) => start.test(signature)) ?? [];
  if (format) return { format, pieces };

  const [firstTexts, texts] = await peek(decode(pieces, firstBytes, decoding), SAMPLE);
  const start = firstTexts.join('').slice(0, SAMPLE);
  if (
    JSON_START.test(start) ||
    (/\.(?:jsonl?|ndjson)(?:\.gz)?$/i.test(name) && start.trim() !== '')
  ) {
    return { format: 'json', pieces: asUtf8(texts) };
  }
  if (isBinary(start)) throw new InputError(`${name} is not text, xlsx, Parquet or a PHP file.`);
  return { format: 'csv', start, texts };
}

/** Bytes lie outside the heap, where a text of this size may not fit. */
async function* asUtf8(texts: AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  for await (const text of texts) yield encoder.encode(text);
}

/** Text may hold a stray control code, but not one in twenty. */
function isBinary(start: string): boolean {
  let controls = 0;
  const length = Math.min(start.length, 1024);
  for (let at = 0; at < length; at++) {
    const code = start.charCodeAt(at);
    if (code < 9 || (code > 13 && code < 27)) controls++;
  }
  return controls > 4 + length / 20;
}
