import type { Nursery, Producer } from '../breeding/pipeline.js';

/** Emits clones of the members that `pick` names. */
export function selector({ island, offspring }: Nursery, pick: () => number): Producer {
  return {
    typical: 1,
    marksChanges: true,
    produce(min) {
      for (let made = 0; made < min; made++) offspring.append(island.population, pick());
      return min;
    },
  };
}
