import { Breeder, type Breeding } from '../breeding/breeder.js';
import type { Strategy } from '../engine/island.js';
import { lowest } from '../selection/best.js';

/** Each generation is the elites, then what the pipeline breeds. */
export function generational(breeding: Breeding, elites: number, reevaluate = false): Strategy {
  return (island) => {
    const { population, size } = island;
    const breeder = new Breeder(island, breeding);
    const { offspring, standing } = breeder;
    return function* () {
      breeder.prepare(size - elites);
      for (const elite of lowest(standing.keys, population.size, elites)) {
        const index = offspring.append(population, elite);
        if (reevaluate) offspring.scored[index] = 0;
      }
      breeder.fill(size);
      breeder.finish();
      yield offspring;
      population.swap(offspring);
    };
  };
}
