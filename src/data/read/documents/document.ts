import type { Cell } from '../cells.js';

/** A `list` has whole numbers for its keys, and `fields` have names. */
export type ValueKind = 'list' | 'fields' | 'cell';

/**
 * A JSON or PHP file, read in place. As objects it would take many times its size in memory, and
 * JavaScript would sort its keys where they are whole numbers.
 */
export interface Document {
  /** Where the next value starts. It can be set to a position that it had before. */
  at: number;
  /** Whether its lists have keys of their own, which may come in any order. */
  readonly keysLists: boolean;
  /** Of the next value. */
  kind(): ValueKind;
  /** Reads the next value, which is a cell. */
  cell(): Cell;
  /** Goes through the next list or fields. `visit` has to read or skip the value of each key. */
  each(visit: (key: string | number) => void): void;
  skip(): void;
}

/** One value of a list or of fields. */
export interface DocumentEntry {
  readonly key: string | number;
  readonly at: number;
  readonly kind: ValueKind;
}

/** The first entries of the value at a position. It reads no further than it has to. */
export function firstEntries(document: Document, at: number, most: number): DocumentEntry[] {
  const entries: DocumentEntry[] = [];
  const enough = new Error('enough');
  document.at = at;
  try {
    document.each((key) => {
      const kind = document.kind();
      if (entries.push({ key, kind, at: document.at }) === most) throw enough;
      document.skip();
    });
  } catch (error) {
    if (error !== enough) throw error;
  }
  return entries;
}

/** A key such as "7" as the number that it stands for. */
export function keyCell(key: string | number): Cell {
  return typeof key === 'string' && /^(?:0|-?[1-9]\d{0,14})$/.test(key) ? Number(key) : key;
}
