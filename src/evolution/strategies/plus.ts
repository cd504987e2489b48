import { Breeder, type Breeding } from '../breeding/breeder.js';
import type { Strategy } from '../engine/island.js';
import { keepFittest } from '../selection/best.js';

/** The best of the members and their `children` survive. In the crowded order, this is NSGA-II. */
export function plus(breeding: Breeding, children: number): Strategy {
  return (island) => {
    const { population, size } = island;
    const breeder = new Breeder(island, breeding);
    return function* () {
      const offspring = breeder.breed(children);
      yield offspring;
      // Children come first and so win ties, which lets a search drift across a plateau.
      offspring.appendAll(population);
      keepFittest(offspring, size, breeding.order);
      population.swap(offspring);
    };
  };
}
