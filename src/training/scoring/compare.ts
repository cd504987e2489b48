import * as v from 'valibot';
import type { Backend, ScoringProblem } from '../../backends/backend.js';
import { openEvaluator } from '../../backends/open.js';
import { preparationEntries, type PreparationOptions } from '../../data/preparation/preparation.js';
import { familyOf } from '../../models/kinds.js';
import { clamp } from '../../support/arrays.js';
import type { Metric } from '../../metrics/metric.js';
import { formatCount, refusal } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { randomStream, type Seed } from '../../support/random.js';
import { check, seedSchema, wholeNumber } from '../../support/schema.js';
import { evaluatorEntries, type EvaluatorOptions } from './evaluator.js';
import { type BackendSpeed, measure, type Timed } from './timing.js';
import { trainEntries, type TrainOptions } from '../options.js';
import { learn } from '../learner/learn.js';
import { autoEntries, type AutoOptions, withAuto } from '../learner/options.js';
import { prepareInputs, warnAboutInputs } from '../inputs.js';
import { usableRows } from '../usable-rows.js';

/** Options of {@link compareBackends}. */
export interface CompareOptions extends Omit<EvaluatorOptions, 'backend'>, PreparationOptions {
  /** The name of each input, for `invert`. */
  columns?: readonly string[];
  /** Scores the inputs as `auto` prepares them. */
  auto?: AutoOptions['auto'];
  /** As for `train`. */
  flexible?: AutoOptions['flexible'];
  /** As for `train`. */
  maxPairs?: AutoOptions['maxPairs'];
  /** As for `train`. */
  categories?: AutoOptions['categories'];
  /** As for `train`. */
  findings?: TrainOptions['findings'];
  /** As for `train`. It changes nothing here. */
  reading?: TrainOptions['reading'];
  /** As for `train`. It changes nothing here. */
  queryColumn?: TrainOptions['queryColumn'];
  /** Individuals to score. Default 4,096. */
  population?: number;
  /** Names the population. Default: a fresh one. */
  seed?: Seed;
}

/** How one backend did. */
export interface BackendTiming extends BackendSpeed {
  /** The largest difference from the f64 fitness, over the sample. */
  largestError: number;
}

/** What {@link compareBackends} found. */
export interface Comparison {
  /** The speed and error of the gpu backend. */
  gpu: BackendTiming;
  /** The speed and error of the cpu backend. */
  cpu: BackendTiming;
  /** The largest difference between the two backends, over the whole population. */
  largestDifference: number;
  /** How many of the individuals were also scored in f64. */
  sample: number;
  /** The metric that was computed. */
  metric: Metric;
  /** Individuals scored in each call. */
  population: number;
  /** Rows that each individual was scored on. */
  rows: number;
  /** Inputs in each row. */
  inputs: number;
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
}

/** The f64 backend is slow, so it gets about this many cells in all, and at most 256 individuals. */
const SAMPLE_CELLS = 4_000_000;

const schema = v.strictObject({
  ...v.omit(v.object(evaluatorEntries), ['backend']).entries,
  ...preparationEntries,
  ...v.omit(v.object(autoEntries), ['increasing']).entries,
  columns: trainEntries.columns,
  findings: trainEntries.findings,
  reading: trainEntries.reading,
  queryColumn: trainEntries.queryColumn,
  population: v.optional(wholeNumber(1, LIMITS.population), 4096),
  seed: seedSchema,
});

/** Scores one random population on the gpu and the cpu backend: their speeds and their errors. */
export async function compareOnRows(options: CompareOptions): Promise<Comparison> {
  const settings = check(schema, options);
  const { population, seed } = settings;
  const data = { ...withAuto(settings), backend: 'auto' as const, polish: false };
  const [raw] = usableRows(data);
  const prepared = prepareInputs(raw, data);
  warnAboutInputs(raw, data, prepared);
  const problem = { ...raw, dataset: learn(raw, prepared, data).dataset };
  const { rows, inputs } = problem.dataset;
  const genomes = randomGenomes(problem, settings);
  const { threads, onNotice } = settings;
  const on = (backend: Backend): Promise<Timed<Float64Array>> =>
    measure(
      () => openEvaluator(problem, { backend, threads, onNotice, unchecked: true }),
      genomes,
      population,
    );
  const gpu = await on('gpu');
  const cpu = await on('cpu');

  const sample = Math.min(population, clamp(Math.floor(SAMPLE_CELLS / (rows * inputs)), 2, 256));
  const reference = await openEvaluator(problem, { backend: 'reference' });
  const exact = await reference.evaluate(
    genomes.subarray(0, (genomes.length / population) * sample),
  );
  const report = ({ fitness, speed }: Timed<Float64Array>): BackendTiming => ({
    ...speed,
    largestError: largestDifference(exact, fitness),
  });
  return {
    gpu: report(gpu),
    cpu: report(cpu),
    largestDifference: largestDifference(gpu.fitness, cpu.fitness),
    sample,
    metric: problem.metric.name,
    population,
    rows,
    inputs,
    seed,
  };
}

export function randomGenomes(
  { model, dataset }: ScoringProblem,
  { population, seed }: { population: number; seed: Seed },
): Float32Array {
  const { genome } = familyOf(model, dataset.inputs, dataset);
  if (population * genome.length > LIMITS.genes) {
    const most = formatCount(Math.floor(LIMITS.genes / genome.length));
    throw refusal('population', `can be at most ${most} with this many inputs`);
  }
  const genomes = genome.allocate(population);
  const random = randomStream(seed, 'compare');
  for (let at = 0; at < genomes.length; at += genome.length) genome.randomize(genomes, at, random);
  return genomes;
}

/** Over the length of `some`. A NaN on either side shows in the result. */
function largestDifference(some: Float64Array, all: Float64Array): number {
  return some.reduce((largest, value, at) => Math.max(largest, Math.abs(value - all[at])), 0);
}
