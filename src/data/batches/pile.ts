// Puts an array into a scratch space one batch at a time, and gives its stand-in.
import {
  type Batch,
  batchesOf,
  type Batching,
  batchingOf,
  type Scratch,
  standIn,
  type Texts,
} from './batches.js';

type NumberArray = new (from: ArrayBuffer | number) => Exclude<Batch, Texts>;

export class Pile<Whole extends Batch> {
  readonly #tickets: (number | undefined)[] = [];
  /** Nothing for texts. */
  #numbers: NumberArray | undefined;

  constructor(private readonly scratch: Scratch) {}

  /** One that is left out or empty comes back without texts, or with missing numbers. */
  set(batch: number, rows: Whole): void {
    const isNumbers = ArrayBuffer.isView(rows);
    if (isNumbers) this.#numbers = rows.constructor as NumberArray;
    if (rows.length === 0) return;
    this.#tickets[batch] = this.scratch.put(
      isNumbers ? new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength) : packed(rows),
    );
  }

  finish(starts: Batching['starts']): Whole {
    return standIn({ scratch: this.scratch, starts }, (batch) => {
      const ticket = this.#tickets[batch];
      const Numbers = this.#numbers;
      if (ticket !== undefined) {
        const bytes = this.scratch.get(ticket);
        return Numbers ? new Numbers(bytes.buffer) : unpacked(bytes);
      }
      if (Numbers !== Float64Array) return Numbers ? new Numbers(0) : [];
      return new Float64Array(starts[batch + 1] - starts[batch]).fill(NaN);
    }) as Whole;
  }
}

/** Takes new arrays for each batch of `like` in turn, and gives them whole: in memory, if `like` is. */
export class Results<Arrays extends readonly Batch[]> {
  readonly #batching: Batching | undefined;
  readonly #piles: Pile<Batch>[] = [];
  #only: Arrays | undefined;
  #count = 0;

  constructor(like: Batch) {
    this.#batching = batchingOf(like);
  }

  add(arrays: Arrays): void {
    if (!this.#batching) return void (this.#only = arrays);
    const { scratch } = this.#batching;
    arrays.forEach((rows, at) => (this.#piles[at] ??= new Pile(scratch)).set(this.#count, rows));
    this.#count++;
  }

  finish(): Arrays {
    const starts = this.#batching?.starts ?? [];
    return this.#only ?? (this.#piles.map((pile) => pile.finish(starts)) as unknown as Arrays);
  }
}

/** The arrays that `change` makes of these, row for row. */
export function mapBatches<const From extends readonly Batch[], const To extends readonly Batch[]>(
  arrays: From,
  change: (...batch: [...From, start: number]) => To,
): To {
  const results = new Results<To>(arrays[0]);
  for (const batch of batchesOf(...arrays)) results.add(change(...batch));
  return results.finish();
}

/** As `values.map`. */
export function mapValues(values: Float64Array, change: (value: number) => number): Float64Array {
  return mapBatches([values], (batch) => [batch.map(change)])[0];
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Their count, each one's row and length, and all of them as JSON, which keeps half a surrogate pair too. */
function packed(texts: Texts): Uint8Array {
  const index = new Uint32Array(1 + 2 * texts.length);
  const present: string[] = [];
  texts.forEach((text, row) => {
    if (text === undefined) return;
    const count = present.push(text);
    index[2 * count - 1] = row;
    index[2 * count] = text.length;
  });
  index[0] = present.length;
  const head = new Uint8Array(index.buffer, 0, 4 + 8 * present.length);
  const body = encoder.encode(JSON.stringify(present.join('')));
  const bytes = new Uint8Array(head.length + body.length);
  bytes.set(head);
  bytes.set(body, head.length);
  return bytes;
}

function unpacked(bytes: Uint8Array): Texts {
  const [count] = new Uint32Array(bytes.buffer, 0, 1);
  const index = new Uint32Array(bytes.buffer, 4, 2 * count);
  const all = JSON.parse(decoder.decode(bytes.subarray(4 + 8 * count))) as string;
  const texts: (string | undefined)[] = [];
  for (let at = 0, from = 0; at < index.length; at += 2) {
    texts[index[at]] = all.slice(from, (from += index[at + 1]));
  }
  return texts;
}
