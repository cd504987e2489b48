import { clamp } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import type { Population } from '../engine/population.js';
import type { Bounds, Genes } from '../genomes/genome.js';
import type { Distribution } from './distribution.js';
import { rankedFrom, sortedIndices } from '../ranking/ranks.js';

/** One deviation past a bound costs this share of the ranks, over √genes: about what a bowl that went on would. */
const PENALTY = 0.3;
/** A few samples rank too coarsely to feel that, so they pay as for this many ranks. */
const PENALTY_RANKS = 15;
/** A narrower deviation pays less in proportion, so that an optimum on a bound is soon hit exactly. */
const WIDE = 0.03;
const LEAST_PENALTY_SHARE = 0.03;

/**
 * The bounds of a distribution's samples. In its coordinates, each range is 1 wide and centred on 0.
 * A sample outside is scored at the nearest point inside, and then loses rank for the distance.
 * Folding it back instead would mirror each optimum near a bound, and hide it from a wide search.
 */
export class Box {
  readonly #min: Float64Array;
  readonly #max: Float64Array;

  constructor({ min, max }: Bounds) {
    this.#min = Float64Array.from(min);
    this.#max = Float64Array.from(max);
  }

  locate(genes: Genes): Float64Array {
    return this.#min.map((min, gene) => {
      const max = this.#max[gene];
      return (genes[gene] - (min + max) / 2) / (max - min) || 0;
    });
  }

  /**
   * Adds one generation of the distribution to `samples`, and returns the function that ranks
   * them once they are scored. The distribution learns from its own draws, whatever a repair does.
   */
  sample(distribution: Distribution, samples: Population, random: Random): () => Uint32Array {
    const { genome, size: first } = samples;
    const [mins, maxs] = [this.#min, this.#max];
    const price = Math.max(PENALTY, PENALTY_RANKS / distribution.count);
    const { mean, deviations } = distribution;
    const prices = deviations.map(
      (deviation) =>
        (price * clamp(deviation / WIDE, LEAST_PENALTY_SHARE, 1)) /
        (deviation * deviation * Math.sqrt(genome.length)),
    );
    const penalties = new Float64Array(distribution.count);
    const { length } = genome;
    samples.reserve(first + distribution.count);
    const { genes } = samples;
    distribution.drawBatches(random, (offsets, count, stride) => {
      const start = samples.size;
      for (let gene = 0; gene < length; gene++) {
        const [min, max, centre, deviation] = [
          mins[gene],
          maxs[gene],
          mean[gene],
          deviations[gene],
        ];
        const middle = (min + max) / 2;
        for (let sample = 0, at = start * length + gene; sample < count; sample++, at += length) {
          const place = centre + deviation * offsets[gene * stride + sample];
          const value = middle + place * (max - min);
          if (value > min && value < max) genes[at] = value;
          else {
            genes[at] = place < 0 ? min : max;
            const beyond = Math.max(0, Math.abs(place) - 0.5);
            penalties[start - first + sample] += prices[gene] * beyond * beyond;
          }
        }
      }
      for (let sample = 0; sample < count; sample++) {
        const index = samples.add();
        if (!genome.onlyClamps) genome.repair?.(genes, index * length);
      }
    });
    return () => {
      const ranked = rankedFrom(samples, first, penalties.length);
      if (!penalties.some(Boolean)) return ranked;
      ranked.forEach((index, rank) => (penalties[index] += rank / ranked.length));
      return sortedIndices(penalties);
    };
  }
}
