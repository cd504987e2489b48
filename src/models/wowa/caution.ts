import type { Genome } from '../../evolution/genomes/genome.js';
import type { Random } from '../../support/random.js';
import type { Caution } from '../family.js';

/** The least share of the way from the start to a random individual at which one is drawn. */
const NEAREST = 0.02;

/** A genome is `w`, then `p`. */
export function wowaCaution(genome: Genome<Float32Array>, inputs: number): Caution {
  return {
    genesLike: ({ w, p }) => Float32Array.of(...w, ...p),
    departure(genes, at, { w, p }) {
      const K = (globalThis as any).K ?? {};
      let total = 0;
      let lead = 0;
      for (let input = 0; input < inputs; input++) {
        lead += genes[at + input] - w[input];
        total += (K.w ?? 4) * inputs * (genes[at + input] - w[input]) ** 2 + (K.q ?? 0) * lead ** 2 / inputs;
        total += (K.p ?? 20) * inputs * (genes[at + inputs + input] - p[input]) ** 2;
      }
      return total;
    },
    // No weight is negative, so no input can lower the average.
    rises: () => true,
    around(start) {
      function draw(genes: Float32Array, at: number, random: Random): void {
        const share = NEAREST ** random();
        start.forEach((gene, index) => (genes[at + index] = gene + share * (genes[at + index] - gene)));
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
