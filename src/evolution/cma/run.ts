import type { Population } from '../engine/population.js';
import { type Covariance, Distribution } from './distribution.js';
import { isBetter, leaderOf, type Merit, meritOf, NO_MERIT } from '../ranking/merit.js';

/** Costs that differ by less than this share of their size are equal. */
const FLAT = 1e-12;
/** A run whose costs vary by less than this share of their distance from the record will not reach it. */
const HOPELESS = 1e-3;

/** One distribution from its start to its end, and the rules that say when that is. */
export class Run {
  readonly distribution: Distribution;
  /** Generations in a row with nearly one cost throughout, and those without a record. */
  #calm = 0;
  #stale = 0;
  #last = NO_MERIT;
  #best = NO_MERIT;
  #bestMedian = NO_MERIT;

  constructor(size: number, count: number, covariance: Covariance | undefined) {
    this.distribution = new Distribution(size, count, covariance);
  }

  start(mean: Float64Array, step: number): void {
    this.distribution.start(mean, step);
    this.#calm = this.#stale = 0;
    this.#last = this.#best = this.#bestMedian = NO_MERIT;
  }

  /** Learns from its samples, which start at `first`, and returns whether the run is over. */
  learn(samples: Population, first: number, ranked: Uint32Array, record: Merit): boolean {
    const { distribution } = this;
    const { size, count } = distribution;
    distribution.learn(ranked);
    const best = meritOf(samples, leaderOf(samples, first, first + count));
    const median = meritOf(samples, first + ranked[count >> 1]);
    this.#stale++;
    if (isBetter(best, this.#best)) [this.#best, this.#stale] = [best, 0];
    if (isBetter(median, this.#bestMedian)) [this.#bestMedian, this.#stale] = [median, 0];
    this.#calm = isCalm(best, [median, this.#last], record) ? this.#calm + 1 : 0;
    this.#last = best;
    return (
      this.#calm >= 5 + (30 * size) / count ||
      this.#stale >= 100 + (100 * size ** 1.5) / count ||
      distribution.exhausted
    );
  }

  save(): number[] {
    const merits = [this.#last, this.#best, this.#bestMedian].flat();
    return [this.#calm, this.#stale, ...merits].concat(Array.from(this.distribution.state));
  }

  /** Returns whether these were the numbers of a run like this one. */
  load(saved: readonly number[]): boolean {
    const { state } = this.distribution;
    if (saved.length !== 8 + state.length) return false;
    [this.#calm, this.#stale] = saved;
    [this.#last, this.#best, this.#bestMedian] = [2, 4, 6].map((at): Merit => [
      saved[at],
      saved[at + 1],
    ]);
    for (let at = 0; at < state.length; at++) state[at] = saved[8 + at];
    return true;
  }
}

/** Whether `others` are so close to `best` that going on would gain nothing. No unit of fitness is assumed. */
function isCalm(best: Merit, others: readonly Merit[], record: Merit): boolean {
  const part = best[0] > 0 ? 0 : 1;
  const level = best[part];
  const behind = part === 1 || record[0] > 0 ? level - record[part] : level;
  const tolerance = Math.max(FLAT * Math.abs(level), HOPELESS * behind);
  // At the edge of what is feasible, half the samples lie beyond it for good.
  const alike = others.filter((other) => other[0] > 0 === best[0] > 0);
  return (
    alike.length > 0 &&
    alike.every((other) => other[part] === level || Math.abs(other[part] - level) <= tolerance)
  );
}
