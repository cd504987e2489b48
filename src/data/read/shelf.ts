// Where the cells of a long file go while it is read, so that only one batch of them is in memory.
import type { Scratch, Texts } from '../batches/batches.js';
import { Pile } from '../batches/pile.js';
import type { Column, Spelled } from '../table/table.js';

export type Cells = Pick<Column, 'values' | 'texts' | 'spelled'>;

const BATCH_ROWS = 1 << 13;
const BATCH_CELLS = 1 << 18;

interface Piles {
  readonly values: Pile<Float64Array>;
  readonly texts: Pile<Texts>;
  readonly decimals: Pile<Uint8Array>;
  readonly rows: Pile<Uint32Array>;
  readonly lines: Pile<Uint8Array>;
  /** Once some number has a spelling of its own. */
  mark?: Spelled['mark'];
}

export class Shelf {
  readonly #starts = [0];
  readonly #places: Pile<Uint32Array>;
  readonly #columns = new Map<object, Piles>();

  constructor(private readonly scratch: Scratch) {
    this.#places = new Pile(scratch);
  }

  get batches(): number {
    return this.#starts.length - 1;
  }

  /** How many rows of this many cells make a batch. */
  batchRows(width: number): number {
    return this.scratch.batchRows ?? Math.min(BATCH_ROWS, Math.ceil(BATCH_CELLS / width));
  }

  /** Adds a batch of rows at these places, and returns its number. */
  addBatch(places: Uint32Array): number {
    const { batches } = this;
    this.#places.set(batches, places);
    this.#starts.push(this.#starts[batches] + places.length);
    return batches;
  }

  put(column: object, batch: number, { values, texts, spelled }: Cells): void {
    const piles = this.#pilesOf(column);
    piles.values.set(batch, values);
    piles.texts.set(batch, texts);
    piles.decimals.set(batch, spelled?.decimals ?? new Uint8Array(0));
    piles.rows.set(batch, spelled?.rows ?? new Uint32Array(0));
    piles.lines.set(batch, spelled?.lines ?? new Uint8Array(0));
    piles.mark ??= spelled?.mark;
  }

  places(): Uint32Array {
    return this.#places.finish(this.#starts);
  }

  /** The column is missing in each batch that was not put. */
  cellsOf(column: object): Cells {
    const starts = this.#starts;
    const { values, texts, decimals, rows, lines, mark } = this.#pilesOf(column);
    return {
      values: values.finish(starts),
      texts: texts.finish(starts),
      spelled: mark && {
        mark,
        decimals: decimals.finish(starts),
        rows: rows.finish(starts),
        lines: lines.finish(starts),
      },
    };
  }

  #pilesOf(column: object): Piles {
    const { scratch } = this;
    const piles: Piles = this.#columns.get(column) ?? {
      values: new Pile(scratch),
      texts: new Pile(scratch),
      decimals: new Pile(scratch),
      rows: new Pile(scratch),
      lines: new Pile(scratch),
    };
    this.#columns.set(column, piles);
    return piles;
  }
}
