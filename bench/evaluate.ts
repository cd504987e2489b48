import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { createEvaluator, Evaluator } from 'wowa-gpu';
import type { ScoringProblem } from '../src/backends/backend.js';
import { createCpuEvaluator } from '../src/backends/cpu/evaluator.js';
import { planCpu } from '../src/backends/cpu/models/table.js';
import { findAdapter } from '../src/backends/gpu/adapter.js';
import { createGpuEvaluator } from '../src/backends/gpu/evaluator.js';
import { guarded } from '../src/backends/open.js';
import { createReferenceEvaluator } from '../src/backends/reference/evaluator.js';
import { hasTwoClasses } from '../src/data/classes.js';
import { metricNamed } from '../src/metrics/metric.js';
import { scalarRate } from './baselines.js';
import { ratesOf } from './rates.js';
import { figure, table } from './report.js';
import { type Context, type DataSet, syntheticSets } from './sets.js';
import { randomGenomes } from './synthetic.js';

const SECONDS_PER_CALL = 0.25;
const CHECKED = 8;

interface Work {
  readonly name: string;
  readonly problem: ScoringProblem;
  /** A form that the data would not pick, and so cannot be asked of another build. */
  readonly form?: 'table';
  readonly baseline?: number;
}

/** Whole `evaluate` calls, with the check of the genomes, upload and readback. */
export async function benchEvaluate({ files, backends, against }: Context): Promise<void> {
  const other: { createEvaluator: typeof createEvaluator } | undefined =
    against && (await import(pathToFileURL(resolve(against, 'dist/index.js')).href));
  const row = table('Scoring', [
    'Data',
    'Work',
    'Backend',
    'Individuals/s',
    'scalar.cpp',
    'Ratio',
    'Set-up, s',
    'Largest error',
    ...(other ? ['Times the other build'] : []),
  ]);
  for (const set of [...files, ...syntheticSets()]) {
    for (const work of worksOn(set)) {
      const { name, problem, form, baseline } = work;
      const { values: data, expected, inputs } = problem.dataset;
      const genomes = (count: number, seed: number): Float32Array =>
        randomGenomes(count, inputs, seed);
      for (const backend of backends) {
        const { evaluator, setUp, error } = await openAndCheck(work, backend);
        const metric = problem.metric.name;
        const theirs = form
          ? undefined
          : await other?.createEvaluator({ data, expected, metric, backend });
        const [rate, theirRate] = await ratesOf(
          [{ evaluator, genomes }, ...(theirs ? [{ evaluator: theirs, genomes }] : [])],
          SECONDS_PER_CALL,
        );
        row(
          set.name,
          name,
          backend,
          figure(rate),
          ...(baseline ? [figure(baseline), figure(rate / baseline)] : ['', '']),
          figure(setUp),
          error.toExponential(0),
          ...(other ? [theirs ? figure(rate / theirRate) : ''] : []),
        );
      }
    }
  }
}

function* worksOn(set: DataSet): Generator<Work> {
  const problemFor = (metric: 'distance' | 'auc' | 'average-precision'): ScoringProblem => ({
    dataset: set.dataset,
    metric: metricNamed(metric),
    model: { kind: 'wowa', interpolation: 'torra' },
  });
  const distance = { problem: problemFor('distance'), baseline: scalarRate(set, 'distance') };
  const { inputs } = planCpu(distance.problem).packed;
  const factorised = 'form' in inputs && inputs.form === 'factor';
  if (factorised) yield { ...distance, name: 'distance, by factor' };
  yield { ...distance, name: 'distance, row by row', ...(factorised && { form: 'table' }) };
  if (!hasTwoClasses(set.dataset.expected)) return;
  yield { name: 'auc', problem: problemFor('auc'), baseline: scalarRate(set, 'auc') };
  yield { name: 'average-precision', problem: problemFor('average-precision') };
}

async function openAndCheck(
  { problem, form }: Work,
  backend: 'gpu' | 'cpu',
): Promise<{ evaluator: Evaluator; setUp: number; error: number }> {
  const checked = randomGenomes(CHECKED, problem.dataset.inputs);
  const started = performance.now();
  const evaluator = guarded(
    backend === 'gpu'
      ? await createGpuEvaluator(problem, await findAdapter(), { form })
      : await createCpuEvaluator(planCpu(problem, form)),
    problem,
  );
  // A software adapter compiles on first use, which belongs to the set-up.
  const found = await evaluator.evaluate(checked);
  const setUp = (performance.now() - started) / 1000;
  const truths = await createReferenceEvaluator(problem).evaluate(checked);
  const error = Math.max(...truths.map((truth, index) => Math.abs(found[index] - truth)));
  return { evaluator, setUp, error };
}
