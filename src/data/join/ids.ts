// Compares the rows of two files by their cells as typed, in linear time. A Map would need a string
// for each row's key, which costs several times the table.
import { quote } from '../../support/errors.js';
import { asTyped } from '../read/spellings.js';
import type { Column } from '../table/table.js';

const bits = new Float64Array(1);
const halves = new Int32Array(bits.buffer);

/** A column that names rows. */
export class Ids {
  #texts: Column['texts'] | undefined;
  #hashes: Int32Array | undefined;

  constructor(readonly column: Column) {}

  /** A number where it was typed as it prints, so that 7 is one id in any format, and 007 another. */
  at(row: number): string | number {
    const text = (this.#texts ??= asTyped(this.column).texts)[row];
    const value = this.column.values[row];
    if (Number.isNaN(value)) return text ?? '';
    return text === undefined || text === String(value) ? value : text;
  }

  get hashes(): Int32Array {
    if (!this.#hashes) {
      this.#hashes = new Int32Array(this.column.values.length);
      for (let row = 0; row < this.#hashes.length; row++) this.#hashes[row] = hashOf(this.at(row));
    }
    return this.#hashes;
  }
}

/** The columns that together name a row. */
export type Key = readonly Ids[];

export function showKey(key: Key, row: number): string {
  return key.map((ids) => quote(String(ids.at(row)))).join(' ');
}

/** What a key is worth within one file. */
export interface KeyCount {
  readonly rows: number;
  readonly distinct: number;
  /** The first row whose key an earlier row has. */
  readonly repeat?: { readonly row: number; readonly earlier: number };
}

export interface Overlap {
  readonly ours: KeyCount;
  readonly theirs: KeyCount;
  /** How many different keys both have. */
  readonly shared: number;
  /** For each of their rows, the first of ours with its key, or -1. */
  readonly partners: Int32Array;
}

export function overlapOf(ours: Key, theirs: Key): Overlap {
  const [ourRows, theirRows] = [ours, theirs].map(([ids]) => ids.column.values.length);
  const firsts = firstRows([ours, theirs]);
  const partners = firsts.slice(ourRows).map((first) => (first < ourRows ? first : -1));
  const taken = new Uint8Array(ourRows);
  let shared = 0;
  for (let row = 0; row < theirRows; row++) {
    if (partners[row] < 0 || taken[partners[row]]) continue;
    taken[partners[row]] = 1;
    shared++;
  }
  return {
    ours: countKeys(firsts, 0, ourRows),
    theirs: countKeys(firsts, ourRows, firsts.length),
    shared,
    partners,
  };
}

/** Of the rows from `from` to `to` in what {@link firstRows} gave. */
export function countKeys(firsts: Int32Array, from: number, to: number): KeyCount {
  const seenAt = new Int32Array(to).fill(-1);
  let distinct = 0;
  let repeat: KeyCount['repeat'];
  for (let row = 0; row < to - from; row++) {
    const first = firsts[from + row];
    if (seenAt[first] >= 0) repeat ??= { row, earlier: seenAt[first] };
    else {
      seenAt[first] = row;
      distinct++;
    }
  }
  return { rows: to - from, distinct, repeat };
}

/** Numbers the rows of the files in turn, and gives for each the first row with its key. */
export function firstRows(keys: readonly Key[]): Int32Array {
  const starts = [0];
  for (const [ids] of keys) starts.push(starts[starts.length - 1] + ids.column.values.length);
  const firsts = new Int32Array(starts[keys.length]);
  const hashes = new Int32Array(firsts.length);
  // Open addressing, at most two thirds full.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * firsts.length + 1))).fill(-1);
  const mask = slots.length - 1;
  const holds = (other: number, key: Key, row: number): boolean => {
    let file = 0;
    while (starts[file + 1] <= other) file++;
    return key.every((ids, at) => ids.at(row) === keys[file][at].at(other - starts[file]));
  };
  keys.forEach((key, file) => {
    const start = starts[file];
    const own = hashes.subarray(start, starts[file + 1]);
    for (const { hashes: part } of key) {
      for (let row = 0; row < own.length; row++) own[row] = mix(own[row] + part[row]);
    }
    for (let row = 0; row < own.length; row++) {
      let slot = own[row] & mask;
      while (
        slots[slot] >= 0 &&
        !(hashes[slots[slot]] === own[row] && holds(slots[slot], key, row))
      )
        slot = (slot + 1) & mask;
      if (slots[slot] < 0) slots[slot] = start + row;
      firsts[start + row] = slots[slot];
    }
  });
  return firsts;
}

/** FNV-1a for a text. */
function hashOf(id: string | number): number {
  if (typeof id === 'number') {
    bits[0] = id + 0;
    return mix(halves[0] + mix(halves[1]));
  }
  let hash = 0x811c9dc5;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return hash;
}

/** MurmurHash3's finaliser. */
function mix(value: number): number {
  let hash = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
