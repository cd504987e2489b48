// How numbers were typed, where that is not how they print: 1.10, +44, 5%. Any column may turn out to
// be carried, and strings for all such cells would slow the reading of every file, so these are bytes.
// Most need only one, for the count of their decimals.
import { mapBatches } from '../batches/pile.js';
import type { DecimalMark } from './cells.js';
import type { Column, Spelled } from '../table/table.js';

const LINE_FEED = 10;
const encoder = new TextEncoder();

export class Spellings {
  #rows = new Uint32Array(0);
  #bytes = new Uint8Array(0);
  #count = 0;
  #length = 0;

  add(row: number, source: Uint8Array, from: number, to: number): void {
    if (this.#count === this.#rows.length) {
      this.#rows = copyInto(new Uint32Array(2 * this.#count + 16), this.#rows);
    }
    let at = this.#length;
    if (at + to - from >= this.#bytes.length) {
      this.#bytes = copyInto(new Uint8Array(2 * (at + to - from) + 64), this.#bytes);
    }
    const bytes = this.#bytes;
    while (from < to) bytes[at++] = source[from++];
    bytes[at] = LINE_FEED;
    this.#length = at + 1;
    this.#rows[this.#count++] = row;
  }

  addText(row: number, text: string): void {
    const bytes = encoder.encode(text.replaceAll('\n', ' '));
    this.add(row, bytes, 0, bytes.length);
  }

  /** With the counts of decimals, which the column keeps by row. */
  finish(decimals: Uint8Array, mark: DecimalMark = '.'): Spelled | undefined {
    let counted = false;
    for (let row = 0; row < decimals.length && !counted; row++) counted = decimals[row] > 0;
    if (this.#count === 0 && !counted) return undefined;
    return {
      mark,
      decimals: counted ? decimals : new Uint8Array(0),
      rows: this.#rows.subarray(0, this.#count),
      lines: this.#bytes.subarray(0, this.#length),
    };
  }
}

/** The column with the text of each number that was typed otherwise than it prints. */
export function asTyped({ spelled, ...column }: Column): Column {
  if (!spelled) return column;
  const arrays = [
    column.values,
    column.texts,
    spelled.decimals,
    spelled.rows,
    spelled.lines,
  ] as const;
  const [texts] = mapBatches(arrays, (values, written, decimals, rows, bytes) => {
    const typed = written.slice();
    const keep = (row: number, text: string): void => {
      if (row < values.length && text !== String(values[row])) typed[row] = text;
    };
    values.forEach((value, row) => {
      if (!decimals[row]) return;
      const sign = Object.is(value, -0) ? '-' : '';
      keep(row, sign + value.toFixed(decimals[row]).replace('.', spelled.mark));
    });
    const lines = new TextDecoder().decode(bytes).split('\n');
    rows.forEach((row, at) => keep(row, lines[at]));
    return [typed];
  });
  return { ...column, texts };
}

export function copyInto<T extends Float64Array | Uint32Array | Uint8Array>(
  larger: T,
  smaller: T,
): T {
  larger.set(smaller.subarray(0, larger.length));
  return larger;
}
