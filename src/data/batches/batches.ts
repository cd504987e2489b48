// A long table's arrays are stand-ins, whose rows come from a scratch space one batch at a time. So
// the code that reads a table is the same for a file of any length. A stand-in has a length, rows by
// their index, and the methods of `READERS`. Any other use throws: go through `batchesOf` for that,
// and in a loop over all rows, where an index is slow and one in another batch reads that batch.

/** @internal Room for bytes outside memory, such as a temporary file. */
export interface Scratch {
  /** Copies the bytes, and returns the number to ask for them by. */
  put(bytes: Uint8Array): number;
  /** They fill their buffer, and must not be changed. */
  get(ticket: number): Uint8Array<ArrayBuffer>;
  /** The most rows in a batch, for tests. */
  readonly batchRows?: number;
}

export type Texts = readonly (string | undefined)[];
export type Batch = Float64Array | Uint32Array | Uint8Array | Texts;

/** How a long table's rows are cut up, and where they lie. */
export interface Batching {
  readonly scratch: Scratch;
  /** The first row of each batch, and then the number of rows. */
  readonly starts: readonly number[];
}

interface Batched extends Batching {
  readonly read: (batch: number) => Batch;
}

const standIns = new WeakMap<Batch, Batched>();

/** Nothing for an array that is in memory. */
export function batchingOf(array: Batch): Batching | undefined {
  return standIns.get(array);
}

/** The same rows of each array, and the first of those rows. Arrays in memory are one batch. */
export function* batchesOf<const Arrays extends readonly Batch[]>(
  ...arrays: Arrays
): Generator<[...Arrays, start: number]> {
  const starts = batchingOf(arrays[0])?.starts ?? [0, arrays[0].length];
  for (let batch = 0; batch < starts.length - 1; batch++) {
    const parts = arrays.map((array) => standIns.get(array)?.read(batch) ?? array);
    yield [...(parts as unknown as Arrays), starts[batch]];
  }
}

/** The first row that `find` finds in a batch, counted from the start of the table, or -1. */
export function findRow<const Arrays extends readonly Batch[]>(
  arrays: Arrays,
  find: (...batch: [...Arrays, start: number]) => number,
): number {
  for (const batch of batchesOf(...arrays)) {
    const row = find(...batch);
    if (row >= 0) return (batch.at(-1) as number) + row;
  }
  return -1;
}

/** The array without its rows from `end` on. */
export function rowsBefore<Whole extends Batch>(array: Whole, end: number): Whole {
  const batched = standIns.get(array);
  if (end >= array.length) return array;
  if (!batched)
    return ('subarray' in array ? array.subarray(0, end) : array.slice(0, end)) as Whole;
  const starts = [...batched.starts.filter((start) => start < end), end];
  return standIn(
    { scratch: batched.scratch, starts },
    (batch) => rowsBefore(batched.read(batch), end - starts[batch]) as Whole,
  );
}

export function standIn<Whole extends Batch>(
  { scratch, starts }: Batching,
  fetch: (batch: number) => Whole,
): Whole {
  let last: { batch: number; rows: Whole } | undefined;
  const read = (batch: number): Whole => {
    if (last?.batch !== batch) last = { batch, rows: fetch(batch) };
    return last.rows;
  };
  const length = starts[starts.length - 1];
  const get = (_: object, key: string | symbol): unknown => {
    const row = typeof key === 'string' ? Number(key) : NaN;
    if (row < 0 || row >= length) return undefined;
    if (row >= 0) {
      let batch = last?.batch ?? 0;
      while (row < starts[batch]) batch--;
      while (row >= starts[batch + 1]) batch++;
      return read(batch)[row - starts[batch]];
    }
    if (key === 'length') return length;
    // `await` asks every value for this.
    if (key === 'then') return undefined;
    if (Object.hasOwn(READERS, key)) return READERS[key as string].bind(null, array as Texts);
    return refuse(_, key);
  };
  const array = new Proxy({}, { get, set: refuse, has: refuse, ownKeys: refuse }) as Whole;
  standIns.set(array, { scratch, starts, read });
  return array;
}

function refuse(_: object, key: string | symbol = 'keys'): never {
  throw new TypeError(`An array that is held in batches has no ${String(key)}.`);
}

type Cell = Texts[number];
type Test = (cell: Cell, row: number) => unknown;

function findIndex(array: Texts, test: Test): number {
  return findRow([array], (cells, start) => cells.findIndex((cell, at) => test(cell, start + at)));
}

function some(array: Texts, test: Test): boolean {
  const passes = (cells: Texts, start: number): boolean =>
    cells.some((cell, at) => test(cell, start + at));
  return findRow([array], (cells, start) => (passes(cells, start) ? 0 : -1)) >= 0;
}

/** They do for a stand-in what an array's own do, whatever it holds. */
const READERS: Record<string, (array: Texts, ...rest: never[]) => unknown> = {
  findIndex,
  some,
  every: (array, test: Test) => !some(array, (cell, row) => !test(cell, row)),
  forEach: (array, visit: Test) => void some(array, (cell, row) => void visit(cell, row)),
  indexOf: (array, cell: Cell) => findRow([array], (cells) => cells.indexOf(cell)),
  includes: (array, cell: Cell) =>
    findRow([array], (cells) => (cells.includes(cell) ? 0 : -1)) >= 0,
};
