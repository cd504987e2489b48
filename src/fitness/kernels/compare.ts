import * as v from 'valibot';
import type { Adapter, Evaluator } from '../../backends/backend.js';
import { createCpuEvaluator } from '../../backends/cpu/evaluator.js';
import { planCpu } from '../../backends/cpu/models/table.js';
import { describeAdapter, findAdapter } from '../../backends/gpu/adapter.js';
import { guarded } from '../../backends/open.js';
import { WrongResultError } from '../../backends/wrong-result.js';
import type { Metric } from '../../metrics/metric.js';
import { familyOf } from '../../models/kinds.js';
import { messageOf } from '../../support/errors.js';
import type { Seed } from '../../support/random.js';
import { check, seedSchema, wholeNumber } from '../../support/schema.js';
import { randomGenomes } from '../../training/scoring/compare.js';
import { evaluatorEntries } from '../../training/scoring/evaluator.js';
import { type BackendSpeed, measure, type Timed } from '../../training/scoring/timing.js';
import { compareBackends } from '../compare.js';
import { FITNESS_JOB, KERNEL_JOBS, type KernelJob, problemFor } from './jobs.js';

/** Options of {@link compareKernels}. */
export interface CompareKernelsOptions {
  /** Individuals in each job. Default 2,048, or 64 on a software adapter. */
  population?: number;
  /** The most threads that the cpu backend uses. Default: one a core. */
  threads?: number;
  /** Names the rows and the populations. Default: a fresh one. */
  seed?: Seed;
}

/** How the GPU did on one built-in job. */
export interface KernelComparison {
  /** What was scored, in a few words. */
  job: string;
  /** Its metric, rows and inputs. A fitness has none. */
  data?: { metric: Metric; rows: number; inputs: number };
  /** `wrong` is a result that no rounding explains, and `failed` a job that did not run to its end. */
  outcome: 'right' | 'wrong' | 'failed';
  /** What was wrong, or why it failed. */
  finding?: string;
  /** The speed of the gpu backend, unless the job failed. */
  gpu?: BackendSpeed;
  /** The same for cpu, which cannot run a model in WGSL. */
  cpu?: BackendSpeed;
  /** Between the two backends, over the whole population. It is relative for a fitness above 1. */
  largestDifference?: number;
  /** The adapter that was used. */
  adapter: Adapter;
  /** Individuals scored in each call. */
  population: number;
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
}

type Findings = Omit<KernelComparison, 'job' | 'data' | 'adapter' | 'population' | 'seed'>;
type Settings = CompareKernelsOptions & { population: number; seed: Seed };

const POPULATIONS = { hardware: 2048, software: 64, most: 1_000_000 };
/** The individuals that are held to f64: those on which the two backends differ most. */
const VERIFIED = 8;

const schema = v.strictObject({
  population: v.optional(wholeNumber(1, POPULATIONS.most)),
  threads: evaluatorEntries.threads,
  seed: seedSchema,
});

/** Runs a short built-in job for each kind of kernel, and yields whether the GPU is right, and how fast. */
export async function* compareKernels(
  options: CompareKernelsOptions = {},
): AsyncGenerator<KernelComparison, void, undefined> {
  const { threads, seed, ...given } = check(schema, options);
  const adapter = describeAdapter(await findAdapter());
  const population = given.population ?? POPULATIONS[adapter.software ? 'software' : 'hardware'];
  const common = { adapter, population, seed };
  for (const job of KERNEL_JOBS) {
    const { name, metric, rows, inputs } = job;
    const found = await compareJob(job, { population, threads, seed }).catch(failure);
    yield { job: name, data: { metric, rows, inputs }, ...found, ...common };
  }
  const found = await compareFitness({ population, seed }).catch(failure);
  yield { job: 'a fitness in WGSL', ...found, ...common };
}

/** One kernel that a driver refuses must not hide how the others do. */
function failure(error: unknown): Findings {
  return { outcome: 'failed', finding: messageOf(error) };
}

async function compareJob(job: KernelJob, settings: Settings): Promise<Findings> {
  const { createGpuEvaluator } = await import('../../backends/gpu/evaluator.js');
  const { verify } = await import('../../backends/gpu/check/checked.js');
  const { population, threads, seed } = settings;
  const { form, twin } = job;
  const problem = problemFor(job, seed);
  const family = familyOf(problem.model, job.inputs);
  const genomes = family.admit(randomGenomes(problem, settings));
  const time = (open: () => Promise<Evaluator>): Promise<Timed<Float64Array>> =>
    measure(async () => guarded(await open(), problem), genomes, population);
  const gpu = await time(async () => createGpuEvaluator(problem, await findAdapter(), { form }));
  const cpu = twin
    ? undefined
    : await time(() => createCpuEvaluator(planCpu(problem, form), { threads }));
  const differences = gpu.fitness.map((found, at) => difference(found, cpu?.fitness[at] ?? found));
  const furthest = [...differences.keys()].sort((a, b) => differences[b] - differences[a]);
  const measured = {
    gpu: gpu.speed,
    ...(cpu && { cpu: cpu.speed, largestDifference: differences[furthest[0]] }),
  };
  const witness = {
    adapter: gpu.speed.adapter,
    scoreRowsOf: twin && (async (genes: Float32Array) => twin(genes, problem.dataset)),
  };
  const { length } = family.genome;
  try {
    for (const at of furthest.slice(0, VERIFIED)) {
      const genes = genomes.subarray(at * length, (at + 1) * length);
      await verify(witness, problem, genes, [gpu.fitness[at]]);
    }
  } catch (error) {
    if (!(error instanceof WrongResultError)) throw error;
    return { outcome: 'wrong', finding: error.finding, ...measured };
  }
  return { outcome: 'right', ...measured };
}

function difference(a: number, b: number): number {
  return Number.isFinite(a - b)
    ? Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b), 1)
    : Infinity;
}

async function compareFitness({ population, seed }: Settings): Promise<Findings> {
  const { gpu, cpu, disagreeing, worst } = await compareBackends({
    ...FITNESS_JOB,
    population,
    seed,
  });
  const [furthest] = worst;
  const measured = { gpu, cpu, largestDifference: furthest?.relativeDifference ?? 0 };
  if (disagreeing === 0) return { outcome: 'right', ...measured };
  const finding = `For a sum of squares, it gave ${furthest.gpu} where ${furthest.cpu} is right.`;
  return { outcome: 'wrong', finding, ...measured };
}
