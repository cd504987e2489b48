import type { Evaluator } from 'wowa-gpu';
import { clamp } from '../src/support/arrays.js';
import { median, secondsOf } from './report.js';

const CALLS = 7;
/** The warm-up takes as long as so many calls. */
const WARM_UP_CALLS = 2.4;

/** An evaluator, and where its populations come from. */
export interface Contestant {
  readonly evaluator: Evaluator;
  readonly genomes: (count: number, seed: number) => Float32Array;
}

/**
 * Each one's median of individuals a second, over calls of about `seconds`. They take turns, so that
 * a change in the machine's speed falls on all alike. Afterwards they are disposed of.
 */
export async function ratesOf(
  contestants: readonly Contestant[],
  seconds: number,
  clock = secondsOf,
): Promise<number[]> {
  let seed = 0;
  const rateOf = async ({ evaluator, genomes }: Contestant, count: number): Promise<number> => {
    const population = genomes(count, ++seed);
    return count / (await clock(() => evaluator.evaluate(population)));
  };
  const counts: number[] = [];
  for (const contestant of contestants) {
    // A software adapter compiles on first use.
    let count = 64;
    await rateOf(contestant, count);
    for (let spent = 0; spent < WARM_UP_CALLS * seconds;) {
      const rate = await rateOf(contestant, count);
      spent += count / rate;
      count = clamp(2 ** Math.round(Math.log2(rate * seconds)), 128, 2 ** 18);
    }
    counts.push(count);
  }
  const rates = contestants.map((): number[] => []);
  for (let call = 0; call < CALLS; call++) {
    for (const [at, contestant] of contestants.entries())
      rates[at].push(await rateOf(contestant, counts[at]));
  }
  for (const { evaluator } of contestants) evaluator.dispose();
  return rates.map(median);
}
