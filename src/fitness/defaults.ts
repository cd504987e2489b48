// What `optimise` does where its options are silent.
import { layOutIslands } from '../evolution/config/islands.js';
import type { IslandOptions, SearchOptions } from '../evolution/config/options.js';
import { type Limits, withLimits } from '../evolution/engine/limits.js';
import { isSavedPopulation } from '../evolution/files/saved.js';
import { sum } from '../support/arrays.js';

const POPULATION = 1024;
/** Under a budget, the population shrinks to leave room for so many generations. */
const BUDGETED_GENERATIONS = 1000;
/** Below this, a strategy chooses its own population. */
const LEAST_POPULATION = 100;
const LIMITS = { generations: 200, patience: 30 };

/** With one of these, the search is the genetic algorithm that they are options of. */
const BREEDING = ['strategy', 'selection', 'ranking', 'pressure', 'pipeline', 'elites'] as const;

/** A checkpoint keeps what this gives, so a later release resumes by it. */
export function withSearchDefaults<Options extends SearchOptions & Limits & { from?: unknown }>(
  options: Options,
): Options {
  const affordable = Math.floor((options.evaluations ?? Infinity) / BUDGETED_GENERATIONS);
  const islands = layOutIslands(options, Math.min(POPULATION, affordable));
  const breeds = (own: IslandOptions): boolean => BREEDING.some((key) => own[key] !== undefined);
  const { from, shortfall = from && !isSavedPopulation(from) ? 'fill' : undefined } = options;
  return {
    ...withLimits(options, LIMITS),
    ...(![options, ...islands.map(({ own }) => own)].some(breeds) && { strategy: 'auto' }),
    ...(affordable > LEAST_POPULATION && { population: sum(islands.map(({ size }) => size)) }),
    shortfall,
  };
}
