// Counts one column's values into the bins of its profile, in constant memory.
import type { Binner } from './histogram.js';

/** A value that many rows hold. */
export interface Repeat {
  readonly value: number;
  /** It may be in a few more. */
  readonly rows: number;
  readonly bin: number;
}

export class Tally {
  missing = 0;
  min = Infinity;
  max = -Infinity;
  readonly #binner: Binner;
  readonly #counts: Float64Array;
  // Boyer and Moore's vote in each bin, which finds a value that most of the bin's rows hold.
  readonly #leaders: Float64Array;
  readonly #votes: Float64Array;
  readonly #hits: Float64Array;

  constructor(binner: Binner) {
    const zeros = (): Float64Array => new Float64Array(binner.size);
    this.#binner = binner;
    [this.#counts, this.#leaders, this.#votes, this.#hits] = [zeros(), zeros(), zeros(), zeros()];
  }

  /** Of a row that is marked in `skipped`, only a gap counts. */
  add(values: Float64Array, skipped?: Uint8Array): void {
    const [counts, leaders, votes, hits] = [this.#counts, this.#leaders, this.#votes, this.#hits];
    const binner = this.#binner;
    let { min, max } = this;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (Number.isNaN(value)) {
        this.missing++;
        continue;
      }
      if (skipped?.[row]) continue;
      if (value < min) min = value;
      if (value > max) max = value;
      const bin = binner.binOf(value);
      counts[bin]++;
      if (value === leaders[bin]) {
        votes[bin]++;
        hits[bin]++;
      } else if (votes[bin] > 0) votes[bin]--;
      else {
        leaders[bin] = value;
        votes[bin] = hits[bin] = 1;
      }
    }
    [this.min, this.max] = [min, max];
  }

  get counts(): number[] {
    return [...this.#counts];
  }

  /** The leading value of each bin, the most frequent first. */
  get repeats(): Repeat[] {
    return Array.from(this.#hits, (rows, bin) => ({
      value: this.#leaders[bin] + 0,
      rows,
      bin,
    })).sort((a, b) => b.rows - a.rows);
  }
}
