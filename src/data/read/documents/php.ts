import { InputError } from '../../../support/errors.js';
import { LIMITS } from '../../../support/limits.js';
import type { Table } from '../../table/table.js';
import type { Cell } from '../cells.js';
import { POINT, scanNumber, textBetween } from '../scanner.js';
import type { ReadSettings } from '../settings.js';
import { type Document, firstEntries, type ValueKind } from './document.js';
import { tableOfDocument } from './shapes.js';

const INTEGER = /^[-+]?\d+$/;
const FLOAT = /^(?:[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|NAN|-?INF)$/;
/** No number that PHP writes is longer. */
const LONGEST_TOKEN = 400;
/** A solution has fewer fields than this. */
const SOLUTION_FIELDS = 8;

type Scalar = string | number | boolean | null;

export function readPhp(bytes: Uint8Array, settings: ReadSettings): Table {
  const document = new PhpDocument(bytes, settings.name);
  const start = document.at;
  if (firstEntries(document, start, SOLUTION_FIELDS).some(({ key }) => key === 'weights_w')) {
    throw new InputError(`${settings.name} is a PHP solution, not data.`);
  }
  document.at = start;
  return tableOfDocument(document, settings, () => document.end());
}

/**
 * Reads what PHP's `serialize` wrote, as plain data. An array with whole-number keys becomes a
 * list in their order; any other, and an object, becomes its fields. No class is ever looked up.
 */
export function unserialize(bytes: Uint8Array, name: string): unknown {
  const document = new PhpDocument(bytes, name);
  const read = (): unknown => {
    const kind = document.kind();
    if (kind === 'cell') return document.scalar();
    const entries: [string | number, unknown][] = [];
    document.each((key) => entries.push([key, read()]));
    if (kind === 'fields') return Object.fromEntries(entries);
    return entries.sort(([a], [b]) => Number(a) - Number(b)).map(([, value]) => value);
  };
  const value = read();
  document.end();
  return value;
}

/** Works on bytes, because that is what the length of a PHP string counts. */
class PhpDocument implements Document {
  at = 0;
  readonly keysLists = true;
  #depth = 0;
  readonly #number = new Float64Array(1);

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) this.at = 3;
    this.#skipSpace();
  }

  kind(): ValueKind {
    const type = this.#type();
    if (type !== 'a') return type === 'O' ? 'fields' : 'cell';
    const start = this.at;
    let count = this.#open();
    // A list is one only if its last key is a number too.
    this.#nested(() => {
      for (; count > 0 && this.#type() === 'i'; count--) {
        this.scalar();
        this.skip();
      }
    });
    this.at = start;
    return count === 0 ? 'list' : 'fields';
  }

  cell(): Cell {
    const value = this.scalar();
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    return value === null ? '' : String(value);
  }

  scalar(): Scalar {
    const type = this.#type();
    if (!'Nbids'.includes(type)) {
      if (!'rRCE'.includes(type)) throw this.#damaged('a value');
      throw this.#error('holds a reference, an enum or a custom object, which are not read');
    }
    this.at++;
    this.#expect(type === 'N' ? ';' : ':');
    if (type === 'N') return null;
    if (type === 's') return this.#string(';');
    if (type === 'b') return this.#token(';', /^[01]$/) === '1';
    if (this.#plainNumber(';', type === 'i')) return this.#number[0];
    if (type === 'd') return Number(this.#token(';', FLOAT).replace('INF', 'Infinity'));
    const digits = this.#token(';', INTEGER);
    return Number.isSafeInteger(Number(digits)) ? Number(digits) : digits;
  }

  each(visit: (key: string | number) => void): void {
    const isObject = this.#type() === 'O';
    const count = this.#open();
    this.#nested(() => {
      for (let entry = 0; entry < count; entry++) {
        if (!'is'.includes(this.#type())) throw this.#damaged('a key');
        const key = this.scalar() as string | number;
        // A private or protected property has its class, between two NULs, before its name.
        visit(isObject && typeof key === 'string' ? key.slice(key.lastIndexOf('\0') + 1) : key);
      }
    });
    this.#expect('}');
  }

  readonly skip = (): void => {
    const type = this.#type();
    if (type === 'a' || type === 'O') this.each(this.skip);
    else this.scalar();
  };

  end(): void {
    this.#skipSpace();
    if (this.at < this.bytes.length) throw this.#damaged('the end of the file');
  }

  #type(): string {
    return String.fromCharCode(this.bytes[this.at]);
  }

  /** Reads the start of an array or an object, and returns how many entries it has. */
  #open(): number {
    const isObject = this.#type() === 'O';
    this.at++;
    this.#expect(':');
    if (isObject) this.#string(':');
    const count = this.#length();
    this.#expect('{');
    return count;
  }

  #nested(read: () => void): void {
    if (this.#depth === LIMITS.nesting) {
      throw this.#error(`is nested more than ${LIMITS.nesting} levels deep, the limit`);
    }
    this.#depth++;
    try {
      read();
    } finally {
      this.#depth--;
    }
  }

  #string(after: string): string {
    const length = this.#length();
    this.#expect('"');
    const start = this.at;
    this.at += length;
    this.#expect('"');
    this.#expect(after);
    return textBetween(this.bytes, start, start + length);
  }

  #length(): number {
    const start = this.at;
    if (this.#plainNumber(':', true) && this.#number[0] >= 0) return this.#number[0];
    this.at = start;
    return Number(this.#token(':', /^\d+$/));
  }

  /** Reads an ordinary number, and the mark after it, without making a string of it. */
  #plainNumber(after: string, whole: boolean): boolean {
    const end = scanNumber(this.bytes, this.at, POINT, this.#number, 0);
    if (end < 0 || this.bytes[end] !== after.charCodeAt(0)) return false;
    if (whole && !Number.isSafeInteger(this.#number[0])) return false;
    this.at = end + 1;
    return true;
  }

  #token(end: string, form: RegExp): string {
    const stop = end.charCodeAt(0);
    let token = '';
    for (let at = this.at; at < this.bytes.length && token.length < LONGEST_TOKEN; at++) {
      if (this.bytes[at] === stop) break;
      token += String.fromCharCode(this.bytes[at]);
    }
    if (!form.test(token)) throw this.#damaged('a number');
    this.at += token.length;
    this.#expect(end);
    return token;
  }

  #expect(mark: string): void {
    if (this.bytes[this.at] !== mark.charCodeAt(0)) throw this.#damaged(`'${mark}'`);
    this.at++;
  }

  #skipSpace(): void {
    while (this.bytes[this.at] <= 32) this.at++;
  }

  #damaged(wanted: string): InputError {
    if (this.at >= this.bytes.length)
      return new InputError(`${this.name} is damaged: it ends too soon.`);
    return this.#error(`is damaged: PHP's serialize format has ${wanted} here`);
  }

  #error(cause: string): InputError {
    return new InputError(`${this.name}, byte ${this.at + 1} ${cause}.`);
  }
}
