import * as v from 'valibot';
import { InputError } from '../../support/errors.js';
import { check } from '../../support/schema.js';
import { pipelineSchema } from '../config/pipeline.js';
import type { Island, Strategy } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import * as best from '../selection/best.js';
import { Breeder, type Breeding } from './breeder.js';
import type { Pipeline } from './pipeline.js';

const breedings = new WeakMap<Island, Breeding>();

/** A user's strategy, whose breeders follow the options of the island that it runs on. */
export function ownStrategy(strategy: Strategy, breeding: Breeding): Strategy {
  return (island) => {
    breedings.set(island, breeding);
    return strategy(island);
  };
}

/**
 * For a strategy of your own: a function that breeds `count` offspring, into a reused population.
 * It has the island's `selection`, `ranking` and `pressure`, and by default its `pipeline`.
 */
export function createBreeder(island: Island, pipeline?: Pipeline): (count: number) => Population {
  const checked = check(v.object({ pipeline: v.optional(pipelineSchema) }), { pipeline });
  const breeding = breedings.get(island);
  if (!breeding)
    throw new InputError('createBreeder() needs the island that a strategy was given.');
  const breeder = new Breeder(island, {
    ...breeding,
    pipeline: checked.pipeline ?? breeding.pipeline,
  });
  return (count) => breeder.breed(count);
}

/** For a strategy of your own: drops all but the best `count` individuals, which must be scored. */
export function keepFittest(population: Population, count: number): void {
  best.keepFittest(population, count);
}
