import { InputError } from '../support/errors.js';
import type { Seed } from '../support/random.js';
import type { Direction } from './engine/batch.js';
import type { Coevolution, Directions } from './fitness.js';
import type { Genes } from './genomes/genome.js';
import type { StopReason } from './engine/run.js';
import type { ProblemOptions } from './problem.js';
import { type Individual, type RunOptions, Search, type Team } from './search.js';

/** Options of {@link evolve}. */
export interface EvolveOptions<
  G extends Genes,
  Value,
  D extends Directions,
  C extends Coevolution = false,
>
  extends ProblemOptions<G, Value, D, C>, RunOptions<G, Value, D> {}

/** What {@link evolve} found. */
export interface EvolveResult<G extends Genes, Value, D extends Directions> {
  /** The best of the whole run, by the first objective, of those nearest to the constraints and goals. */
  best: Individual<Value, D>;
  /** False if no individual met the constraints. `best` is then the one that came nearest. */
  feasible: boolean;
  /** With several objectives, the trade-offs that were found. */
  front: Individual<Value, D>[];
  /** In coevolution, the best team that was ever scored. */
  team?: Team<Value, D>;
  /** Generations completed, the starting population included. */
  generations: number;
  /** Individuals scored. */
  evaluations: number;
  /** Why the run ended. */
  stopped: StopReason | 'terminated';
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
  /** For the last population, or to run on. */
  search: Search<G, Value, D>;
}

/** Searches a genome for the individual with the best fitness. */
export async function evolve<
  G extends Genes,
  Value = number[],
  D extends Directions = Direction,
  C extends Coevolution = false,
>(options: EvolveOptions<G, Value, D, C>): Promise<EvolveResult<G, Value, D>> {
  const {
    generations,
    evaluations,
    patience,
    polish,
    terminate,
    onGeneration,
    signal,
    ...problem
  } = options ?? {};
  const search = new Search<G, Value, D, C>(problem);
  if (signal instanceof AbortSignal) signal.throwIfAborted();
  const limits = { generations, evaluations, patience };
  const stopped = await search.run({ ...limits, polish, terminate, onGeneration, signal });
  const { best, front, team, seed } = search;
  if (!best) throw new InputError('Every individual had the fitness NaN, so there is no best one.');
  return {
    best,
    feasible: !best.violation,
    front,
    ...(team && { team }),
    generations: search.generation,
    evaluations: search.evaluations,
    stopped,
    seed,
    search,
  };
}
