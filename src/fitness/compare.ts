import * as v from 'valibot';
import type { Directions } from '../evolution/fitness.js';
import { decodeAt, drawAt, type Genes, type Genome } from '../evolution/genomes/genome.js';
import { formatCount, refusal } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { randomStream, type Seed } from '../support/random.js';
import { check, seedSchema, wholeNumber } from '../support/schema.js';
import {
  compareOnRows,
  type CompareOptions,
  type Comparison,
} from '../training/scoring/compare.js';
import { type BackendSpeed, measure } from '../training/scoring/timing.js';
import { type FitnessValues, openBackend } from './backends.js';
import type { FitnessData } from './data.js';
import { defineFitness, fitnessEntries, type FitnessOptions } from './definition.js';
import { twinOf } from './twin.js';

/** Options of {@link compareBackends}, for a fitness in WGSL and its twin. */
export interface CompareFitnessOptions<Value = number[], Data extends FitnessData = FitnessData>
  extends
    Omit<FitnessOptions<Value, Directions, Data>, 'backend'>,
    Pick<CompareOptions, 'population' | 'seed'> {}

/** One individual, in the value on which the WGSL and its twin are furthest apart. */
interface Disagreement<Value = number[]> {
  /** As the twin got them. */
  genes: Value;
  /** The objective, counted from 0, or the violation of the constraints. */
  of: number | 'violation';
  /** What the WGSL gave. */
  gpu: number;
  /** What the twin gave. */
  cpu: number;
  /** Their distance over the larger of them, or over the twin's median size if that is more. */
  relativeDifference: number;
}

/** What {@link compareBackends} found of a fitness and its twin. */
export interface FitnessComparison<Value = number[]> {
  /** The speed of the WGSL. */
  gpu: BackendSpeed;
  /** The speed of the twin. */
  cpu: BackendSpeed;
  /** Over all values. It is infinite if one of them is NaN on one side only. */
  largestDifference: number;
  /** The individuals with a relative difference above 0.001, which rounding seldom explains. */
  disagreeing: number;
  /** Up to five individuals that differ, the furthest apart first. */
  worst: Disagreement<Value>[];
  /** Individuals scored in each call. */
  population: number;
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
}

/** WGSL's own sine and cosine may be off by half of this. */
const TOLERANCE = 1e-3;
const MOST_SHOWN = 5;

/** Scores one random population with a WGSL fitness and its twin: their speeds, and where they differ. */
export function compareBackends<Value = number[], Data extends FitnessData = FitnessData>(
  options: CompareFitnessOptions<Value, Data> & { wgsl: string },
): Promise<FitnessComparison<Value>>;
/** Scores one random population on the gpu and the cpu backend: their speeds and their errors. */
export function compareBackends(options: CompareOptions): Promise<Comparison>;
export function compareBackends(options: object): Promise<FitnessComparison<unknown> | Comparison> {
  const ofFitness = ['wgsl', 'fitness', 'genome'].some((key) => key in Object(options));
  return ofFitness ? compareTwins(options) : compareOnRows(options as CompareOptions);
}

async function compareTwins(options: object): Promise<FitnessComparison<unknown>> {
  const { backend: _backend, ...entries } = fitnessEntries();
  const { population, seed, ...given } = check(
    v.strictObject({
      ...entries,
      population: v.optional(wholeNumber(1, LIMITS.population), 4096),
      seed: seedSchema,
    }),
    options,
  );
  const definition = defineFitness(given);
  // A twin that is missing is refused before the GPU does any work.
  twinOf(definition);
  const { genome } = definition;
  const genomes = randomGenomes(genome, population, seed);
  const gpu = await measure(() => openBackend(definition, 'gpu'), genomes, population);
  const objectives = gpu.fitness.length / population;
  const cpu = await measure(
    () => openBackend({ ...definition, objectives }, 'cpu'),
    genomes,
    population,
  );
  const { largestDifference, furthest } = differences(gpu.fitness, cpu.fitness, population);
  return {
    gpu: gpu.speed,
    cpu: cpu.speed,
    largestDifference,
    disagreeing: furthest.filter(({ relativeDifference }) => relativeDifference > TOLERANCE).length,
    worst: furthest.slice(0, MOST_SHOWN).map(({ index, ...values }) => ({
      genes: decodeAt(genome, genomes, index * genome.length),
      ...values,
    })),
    population,
    seed,
  };
}

function randomGenomes(genome: Genome, population: number, seed: Seed): Genes {
  if (population * genome.length > LIMITS.genes) {
    const most = formatCount(Math.floor(LIMITS.genes / genome.length));
    throw refusal('population', `can be at most ${most} with this many genes`);
  }
  const genomes = genome.allocate(population);
  const random = randomStream(seed, 'compare');
  for (let at = 0; at < genomes.length; at += genome.length) drawAt(genome, genomes, at, random);
  return genomes;
}

type Difference = Omit<Disagreement, 'genes'> & { index: number };

/** `furthest` has each individual that differs at all, the furthest apart first. */
function differences(
  onGpu: FitnessValues,
  onCpu: FitnessValues,
  population: number,
): { largestDifference: number; furthest: Difference[] } {
  const found = new Map<number, Difference>();
  let largestDifference = 0;
  const cpuColumns = columnsOf(onCpu, population);
  for (const [of, gpuColumn] of columnsOf(onGpu, population)) {
    const cpuColumn = cpuColumns.get(of) as Float64Array;
    // Where terms cancel, a value near 0 has the rounding error of a typical one.
    const sizes = cpuColumn.filter(Number.isFinite).map(Math.abs).sort();
    const typical = sizes[sizes.length >> 1] ?? 0;
    gpuColumn.forEach((gpu, index) => {
      const cpu = cpuColumn[index];
      if (gpu === cpu || Object.is(gpu, cpu)) return;
      const finite = Number.isFinite(gpu - cpu);
      const distance = finite ? Math.abs(gpu - cpu) : Infinity;
      const scale = finite ? Math.max(Math.abs(gpu), Math.abs(cpu), typical) : 1;
      const relativeDifference = distance / scale;
      largestDifference = Math.max(largestDifference, distance);
      if (relativeDifference > (found.get(index)?.relativeDifference ?? 0)) {
        found.set(index, { index, of, gpu, cpu, relativeDifference });
      }
    });
  }
  const furthest = [...found.values()].sort(
    (a, b) => b.relativeDifference - a.relativeDifference || a.index - b.index,
  );
  return { largestDifference, furthest };
}

function columnsOf(values: FitnessValues, population: number): Map<Difference['of'], Float64Array> {
  const objectives = values.length / population;
  const columns = new Map<Difference['of'], Float64Array>();
  for (let objective = 0; objective < objectives; objective++) {
    columns.set(
      objective,
      values.filter((_, at) => at % objectives === objective),
    );
  }
  return values.violations ? columns.set('violation', values.violations) : columns;
}
