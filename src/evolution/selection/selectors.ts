import { clamp } from '../../support/arrays.js';
import { below } from '../../support/random.js';
import type { Nursery, Openers, Producer, SelectionKinds } from '../breeding/pipeline.js';
import { ceilingOf, floorOf } from '../support/rounding.js';
import { lowest } from './best.js';
import { spin, universalSample, wheelOf } from './wheel.js';

const MOST_AT_ONCE = 64;

export const selectors: Openers<SelectionKinds> = {
  tournament,

  random(_, nursery) {
    const { island } = nursery;
    return selector(nursery, () => below(island.population.size, island.random));
  },

  roulette(_, nursery) {
    let wheel: Float64Array;
    return {
      ...selector(nursery, () => spin(wheel, nursery.island.random)),
      prepare: () => void (wheel = wheelOf(nursery.standing.weights)),
      generational: true,
    };
  },

  sus: (_, nursery) => universal(nursery, () => nursery.standing.weights),

  truncation: (_, nursery) =>
    universal(nursery, () => {
      const { standing, island } = nursery;
      const { size } = island.population;
      const kept = clamp(floorOf(size / standing.largestWeight), 1, size);
      const weights = new Float64Array(size);
      for (const index of lowest(standing.keys, size, kept)) weights[index] = 1;
      return weights;
    }),
};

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

/**
 * Holds many tournaments side by side. In a large population nearly every read misses the cache,
 * and reads in a loop with no branch wait together, where one tournament's would wait in turn.
 */
function tournament({ size }: SelectionKinds['tournament'], nursery: Nursery): Producer {
  const { island, standing } = nursery;
  const { population, genome } = island;
  const winners = new Uint32Array(MOST_AT_ONCE);
  const rivals = new Uint32Array(MOST_AT_ONCE);
  const winnerKeys = new Float64Array(MOST_AT_ONCE);
  const reads = new Float64Array(MOST_AT_ONCE);
  let entrants = 1;
  let atOnce = 1;
  let left = 0;

  function hold(): void {
    const { keys } = standing;
    const { genes, scored } = population;
    const { length } = genome;
    for (let entrant = 0; entrant < entrants; entrant++) {
      for (let at = 0; at < atOnce; at++) rivals[at] = below(population.size, island.random);
      for (let at = 0; at < atOnce; at++) reads[at] = keys[rivals[at]];
      for (let at = 0; at < atOnce; at++) {
        if (entrant > 0 && reads[at] >= winnerKeys[at]) continue;
        winners[at] = rivals[at];
        winnerKeys[at] = reads[at];
      }
    }
    // Only to bring the winners into the cache before they are copied.
    for (let at = 0; at < atOnce; at++) {
      const first = winners[at] * length;
      reads[at] = genes[first] + genes[first + length - 1] + scored[winners[at]];
    }
    left = atOnce;
  }

  return {
    ...selector(nursery, () => {
      if (left === 0) hold();
      return winners[--left];
    }),
    prepare() {
      entrants = size ?? clamp(ceilingOf(standing.largestWeight), 1, population.size);
      atOnce = clamp(nursery.demand, 1, MOST_AT_ONCE);
      left = 0;
    },
    // In a steady state, each tournament has to see the members as they are now.
    replaced() {
      atOnce = 1;
      left = 0;
    },
  };
}

/** Samples as many parents as the generation has offspring, and again if those run out. */
function universal(nursery: Nursery, weights: () => Float64Array): Producer {
  let wheel: Float64Array;
  let chosen: Uint32Array;
  let left = 0;
  return {
    ...selector(nursery, () => {
      if (left === 0) {
        chosen = universalSample(wheel, Math.max(1, nursery.demand), nursery.island.random);
        left = chosen.length;
      }
      return chosen[--left];
    }),
    prepare() {
      wheel = wheelOf(weights());
      left = 0;
    },
    generational: true,
  };
}
