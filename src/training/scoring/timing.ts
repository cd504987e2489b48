import type { Adapter } from '../../backends/backend.js';
import { sum } from '../../support/arrays.js';
import type { Replaceable } from '../search/recovery.js';

/** How fast one backend was. */
export interface BackendSpeed {
  /** The adapter of the gpu backend, or null on the others. */
  adapter: Adapter | null;
  /** Opening the backend and preparing the data. */
  setUpSeconds: number;
  /** The median of whole `evaluate` calls, upload and readback included, after a warm-up. */
  seconds: number;
  /** The population divided by `seconds`. */
  individualsPerSecond: number;
}

export interface Timed<Scores> {
  readonly speed: BackendSpeed;
  readonly fitness: Scores;
}

const MOST_CALLS = 9;
const ENOUGH_SECONDS = 0.5;

/** Opens a backend, and scores the `population` individuals of `genomes` on it a few times. */
export async function measure<Genes, Scores>(
  open: () => Promise<Replaceable<Genes, Scores>>,
  genomes: Genes,
  population: number,
): Promise<Timed<Scores>> {
  const started = performance.now();
  const evaluator = await open();
  try {
    const setUpSeconds = (performance.now() - started) / 1000;
    // The first call also grows buffers and starts threads.
    const fitness = await evaluator.evaluate(genomes);
    const seconds = await medianSeconds(() => evaluator.evaluate(genomes));
    const individualsPerSecond = population / seconds;
    const { adapter } = evaluator;
    return { speed: { adapter, setUpSeconds, seconds, individualsPerSecond }, fitness };
  } finally {
    evaluator.dispose();
  }
}

async function medianSeconds(call: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < MOST_CALLS && sum(times) < ENOUGH_SECONDS) {
    const started = performance.now();
    let calls = 0;
    // A browser's clock is too coarse for a call of under a few milliseconds.
    for (; calls === 0 || performance.now() - started < 5; calls++) await call();
    times.push((performance.now() - started) / 1000 / calls);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}
