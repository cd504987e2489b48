// What `optimise` does where its options are silent.
import { layOutIslands } from '../evolution/config/islands.js';
import type { IslandOptions, SearchOptions } from '../evolution/config/options.js';
import { type Limits, withLimits } from '../evolution/engine/limits.js';
import { isSavedPopulation } from '../evolution/files/saved.js';
import { sum } from '../support/arrays.js';

const POPULATION = 1024;
const LIMITS = { generations: 200, patience: 30 };

/** With one of these, the search is the genetic algorithm that they are options of. */
const BREEDING = ['strategy', 'selection', 'ranking', 'pressure', 'pipeline', 'elites'] as const;

/** A checkpoint keeps what this gives, so a later release resumes by it. */
export function withSearchDefaults<Options extends SearchOptions & Limits & { from?: unknown }>(
  options: Options,
): Options {
  const islands = layOutIslands(options, POPULATION);
  const breeds = (own: IslandOptions): boolean => BREEDING.some((key) => own[key] !== undefined);
  const { from, shortfall = from && !isSavedPopulation(from) ? 'fill' : undefined } = options;
  return {
    ...withLimits(options, LIMITS),
    ...(![options, ...islands.map(({ own }) => own)].some(breeds) && { strategy: 'auto' }),
    population: sum(islands.map(({ size }) => size)),
    shortfall,
  };
}
