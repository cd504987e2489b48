import type { Dataset } from '../../data/dataset.js';
import { rangeOf } from '../../data/preparation/statistics.js';
import { clamp } from '../../support/arrays.js';
import { below, type Random } from '../../support/random.js';
import { nudged, rounded } from '../numbers.js';

/** Thresholds come from at most this many rows. */
const SAMPLE_ROWS = 2 ** 15;
/** What stands in for a column, and for the targets, when there is no data. */
const UNIT = Float64Array.from({ length: 101 }, (_, step) => step / 100);

/** Draws thresholds between a column's values, whatever its scale, and scores within the targets. */
export class RuleDraws {
  readonly #levels: Float64Array[] = [];
  readonly #lowest: number;
  readonly #highest: number;

  constructor(readonly dataset?: Dataset) {
    ({ min: this.#lowest, max: this.#highest } = rangeOf(dataset?.expected ?? UNIT));
  }

  /** The width of the targets' range. */
  get range(): number {
    return this.#highest - this.#lowest;
  }

  score(random: Random): number {
    return rounded(this.#lowest + random() * this.range, this.range / 100);
  }

  scoreNear(score: number, random: Random): number {
    return rounded(clamp(nudged(score, this.range, random), this.#lowest, this.#highest), 0);
  }

  threshold(input: number, random: Random): number {
    const levels = this.#levelsOf(input);
    // Many detectors are silent on most rows, and "above the lowest value" is then the cut to try.
    return cutAbove(levels, random() < 0.1 ? 0 : below(levels.length - 1, random));
  }

  /** Moves past any number of the column's values, with every order of magnitude as likely. */
  thresholdNear(input: number, threshold: number, random: Random): number {
    const levels = this.#levelsOf(input);
    let level = 0;
    for (let high = levels.length; high - level > 1;) {
      const middle = (level + high) >> 1;
      if (Math.fround(levels[middle]) <= threshold) level = middle;
      else high = middle;
    }
    const step = Math.floor(levels.length ** random()) * (random() < 0.5 ? -1 : 1);
    return cutAbove(levels, Math.max(0, Math.min(level + step, levels.length - 2)));
  }

  /** The column's distinct values, rising. */
  #levelsOf(input: number): Float64Array {
    if (!this.dataset) return UNIT;
    const { rows, inputs, values } = this.dataset;
    const length = Math.min(rows, SAMPLE_ROWS);
    // Golden-ratio steps, because even ones could follow a pattern in the rows.
    const rowAt = (at: number): number =>
      rows === length ? at : Math.floor(((at * 0.618033988749895) % 1) * rows);
    return (this.#levels[input] ??= Float64Array.from(
      { length },
      (_, at) => values[rowAt(at) * inputs + input],
    )
      .sort()
      .filter((value, at, all) => value !== all[at - 1]));
  }
}

/** A short decimal near the middle of the gap above a level. */
function cutAbove(levels: Float64Array, level: number): number {
  const low = levels[level];
  const high = levels[level + 1] ?? low;
  return rounded(low / 2 + high / 2, (high - low) / 2);
}
