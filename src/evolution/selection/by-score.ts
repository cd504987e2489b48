import { InputError } from '../../support/errors.js';
import type { Nursery, Producer, SelectionKinds } from '../breeding/pipeline.js';
import type { Population } from '../engine/population.js';
import { PENALTY } from '../ranking/sort.js';
import { selectionWeights } from '../ranking/weights.js';
import { selector } from './selector.js';
import { spin, wheelOf } from './wheel.js';

/** AI::Genetic's roulette, whose weights are the fitness itself. */
export function scoreRoulette(
  { distinct = false }: SelectionKinds['score-roulette'],
  nursery: Nursery,
): Producer {
  const { island } = nursery;
  if (island.objectives > 1)
    nursery.refuse('weighs parents by their fitness, so it takes one objective');
  let wheel: Float64Array;
  // Spinning until the mate differs could take for ever, so the heaviest has a wheel without itself.
  let heaviest = 0;
  let wheelOfOthers: Float64Array;
  let first: number | undefined;
  const pickOfPair = (): number => {
    if (first === undefined) return (first = spin(wheel, island.random));
    let second: number;
    do second = spin(first === heaviest ? wheelOfOthers : wheel, island.random);
    while (second === first && wheel.length > 1);
    first = undefined;
    return second;
  };
  return {
    ...selector(nursery, distinct ? pickOfPair : () => spin(wheel, island.random)),
    generational: true,
    prepare() {
      const { size, violations } = island.population;
      // A fitness that is minimised is no weight, nor is an infeasible one's, so there the lead
      // over the worst stands in.
      const weights =
        island.directions[0] === 'maximise' && !violations?.subarray(0, size).some(Boolean)
          ? rawScores(island.population)
          : selectionWeights(nursery.standing.keys, size, 'proportional', 1);
      const positive = weights.reduce((count, weight) => count + Math.sign(weight), 0);
      wheel = wheelOf(positive < (distinct ? 2 : 1) ? weights.fill(1) : weights);
      heaviest = weights.reduce(
        (most, weight, index) => (weight > weights[most] ? index : most),
        0,
      );
      wheelOfOthers = wheelOf(weights.fill(0, heaviest, heaviest + 1));
      first = undefined;
    },
  };
}

function rawScores({ costs, size }: Population): Float64Array {
  // Capped, so that the total stays finite.
  const most = Number.MAX_VALUE / (2 * size);
  return costs.subarray(0, size).map((cost) => {
    if (cost <= 0) return Math.min(-cost, most);
    if (cost >= PENALTY) return 0;
    throw new InputError(
      `The named roulette strategies and score-roulette weigh parents by their fitness, which cannot be ${-cost}. ` +
        'The selection "roulette" takes any fitness.',
    );
  });
}
