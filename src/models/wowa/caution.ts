import type { Genome } from '../../evolution/genomes/genome.js';
import type { Random } from '../../support/random.js';
import type { Caution } from '../family.js';

/** What a squared change of a weight costs. The curves were fitted with `p`, so it is the surer. */
const RANK_PRICE = 1;
const INPUT_PRICE = 10;
const FIRST_STEP_PRICE = 4;
/** The least share of the way from the start to a random individual at which one is drawn. */
const NEAREST = 0.02;

/** A genome is `w`, then `p`. */
export function wowaCaution(genome: Genome<Float32Array>, inputs: number): Caution {
  return {
    genesLike: ({ w, p }) => Float32Array.of(...w, ...p),
    departure(genes, at, { w, p }) {
      let squares = 0;
      for (let input = 0; input < inputs; input++) {
        squares += RANK_PRICE * (genes[at + input] - w[input]) ** 2;
        squares += INPUT_PRICE * (genes[at + inputs + input] - p[input]) ** 2;
      }
      // A ranking metric moves in steps, so luck rewards even the smallest move. The root charges for that.
      return inputs * squares + FIRST_STEP_PRICE * Math.sqrt(inputs * squares);
    },
    // No weight is negative, so no input can lower the average.
    rises: () => true,
    around(start) {
      function draw(genes: Float32Array, at: number, random: Random): void {
        const share = NEAREST ** random();
        start.forEach(
          (gene, index) => (genes[at + index] = gene + share * (genes[at + index] - gene)),
        );
      }
      return {
        ...genome,
        randomize(genes, at, random) {
          genome.randomize(genes, at, random);
          draw(genes, at, random);
        },
        spread(genes, count, random) {
          genome.spread?.(genes, count, random);
          for (let index = 0; index < count; index++) draw(genes, index * start.length, random);
        },
      };
    },
  };
}
