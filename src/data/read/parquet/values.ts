import type { ParquetParsers, SchemaElement } from 'hyparquet';
import type { Cell } from '../cells.js';
import { DAY, isoClock, isoMoment } from '../moments.js';
import { parseLenientJson } from './lenient-json.js';

/** Dates become ISO text, which keeps them from being inputs and which `readTimes` reads. */
export const PARSERS: Partial<ParquetParsers> = {
  dateFromDays: (days) => isoMoment(days * DAY),
  timestampFromMilliseconds: (count) => momentText(count, 1n),
  timestampFromMicroseconds: (count) => momentText(count, 1000n),
  timestampFromNanoseconds: (count) => momentText(count, 1_000_000n),
  stringFromBytes: (bytes) => bytes && textOrHex(bytes),
  jsonFromBytes: (bytes) => bytes && parseLenientJson(textOrHex(bytes)),
};

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** The library takes all bytes for UTF-8, which would make one text of different hashes. */
function textOrHex(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return hex(bytes);
  }
}

function hex(bytes: Uint8Array): string {
  return `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

const PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

/** With any digits past the milliseconds, since a time may be the key of its row. */
function momentText(count: bigint, perMillisecond: bigint): string {
  const rest = ((count % perMillisecond) + perMillisecond) % perMillisecond;
  const milliseconds = Number((count - rest) / perMillisecond);
  const short = isoMoment(milliseconds);
  if (rest === 0n || short === '') return short;
  const digits = String(perMillisecond + rest).slice(1);
  return new Date(milliseconds).toISOString().replace('Z', digits.replace(/0+$/, ''));
}

/** How a column's values become cells. */
export function cellReader({
  logical_type: logical,
  converted_type: converted,
}: SchemaElement): (value: unknown) => Cell {
  const unit = logical?.type === 'TIME' ? logical.unit : /^TIME_(\w+)/.exec(converted ?? '')?.[1];
  if (unit === undefined) return toCell;
  const perMillisecond = PER_MILLISECOND[unit as keyof typeof PER_MILLISECOND];
  return (value) => (value === null ? '' : isoClock(Number(value) / perMillisecond));
}

/**
 * Databases write long identifiers as decimals without a fraction, which the library would round.
 * This unmarks such a column, so that its integers come as they are stored, and gives their reader.
 */
export function takeOverLongDecimals(
  element: SchemaElement,
): ((value: unknown) => Cell) | undefined {
  const { type, converted_type: converted, scale, precision = 0 } = element;
  if (converted !== 'DECIMAL' || scale || precision <= 15 || type === 'BYTE_ARRAY')
    return undefined;
  element.converted_type = undefined;
  return (value) =>
    toCell(
      value instanceof Uint8Array ? BigInt.asIntN(8 * value.length, BigInt(hex(value))) : value,
    );
}

function toCell(value: unknown): Cell {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (value === null || value === undefined) return '';
  // As text, a long identifier keeps its digits.
  if (typeof value === 'bigint') {
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  }
  if (value instanceof Uint8Array) return hex(value);
  return String(value as string | boolean);
}

/** Whether a value is a list or a struct, whose parts become columns. */
export function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Uint8Array);
}
