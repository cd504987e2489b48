// Changes of one gene at a time. Where genes act alone, they find each one's best value however many
// local optima lie between, which no normal distribution does.
import { clamp } from '../../support/arrays.js';
import { below, type Random } from '../../support/random.js';
import type { Population } from '../engine/population.js';
import type { Bounds } from '../genomes/genome.js';
import { beats } from '../ranking/feasibility.js';
import { isBetter, type Merit, meritOf } from '../ranking/merit.js';

/** Steps from a whole range down to this share of it are equally likely. */
const SHORTEST_STEP = 1e-6;

/** The best individual that an island has seen. */
export interface Incumbent {
  readonly merit: Merit;
  readonly genes: readonly number[];
  /** The same with every change that paid in the last generation, if there were several. */
  readonly merged: readonly number[];
}

/** Adds `count` probes around the incumbent. The result merges those that paid, once they are scored. */
export function probe(
  { merit, genes: centre, merged }: Incumbent,
  { min, max }: Bounds,
  samples: Population,
  count: number,
  random: Random,
): () => number[] {
  const { genome } = samples;
  const add = (genes: readonly number[], gene = 0, value = genes[0]): void => {
    const at = samples.add() * genome.length;
    samples.genes.set(genes, at);
    samples.genes[at + gene] = value;
    genome.repair?.(samples.genes, at);
  };
  const merging = Number(count > 0 && merged.length > 0);
  if (merging) add(merged);
  const first = samples.size;
  const changed = Array.from({ length: count - merging }, () => {
    const gene = below(genome.length, random);
    const range = max[gene] - min[gene];
    const value =
      random() < 0.5
        ? min[gene] + range * random()
        : centre[gene] + range * Math.sign(random() - 0.5) * SHORTEST_STEP ** random();
    add(centre, gene, clamp(value, min[gene], max[gene]));
    return gene;
  });
  return () => {
    const winners = new Map<number, number>();
    changed.forEach((gene, place) => {
      const index = first + place;
      const rival = winners.get(gene);
      if (!isBetter(meritOf(samples, index), merit)) return;
      if (rival === undefined || beats(samples, index, samples, rival)) winners.set(gene, index);
    });
    const base = merging && isBetter(meritOf(samples, first - 1), merit) ? merged : centre;
    if (winners.size + Number(base === merged) < 2) return [];
    return base.map((value, gene) => {
      const winner = winners.get(gene);
      const open = winner !== undefined && value === centre[gene];
      return open ? samples.genes[winner * genome.length + gene] : value;
    });
  };
}
