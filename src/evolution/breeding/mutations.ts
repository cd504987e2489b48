import { below, normal, type Random } from '../../support/random.js';
import { type Genes, type GeneSpace, usedLength } from '../genomes/genome.js';
import { belowExcept, confine } from './crossings.js';
import type { MutationOptions } from './pipeline.js';

/** Changes the individual that starts at `at`. */
export type Mutate = (genes: Genes, at: number, random: Random) => void;

type Step = (value: number, gene: number, random: Random) => number;

/** Changes each gene with the chance `rate`. */
export function vectorMutate(space: GeneSpace, options: MutationOptions): Mutate {
  const step = stepOf(space, options);
  return (genes, at, random) => {
    const length = usedLength(space, genes, at);
    const rate = options.rate ?? 1 / length;
    if (rate === 0 || length === 0) return;
    // Jumps from one hit to the next, so the cost follows the hits and not the length.
    const logMiss = Math.log1p(-rate);
    for (let gene = 0; ; gene++) {
      gene += Math.floor(Math.log(1 - random()) / logMiss);
      if (gene >= length) return;
      genes[at + gene] = step(genes[at + gene], gene, random);
    }
  };
}

export function drawGene({ kind, min, max }: GeneSpace, gene: number, random: Random): number {
  const range = max[gene] - min[gene];
  return min[gene] + (kind === 'real' ? range * random() : below(range + 1, random));
}

function stepOf(space: GeneSpace, options: MutationOptions): Step {
  const { method = 'reset', persistence = 0.5, deviation = 0.1, eta = 20 } = options;
  const { kind, min, max } = space;
  const moved = (value: number, gene: number, share: number): number =>
    confine(space, gene, value + share * (max[gene] - min[gene]));
  switch (method) {
    case 'gaussian':
      return (value, gene, random) => moved(value, gene, deviation * normal(random));
    case 'polynomial':
      return (value, gene, random) => {
        const draw = 2 * random() - 1;
        return moved(value, gene, Math.sign(draw) * (1 - Math.abs(draw) ** (1 / (eta + 1))));
      };
    case 'random-walk':
      return (start, gene, random) => {
        let value = start;
        do {
          const step = random() < 0.5 ? -1 : 1;
          const blocked = value + step < min[gene] || value + step > max[gene];
          value = confine(space, gene, blocked ? value - step : value + step);
        } while (random() < persistence);
        return value;
      };
    default:
      if (kind !== 'choice') return (_, gene, random) => drawGene(space, gene, random);
      return (value, gene, random) =>
        max[gene] === 0 ? value : belowExcept(max[gene] + 1, value, random);
  }
}

/** Appends a copy of a random slice to a vector of varying length, as far as there is room. */
export function duplicateSlice(space: GeneSpace): Mutate {
  const longest = space.min.length;
  return (genes, at, random) => {
    const length = usedLength(space, genes, at);
    if (length === 0) return;
    const one = below(length + 1, random);
    const other = belowExcept(length + 1, one, random);
    const from = at + Math.min(one, other);
    const count = Math.min(Math.abs(one - other), longest - length);
    genes.copyWithin(at + length, from, from + count);
    genes[at + longest] = length + count;
  };
}
