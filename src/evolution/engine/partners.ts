import { indices } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import type { Genes } from '../genomes/genome.js';
import type { Order } from '../ranking/order.js';
import { sortedBy } from '../ranking/sort.js';
import { sample } from '../selection/best.js';
import { Population, sameGenes } from './population.js';

/** Which members of each island a fitness may depend on. */
export interface PartnerOptions {
  /** How many of its best. Default 0. */
  best?: number;
  /** How many more, drawn anew in each generation. Default 0. */
  random?: number;
}

/** Makes `partners` the best of `members` and then some others, and says whether that changed them. */
export function choosePartners<G extends Genes>(
  partners: Population<G>,
  members: Population<G>,
  { best = 0, random: drawn = 0 }: PartnerOptions,
  order: Order,
  random: Random,
): boolean {
  const { size, genome, objectives } = members;
  // The starting population needs partners before it has a fitness.
  const ranked = members.hasUnscored
    ? indices(size)
    : sortedBy({ costs: order(members), size, objectives: 1 }, [0]);
  const leaders = Math.min(best, size);
  const chosen = new Population(genome, objectives);
  for (const index of ranked.subarray(0, leaders)) chosen.append(members, index);
  for (const place of sample(size - leaders, Math.min(drawn, size - leaders), random)) {
    chosen.append(members, ranked[leaders + place]);
  }
  const same =
    chosen.size === partners.size &&
    sameGenes(chosen.genes, 0, partners.genes, 0, chosen.size * genome.length);
  partners.swap(chosen);
  return !same;
}
