import { Breeder, type Breeding } from '../breeding/breeder.js';
import type { Island, Strategy } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import { jointKeys, type Order } from '../ranking/order.js';
import { floorOf } from '../support/rounding.js';
import { highest, lowest, sample } from '../selection/best.js';

/** Offspring take the places of some members, and the others live on. */
export interface ReinsertionOptions {
  /** Offspring in each generation, as a share of the island. Default 0.9. It may exceed 1. */
  gap?: number;
  /** The most members that are replaced, as a share of the island. Default 1. */
  rate?: number;
  /** Who makes way, even for worse offspring. Default `worst`. */
  replace?: 'worst' | 'random';
}

export function reinsertion(breeding: Breeding, options: ReinsertionOptions): Strategy {
  return (island) => {
    const breeder = new Breeder(island, breeding);
    return function* () {
      const offspring = breeder.breed(offspringCount(island.size, options.gap));
      yield offspring;
      reinsert(island, offspring, breeding.order, options);
    };
  };
}

export function offspringCount(size: number, gap = 0.9): number {
  return Math.max(Math.min(2, size), floorOf(size * gap));
}

/** Puts the best offspring in the places of the worst members, or of random ones. */
export function reinsert(
  { population, random }: Island,
  offspring: Population,
  order: Order,
  { rate = 1, replace = 'worst' }: ReinsertionOptions,
): void {
  if (rate === 0) return;
  const { size } = population;
  const count = Math.min(offspring.size, Math.max(1, floorOf(rate * size + 0.5)));
  const keys = jointKeys(order, population, offspring);
  const children = lowest(keys.subarray(size), offspring.size, count);
  const victims = replace === 'worst' ? highest(keys, size, count) : sample(size, count, random);
  for (let place = 0; place < count; place++) {
    population.overwrite(victims[place], offspring, children[place]);
  }
}
