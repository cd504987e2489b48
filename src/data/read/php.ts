import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { Table } from '../table/table.js';
import type { ReadSettings } from './builder.js';
import { isFields, tableOfKeyedRows, tableOfValue } from './records.js';

const INTEGER = /^[-+]?\d+$/;
const FLOAT = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
const SPECIAL_FLOATS = new Map([
  ['NAN', NaN],
  ['INF', Infinity],
  ['-INF', -Infinity],
]);
/** No number that PHP writes is longer. */
const LONGEST_TOKEN = 400;

export function readPhp(bytes: Uint8Array, settings: ReadSettings): Table {
  const value = unserialize(bytes, settings.name);
  if (!isFields(value)) return tableOfValue(value, settings);
  if ('weights_w' in value) throw new InputError(`${settings.name} is a PHP solution, not data.`);
  return 'data' in value ? tableOfValue(value, settings) : tableOfKeyedRows(value, settings);
}

/**
 * Reads what PHP's `serialize` wrote, as plain data. An array with whole-number keys becomes a
 * list in their order; any other, and an object, becomes its fields. No class is ever looked up.
 */
export function unserialize(bytes: Uint8Array, name: string): unknown {
  const parser = new Parser(bytes, name);
  const value = parser.value(0);
  parser.end();
  return value;
}

/** Works on bytes, because that is what the length of a PHP string counts. */
class Parser {
  #at = 0;
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) this.#at = 3;
    this.#skipSpace();
  }

  value(depth: number): unknown {
    const type = String.fromCharCode(this.bytes[this.#at]);
    if ('rRCE'.includes(type))
      throw this.#error('holds a reference, an enum or a custom object, which are not read');
    if (!'NbidsaO'.includes(type)) throw this.#damaged('a value');
    this.#at++;
    this.#expect(type === 'N' ? ';' : ':');
    switch (type) {
      case 'N':
        return null;
      case 'b':
        return this.#token(';', /^[01]$/) === '1';
      case 'i': {
        const digits = this.#token(';', INTEGER);
        return Number.isSafeInteger(Number(digits)) ? Number(digits) : digits;
      }
      case 'd': {
        const text = this.#token(';', {
          test: (token) => FLOAT.test(token) || SPECIAL_FLOATS.has(token),
        });
        return SPECIAL_FLOATS.get(text) ?? Number(text);
      }
      case 's':
        return this.#string(';');
      default:
        if (type === 'O') this.#string(':');
        return this.#entries(depth + 1, type === 'O');
    }
  }

  end(): void {
    this.#skipSpace();
    if (this.#at < this.bytes.length) throw this.#damaged('the end of the file');
  }

  #entries(depth: number, isObject: boolean): unknown {
    if (depth > LIMITS.nesting)
      throw this.#error(`is nested more than ${LIMITS.nesting} levels deep, the limit`);
    const count = this.#length();
    this.#expect('{');
    const entries: [number | string, unknown][] = [];
    while (entries.length < count) {
      const key = this.value(depth);
      if (typeof key !== 'number' && typeof key !== 'string') throw this.#damaged('a key');
      entries.push([key, this.value(depth)]);
    }
    this.#expect('}');
    if (!isObject && entries.every(([key]) => typeof key === 'number')) {
      return entries.sort(([a], [b]) => Number(a) - Number(b)).map(([, value]) => value);
    }
    // A private or protected property has its class, between two NULs, before its name.
    const bare = (key: string): string => (isObject ? key.slice(key.lastIndexOf('\0') + 1) : key);
    return Object.fromEntries(entries.map(([key, value]) => [bare(String(key)), value]));
  }

  #string(after: string): string {
    const length = this.#length();
    this.#expect('"');
    const text = this.#decoder.decode(this.bytes.subarray(this.#at, this.#at + length));
    this.#at += length;
    this.#expect('"');
    this.#expect(after);
    return text;
  }

  #length(): number {
    return Number(this.#token(':', /^\d+$/));
  }

  #token(end: string, form: { test(token: string): boolean }): string {
    const stop = end.charCodeAt(0);
    let token = '';
    for (let at = this.#at; at < this.bytes.length && token.length < LONGEST_TOKEN; at++) {
      if (this.bytes[at] === stop) break;
      token += String.fromCharCode(this.bytes[at]);
    }
    if (!form.test(token)) throw this.#damaged('a number');
    this.#at += token.length;
    this.#expect(end);
    return token;
  }

  #expect(mark: string): void {
    if (this.bytes[this.#at] !== mark.charCodeAt(0)) throw this.#damaged(`'${mark}'`);
    this.#at++;
  }

  #skipSpace(): void {
    while (this.bytes[this.#at] <= 32) this.#at++;
  }

  #damaged(wanted: string): InputError {
    if (this.#at >= this.bytes.length)
      return new InputError(`${this.name} is damaged: it ends too soon.`);
    return this.#error(`is damaged: PHP's serialize format has ${wanted} here`);
  }

  #error(cause: string): InputError {
    return new InputError(`${this.name}, byte ${this.#at + 1} ${cause}.`);
  }
}
