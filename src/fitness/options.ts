import * as v from 'valibot';
import type { Adapter } from '../backends/backend.js';
import { searchEntries, type SearchOptions } from '../evolution/config/options.js';
import type { Direction } from '../evolution/engine/batch.js';
import { limitEntries } from '../evolution/engine/limits.js';
import type { GenerationProgress, StopReason } from '../evolution/engine/run.js';
import type { SavedPopulation } from '../evolution/files/saved.js';
import type { Directions, Fitness } from '../evolution/fitness.js';
import type { Genes } from '../evolution/genomes/genome.js';
import type { ProblemOptions } from '../evolution/problem.js';
import type { Individual, RunOptions } from '../evolution/search.js';
import type { WgslFunction } from '../models/custom/spec.js';
import type { Seed } from '../support/random.js';
import { callback } from '../support/schema.js';
import { trainEntries, type TrainOptions } from '../training/options.js';
import type { FitnessData } from './data.js';
import { fitnessEntries, type FitnessOptions } from './definition.js';

/** The options that mean what they mean to `train`. */
const AS_IN_TRAINING = [
  'seed',
  'signal',
  'keepPopulation',
  'onCheckpoint',
  'checkpointSeconds',
  'checkpointNote',
  'resume',
] as const;

type RunOption = 'generations' | 'patience' | (typeof AS_IN_TRAINING)[number];

/** What {@link optimise} tells `onGeneration`. */
export interface OptimiseProgress<Value = number[]> extends GenerationProgress {
  /** The best so far. There are none until a fitness has been a number. */
  genes: Value | undefined;
  /** With constraints: how far those genes are from meeting them. */
  violation?: number;
}

/** Options of {@link optimise}, for any genome and any number of objectives. */
export interface FitnessSearchOptions<
  Value = number[],
  D extends Directions = Direction,
  Data extends FitnessData = FitnessData,
>
  extends
    FitnessOptions<Value, D, Data>,
    SearchOptions,
    Pick<ProblemOptions<Genes, Value, D>, 'from' | 'goals'>,
    Pick<RunOptions<Genes, Value, D>, 'evaluations' | 'polish' | 'terminate'>,
    Pick<TrainOptions, RunOption> {
  /** Called after each generation. The run waits for a promise that it returns. */
  onGeneration?: (progress: OptimiseProgress<Value>) => unknown;
}

/** Options of {@link optimise}, for real genes and one objective in WGSL. */
export interface OptimiseOptions
  extends
    WgslFunction,
    Omit<FitnessSearchOptions, keyof WgslFunction | 'genome' | 'fitness' | 'terminate'> {
  /** With a twin, the options are {@link FitnessSearchOptions}. */
  fitness?: undefined;
  /** Likewise. */
  terminate?: undefined;
}

/** What {@link optimise} found, and how. */
export interface FitnessSearchResult<Value = number[], D extends Directions = Direction> {
  /** The best that were found, by the first objective. Real genes are f32 values. */
  genes: Value;
  /** A number, or one for each objective. WGSL computes it in f32. */
  fitness: Fitness<D>;
  /** With constraints: how far the genes are from meeting them. */
  violation?: number;
  /** False if no individual met the constraints. The genes are then those that came nearest. */
  feasible: boolean;
  /** With several objectives, the trade-offs that were found. With one, the best alone. */
  front: Individual<Value, D>[];
  /** With `keepPopulation`, the last generation. */
  population?: SavedPopulation;
  /** The backend that scored last. */
  backend: 'gpu' | 'cpu';
  /** The adapter that ran the function, or null on the cpu backend. */
  adapter: Adapter | null;
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
  /** Generations completed, the starting population included. */
  generations: number;
  /** Individuals scored. */
  evaluations: number;
  /** Why the run ended. */
  stopped: StopReason | 'terminated';
}

/** What {@link optimise} gives for {@link OptimiseOptions}. */
export interface OptimiseResult extends FitnessSearchResult {
  /** WGSL runs on no other. */
  backend: 'gpu';
  /** Why the run ended. */
  stopped: StopReason;
}

export function optimiseSchema(): v.GenericSchema {
  return v.strictObject({
    ...fitnessEntries(),
    ...searchEntries,
    ...limitEntries,
    ...v.pick(v.object(trainEntries), AS_IN_TRAINING).entries,
    polish: v.optional(v.boolean()),
    terminate: v.optional(callback()),
    onGeneration: v.optional(callback()),
    // The search checks these two.
    from: v.optional(v.unknown()),
    goals: v.optional(v.unknown()),
  });
}
