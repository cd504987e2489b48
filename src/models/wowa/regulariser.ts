import type { Genome } from '../../evolution/genomes/genome.js';
import type { Random } from '../../support/random.js';
import type { Regulariser } from '../family.js';

/** What a squared change of a weight costs. The curves were fitted with `p`, so it is the surer. */
const RANK_PENALTY = 1;
const INPUT_PENALTY = 10;
const NORM_PENALTY = 4;
/** The least share of the way from the start to a random individual at which one is drawn. */
const NEAREST = 0.02;

/** A genome is `w`, then `p`. */
export function wowaRegulariser(genome: Genome<Float32Array>, inputs: number): Regulariser {
  return {
    genesNear: ({ w, p }) => Float32Array.of(...w, ...p),
    penalty(genes, at, { w, p }) {
      let squares = 0;
      for (let input = 0; input < inputs; input++) {
        squares += RANK_PENALTY * (genes[at + input] - w[input]) ** 2;
        squares += INPUT_PENALTY * (genes[at + inputs + input] - p[input]) ** 2;
      }
      // A ranking metric moves in steps, so luck rewards even the smallest move. The root charges for that.
      return inputs * squares + NORM_PENALTY * Math.sqrt(inputs * squares);
    },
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
