import { concatenate } from '../../../support/arrays.js';
import { InputError } from '../../../support/errors.js';
import { LIMITS } from '../../../support/limits.js';
import type { Table } from '../../table/table.js';
import type { Cell } from '../cells.js';
import { POINT, scanNumber, textBetween } from '../scanner.js';
import type { ReadSettings } from '../settings.js';
import { checkWholeSize, collect, replay } from '../source.js';
import type { Document, ValueKind } from './document.js';
import { Records } from './records.js';
import { tableOfDocument } from './shapes.js';

const [LINE_FEED, SPACE, QUOTE, COMMA, COLON, BACKSLASH] = Array.from('\n ",:\\', codeOf);
const [OPEN_LIST, CLOSE_LIST, OPEN_FIELDS, CLOSE_FIELDS] = Array.from('[]{}', codeOf);
/** JSON's own words, what Python writes for the numbers that JSON lacks, and any number. */
const BARE = /^(?:true|false|null|NaN|-?Infinity|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)$/;

/** JSON, or JSON Lines if the first line is a whole value and more follows. Those are read as they come. */
export async function readJson(
  pieces: AsyncGenerator<Uint8Array>,
  settings: ReadSettings,
): Promise<Table> {
  const start = await untilSecondLine(pieces, settings.name);
  if (holdsLines(start)) return readLines(replay([start], pieces), settings);
  const more = await pieces.next();
  const bytes = more.done
    ? start
    : await collect(replay([start, more.value], pieces), settings.name);
  const document = new JsonDocument(bytes, settings.name);
  return tableOfDocument(document, { ...settings, scratch: undefined }, () => document.end());
}

/** The first pieces, up to one in which a second line has something on it. */
async function untilSecondLine(
  pieces: AsyncGenerator<Uint8Array>,
  name: string,
): Promise<Uint8Array> {
  const isFilled = (byte: number): boolean => byte > SPACE;
  const steps = [
    (piece: Uint8Array) => piece.findIndex(isFilled),
    (piece: Uint8Array) => piece.indexOf(LINE_FEED),
    (piece: Uint8Array) => piece.findIndex(isFilled),
  ];
  const start: Uint8Array[] = [];
  for (let length = 0; steps.length > 0;) {
    const { done, value } = await pieces.next();
    if (done) break;
    checkWholeSize((length += value.length), name);
    start.push(value);
    for (let rest = value, at; steps.length > 0 && (at = steps[0](rest)) >= 0; steps.shift()) {
      rest = rest.subarray(at);
    }
  }
  return concatenate(start);
}

async function readLines(
  pieces: AsyncIterable<Uint8Array>,
  settings: ReadSettings,
): Promise<Table> {
  const document = new JsonDocument(new Uint8Array(0), settings.name);
  const records = new Records(document, settings, 'line');
  let line = 1;
  const read = (bytes: Uint8Array): void => {
    document.turnTo(bytes, line);
    for (let start = 0; start < bytes.length; line++) {
      const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
      document.limitTo(start, end);
      if (!document.ended()) records.add(line);
      document.end();
      start = end;
    }
  };
  let waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  for await (const piece of pieces) {
    const end = piece.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      read(concatenate([...waiting, piece.subarray(0, end)]));
      [waiting, waitingBytes] = [[], 0];
    }
    waiting.push(piece.subarray(end));
    checkWholeSize((waitingBytes += piece.length - end), `${settings.name}, line ${line}`);
  }
  read(concatenate(waiting));
  return records.finish();
}

function holdsLines(bytes: Uint8Array): boolean {
  const document = new JsonDocument(bytes, '');
  document.ended();
  const start = document.at;
  const end = bytes.indexOf(LINE_FEED, start);
  document.at = end;
  if (end < 0 || document.ended()) return false;
  try {
    document.limitTo(start, end);
    document.skip();
    return document.ended();
  } catch {
    return false;
  }
}

class JsonDocument implements Document {
  at = 0;
  readonly keysLists = false;
  #end: number;
  #depth = 0;
  #firstLine = 1;
  readonly #number = new Float64Array(1);

