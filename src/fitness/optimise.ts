import type { Direction } from '../evolution/engine/batch.js';
import type { Directions } from '../evolution/fitness.js';
import type { FitnessData } from './data.js';
import type {
  FitnessSearchOptions,
  FitnessSearchResult,
  OptimiseOptions,
  OptimiseResult,
} from './options.js';

/** Searches for the real genes that a WGSL function of your own rates best. */
export function optimise(options: OptimiseOptions): Promise<OptimiseResult>;
/** Searches a genome for the individual that a fitness of your own rates best, in WGSL or in JavaScript. */
export function optimise<
  Value = number[],
  D extends Directions = Direction,
  Data extends FitnessData = FitnessData,
>(options: FitnessSearchOptions<Value, D, Data>): Promise<FitnessSearchResult<Value, D>>;
export async function optimise(options: object): Promise<FitnessSearchResult<unknown, Directions>> {
  // A program that only trains never loads the toolkit's genomes and files.
  const { searchFitness } = await import('./search.js');
  return searchFitness(options);
}
