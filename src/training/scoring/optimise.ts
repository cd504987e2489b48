import * as v from 'valibot';
import type { Adapter } from '../../backends/backend.js';
import { findAdapter } from '../../backends/gpu/adapter.js';
import type { Direction } from '../../evolution/engine/batch.js';
import { layOutIslands } from '../../evolution/config/islands.js';
import { searchEntries, type SearchOptions } from '../../evolution/config/options.js';
import type { GenerationProgress, StopReason } from '../../evolution/engine/run.js';
import { wgslGenome } from '../../models/custom/family.js';
import { wgslEntries, type WgslFunction } from '../../models/custom/spec.js';
import { sum } from '../../support/arrays.js';
import type { Seed } from '../../support/random.js';
import { check, oneOf } from '../../support/schema.js';
import { trainEntries, type TrainOptions } from '../options.js';

type RunOption = 'generations' | 'patience' | 'seed' | 'signal';

/** Options of {@link optimise}. `wgsl` declares `fn fitness(genes: array<f32, GENES>) -> f32`. */
export interface OptimiseOptions
  extends WgslFunction, SearchOptions, Pick<TrainOptions, RunOption> {
  /** Default `maximise`. NaN ranks worst either way. */
  direction?: Direction;
  /** Called after each generation. The run waits for a promise that it returns. */
  onGeneration?: (progress: GenerationProgress) => unknown;
}

/** What {@link optimise} found, and how. */
export interface OptimiseResult {
  /** The best that were found. */
  genes: number[];
  /** As the adapter computed it, in f32. */
  fitness: number;
  /** WGSL runs on no other. */
  backend: 'gpu';
  /** The adapter that ran the function. */
  adapter: Adapter | null;
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
  /** Generations completed, the starting population included. */
  generations: number;
  /** Individuals scored. */
  evaluations: number;
  /** Why the run ended. */
  stopped: StopReason;
}

const POPULATION = 1024;

/** Searches for the genes that a WGSL function of your own rates best. It needs an adapter, and no data. */
export async function optimise(options: OptimiseOptions): Promise<OptimiseResult> {
  const { generations, patience, seed, signal, onGeneration } = trainEntries;
  const schema = v.strictObject({
    ...wgslEntries(),
    ...searchEntries,
    generations,
    patience,
    seed,
    signal,
    onGeneration,
    direction: v.optional(oneOf(['maximise', 'minimise'])),
  });
  const { wgsl, name, genes, min, max, ...search } = check(schema, options) as OptimiseOptions;
  const spec = { wgsl, name, genes, min, max };
  const genome = wgslGenome(spec);
  const [{ evolve }, { openProgram }, { fitnessProgram }] = await Promise.all([
    import('../../evolution/evolve.js'),
    import('../../backends/gpu/evaluator.js'),
    import('../../backends/gpu/models/custom.js'),
  ]);
  const evaluator = await openProgram(await findAdapter(), genes, (workspace, ports) =>
    fitnessProgram(workspace, ports, spec),
  );
  try {
    const found = await evolve({
      ...search,
      population: sum(layOutIslands(search, POPULATION).map(({ size }) => size)),
      genome,
      batchFitness: (genomes) => evaluator.evaluate(genomes),
      onGeneration: (progress) => search.onGeneration?.(progress),
    });
    return {
      ...found.best,
      backend: 'gpu',
      adapter: evaluator.adapter,
      seed: found.seed,
      generations: found.generations,
      evaluations: found.evaluations,
      stopped: found.stopped as StopReason,
    };
  } finally {
    evaluator.dispose();
  }
}
