import type { Progress } from 'wowa-gpu';

const MOST_SAMPLES = 400;
const MOST_ISLANDS = 32;

/** One generation, with the seconds that the run had taken by then, pauses left out. */
export interface TimedProgress extends Progress {
  seconds: number;
}

/** The course of one search, in a bounded number of samples however long it runs. */
export class History {
  #kept: TimedProgress[] = [];
  #last: TimedProgress | undefined;
  #stride = 1;

  /** Goes on from the `samples` of a search that was interrupted. */
  constructor(samples: readonly TimedProgress[] = []) {
    if (samples.length > 2) this.#stride = samples[1].generation - samples[0].generation;
    for (const sample of samples) this.add(sample);
  }

  get samples(): TimedProgress[] {
    const last = this.#last;
    return last && last !== this.#kept.at(-1) ? [...this.#kept, last] : this.#kept;
  }

  add({ generation, best, islands, evaluations, seconds }: TimedProgress): void {
    const drawn = islands.slice(0, MOST_ISLANDS);
    this.#last = { generation, best, islands: drawn, evaluations, seconds };
    if ((generation - 1) % this.#stride === 0) this.#kept.push(this.#last);
    if (this.#kept.length <= MOST_SAMPLES) return;
    this.#kept = this.#kept.filter((_, at) => at % 2 === 0);
    this.#stride *= 2;
  }
}
