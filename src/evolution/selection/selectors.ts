import { clamp } from '../../support/arrays.js';
import { below } from '../../support/random.js';
import type { Nursery, Openers, Producer, SelectionKinds } from '../breeding/pipeline.js';
import { floorOf } from '../support/rounding.js';
import { lowest } from './best.js';
import { scoreRoulette } from './by-score.js';
import { selector } from './selector.js';
import { tournament } from './tournament.js';
import { spin, universalSample, wheelOf } from './wheel.js';

export const selectors: Openers<SelectionKinds> = {
  tournament,
  'score-roulette': scoreRoulette,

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
