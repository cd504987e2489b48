import { below } from '../../support/random.js';
import { Breeder, type Breeding } from '../breeding/breeder.js';
import { MemberSet } from '../engine/duplicates.js';
import type { Island, Strategy } from '../engine/island.js';
import { beats } from '../ranking/feasibility.js';

/** Each child joins the population as soon as it is scored. */
export interface SteadyStateOptions {
  /** A child's victim is the worst of this many random members. Default 1. */
  deselection?: number;
  /** The chance that a child replaces a victim that it does not beat. Default 1. */
  replacementProbability?: number;
  /** Children bred for each evaluator call. Default 1; a GPU wants many more. */
  batch?: number;
}

/** A generation is as many births as the island has members. */
export function steadyState(
  breeding: Breeding,
  { deselection = 1, replacementProbability = 1, batch = 1 }: SteadyStateOptions,
  duplicateRetries: number,
): Strategy {
  return (island) => {
    const { population, size } = island;
    const breeder = new Breeder(island, { ...breeding, steady: true });
    const { offspring } = breeder;

    function breedOne(members: MemberSet | undefined): void {
      const child = offspring.size;
      let tries = 0;
      do {
        offspring.size = child;
        breeder.fill(child + 1);
      } while (tries++ < duplicateRetries && members?.has(offspring, child));
    }

    return function* () {
      const members = duplicateRetries > 0 ? MemberSet.of(population) : undefined;
      breeder.prepare(size);
      offspring.reserve(Math.min(batch, size) + 1);
      for (let born = 0; born < size; born += offspring.size) {
        offspring.size = 0;
        while (offspring.size < Math.min(batch, size - born)) breedOne(members);
        yield offspring;
        for (let child = 0; child < offspring.size; child++) {
          const victim = worstOf(deselection, island);
          const better = beats(offspring, child, population, victim);
          if (!better && island.random() >= replacementProbability) continue;
          population.overwrite(victim, offspring, child);
          members?.update(victim);
          breeder.replaced(victim);
        }
      }
      breeder.finish();
    };
  };
}

function worstOf(entrants: number, { population, random }: Island): number {
  let worst = below(population.size, random);
  for (let entrant = 1; entrant < entrants; entrant++) {
    const rival = below(population.size, random);
    if (beats(population, worst, population, rival)) worst = rival;
  }
  return worst;
}
