// Where the cells of a long file go while it is read, so that only one batch of them is in memory.
import type { Scratch, Texts } from '../batches/batches.js';
import { Pile } from '../batches/pile.js';
import type { Column, Spelled } from '../table/table.js';

export type Cells = Pick<Column, 'values' | 'texts' | 'spelled'>;

const BATCH_ROWS = 1 << 14;
const BATCH_CELLS = 1 << 18;

interface Piles {
  readonly values: Pile<Float64Array>;
  readonly texts: Pile<Texts>;
  readonly spelled: [rows: Pile<Uint32Array>, lines: Pile<Uint8Array>];
  isSpelled: boolean;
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
    const { rows, lines } = spelled ?? { rows: new Uint32Array(0), lines: new Uint8Array(0) };
    piles.spelled[0].set(batch, rows);
    piles.spelled[1].set(batch, lines);
    piles.isSpelled ||= spelled !== undefined;
  }

  places(): Uint32Array {
    return this.#places.finish(this.#starts);
  }

  /** The column is missing in each batch that was not put. */
  cellsOf(column: object): Cells {
    const starts = this.#starts;
    const { values, texts, spelled, isSpelled } = this.#pilesOf(column);
    const typed: Spelled = { rows: spelled[0].finish(starts), lines: spelled[1].finish(starts) };
    return {
      values: values.finish(starts),
      texts: texts.finish(starts),
      spelled: isSpelled ? typed : undefined,
    };
  }

  #pilesOf(column: object): Piles {
    const { scratch } = this;
    const piles: Piles = this.#columns.get(column) ?? {
      values: new Pile(scratch),
      texts: new Pile(scratch),
      spelled: [new Pile(scratch), new Pile(scratch)],
      isSpelled: false,
    };
    this.#columns.set(column, piles);
    return piles;
  }
}
