import { sum } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import type { Genes } from '../genomes/genome.js';
import { Population } from './population.js';
import type { Order } from '../ranking/order.js';
import { floorOf } from '../support/rounding.js';
import { lowest, sample } from '../selection/best.js';

export const MIGRATION_TOPOLOGIES = ['net', 'neighbourhood', 'ring'] as const;

/** How islands trade individuals. */
export interface MigrationOptions {
  /** Whom an island hears from: all others, those on both sides, or the one before. Default `net`. */
  topology?: (typeof MIGRATION_TOPOLOGIES)[number];
  /** The share of each island that is sent and replaced. Default 0.1; 0 keeps the islands apart. */
  rate?: number;
  /** Generations from one migration to the next. Default 20. */
  interval?: number;
  /** Who is sent. Default `best`. */
  emigrants?: 'best' | 'random';
}

/** Copies members, with their costs, over random members of other populations. */
export function migrate<G extends Genes>(
  populations: readonly Population<G>[],
  { topology, rate, emigrants }: Required<MigrationOptions>,
  order: Order,
  random: Random,
): void {
  const count = populations.length;
  if (rate === 0 || count < 2) return;
  const quotas = populations.map(({ size }) => Math.max(1, floorOf(rate * size)));
  const travellers = new Population(populations[0].genome, populations[0].objectives);
  travellers.reserve(sum(quotas));
  const starts = populations.map((population, island) => {
    const chosen =
      emigrants === 'best'
        ? lowest(order(population), population.size, quotas[island])
        : sample(population.size, quotas[island], random);
    for (const index of chosen) travellers.append(population, index);
    return travellers.size - chosen.length;
  });

  const pool = new Uint32Array(travellers.size);
  populations.forEach((population, island) => {
    let pooled = 0;
    for (const sender of senders(topology, island, count)) {
      for (let index = 0; index < quotas[sender]; index++) pool[pooled++] = starts[sender] + index;
    }
    const arrivals = sample(pooled, Math.min(quotas[island], pooled), random);
    sample(population.size, arrivals.length, random).forEach((victim, arrival) => {
      population.overwrite(victim, travellers, pool[arrivals[arrival]]);
    });
  });
}

function senders(topology: MigrationOptions['topology'], island: number, count: number): number[] {
  const before = (island + count - 1) % count;
  if (topology === 'ring') return [before];
  if (topology === 'neighbourhood') return [...new Set([before, (island + 1) % count])];
  return Array.from({ length: count - 1 }, (_, step) => (island + 1 + step) % count);
}