  constructor(
    private bytes: Uint8Array,
    private readonly name: string,
  ) {
    this.#end = bytes.length;
  }

  /** Goes on with the next lines of the file. */
  turnTo(bytes: Uint8Array, firstLine: number): void {
    this.bytes = bytes;
    this.#firstLine = firstLine;
  }

  limitTo(start: number, end: number): void {
    this.at = start;
    this.#end = end;
  }

  kind(): ValueKind {
    const byte = this.#next();
    if (byte < 0 || endsWord(byte)) throw this.#damaged('a value');
    if (byte === OPEN_LIST) return 'list';
    return byte === OPEN_FIELDS ? 'fields' : 'cell';
  }

  cell(): Cell {
    if (this.#next() === QUOTE) return this.#string();
    const { bytes, at } = this;
    const end = scanNumber(bytes, at, POINT, this.#number, 0);
    if (end >= 0) {
      this.at = end;
      return this.#number[0];
    }
    while (this.at < this.#end && !endsWord(bytes[this.at])) this.at++;
    const word = textBetween(bytes, at, this.at);
    if (!BARE.test(word)) throw this.#damaged('a value');
    // As text, a long identifier keeps its digits, and NaN becomes a missing cell.
    return word === 'null' ? '' : word;
  }

  each(visit: (key: string | number) => void): void {
    const named = this.#next() === OPEN_FIELDS;
    const close = named ? CLOSE_FIELDS : CLOSE_LIST;
    this.at++;
    if (this.#depth === LIMITS.nesting) {
      throw new InputError(
        `${this.name} is nested more than ${LIMITS.nesting} levels deep, the limit.`,
      );
    }
    this.#depth++;
    try {
      for (let index = 0; this.#next() !== close; index++) {
        if (index > 0) this.#expect(COMMA);
        visit(named ? this.#key() : index);
      }
      this.at++;
    } finally {
      this.#depth--;
    }
  }

  readonly skip = (): void => {
    if (this.kind() === 'cell') this.cell();
    else this.each(this.skip);
  };

  ended(): boolean {
    return this.#next() < 0;
  }

  end(): void {
    if (!this.ended()) throw this.#damaged('the end');
  }

  /** The next byte that is no space, or -1 at the end. */
  #next(): number {
    const { bytes } = this;
    for (; this.at < this.#end; this.at++) if (bytes[this.at] > SPACE) return bytes[this.at];
    return -1;
  }

  #key(): string {
    if (this.#next() !== QUOTE) throw this.#damaged('a name in double quotes');
    const key = this.#string();
    this.#expect(COLON);
    return key;
  }

  #string(): string {
    const { bytes, at: start } = this;
    let escaped = false;
    let at = start + 1;
    for (; at < this.#end && bytes[at] !== QUOTE && bytes[at] >= SPACE; at++) {
      if (bytes[at] !== BACKSLASH) continue;
      escaped = true;
      at++;
    }
    if (at >= this.#end || bytes[at] !== QUOTE) throw this.#damaged('a closing quote');
    this.at = at + 1;
    if (!escaped) return textBetween(bytes, start + 1, at);
    try {
      return JSON.parse(textBetween(bytes, start, at + 1)) as string;
    } catch {
      throw this.#damaged('a valid escape after \\');
    }
  }

  #expect(byte: number): void {
    if (this.#next() !== byte) throw this.#damaged(`'${String.fromCharCode(byte)}'`);
    this.at++;
  }

  #damaged(wanted: string): InputError {
    const cause = this.at < this.#end ? `${wanted} was expected` : 'it ends too soon';
    let line = this.#firstLine;
    for (let at = Math.min(this.at, this.#end - 1) - 1; at >= 0; at--) {
      if (this.bytes[at] === LINE_FEED) line++;
    }
    return new InputError(`${this.name}, line ${line} is damaged or is not JSON: ${cause}.`);
  }
}

function endsWord(byte: number): boolean {
  return byte <= SPACE || byte === COMMA || byte === CLOSE_LIST || byte === CLOSE_FIELDS;
}

function codeOf(character: string): number {
  return character.charCodeAt(0);
}
