import { type Evaluator } from 'wowa-gpu';
import type { Problem } from '../src/backends/backend.js';
import { createCpuEvaluator } from '../src/backends/cpu/evaluator.js';
import { planCpu } from '../src/backends/cpu/models/table.js';
import { findAdapter } from '../src/backends/gpu/adapter.js';
import { createGpuEvaluator } from '../src/backends/gpu/evaluator.js';
import { guarded } from '../src/backends/open.js';
import { createReferenceEvaluator } from '../src/backends/reference/evaluator.js';
import { hasTwoClasses } from '../src/data/classes.js';
import { metricNamed } from '../src/metrics/metric.js';
import { clamp } from '../src/support/arrays.js';
import { scalarRate } from './baselines.js';
import { figure, median, secondsOf, table } from './report.js';
import { type Context, syntheticSets } from './sets.js';
import { randomGenomes } from './synthetic.js';

const SECONDS_PER_CALL = 0.25;
const WARM_UP_SECONDS = 0.6;
const CALLS = 7;
const CHECKED = 8;

/** Whole `evaluate` calls, with the check of the genomes, upload and readback. */
export async function benchEvaluate({ files, backends }: Context): Promise<void> {
  const columns = [
    'Data',
    'Work',
    'Backend',
    'Individuals/s',
    'scalar.cpp',
    'Ratio',
    'Set-up, s',
    'Largest error',
  ];
  const row = table('Scoring', columns);
  for (const set of [...files, ...syntheticSets()]) {
    const { dataset } = set;
    for (const metric of hasTwoClasses(dataset.expected)
      ? (['distance', 'auc', 'average-precision'] as const)
      : (['distance'] as const)) {
      const problem: Problem = {
        dataset,
        metric: metricNamed(metric),
        model: { kind: 'wowa', interpolation: 'torra' },
      };
      const { inputs: model } = planCpu(problem).packed;
      const factorised = 'form' in model && model.form === 'factor';
      for (const form of factorised ? ([undefined, 'table'] as const) : [undefined]) {
        const work =
          metric === 'distance'
            ? `distance, ${factorised && !form ? 'by factor' : 'row by row'}`
            : metric;
        const baseline = metric === 'average-precision' ? undefined : scalarRate(set, metric);
        for (const backend of backends) {
          const { rate, setUp, error } = await measure(problem, async () =>
            backend === 'gpu'
              ? createGpuEvaluator(problem, await findAdapter(), { form })
              : createCpuEvaluator(planCpu(problem, form)),
          );
          const against = baseline ? [figure(baseline), figure(rate / baseline)] : ['', ''];
          row(
            set.name,
            work,
            backend,
            figure(rate),
            ...against,
            figure(setUp),
            error.toExponential(0),
          );
        }
      }
    }
  }
}

async function measure(
  problem: Problem,
  open: () => Promise<Evaluator>,
): Promise<{ rate: number; setUp: number; error: number }> {
  const { inputs } = problem.dataset;
  const checked = randomGenomes(CHECKED, inputs);
  const started = performance.now();
  const evaluator = guarded(await open(), problem);
  // A software adapter compiles on first use, which belongs to the set-up.
  const found = await evaluator.evaluate(checked);
  const setUp = (performance.now() - started) / 1000;
  const truths = await createReferenceEvaluator(problem).evaluate(checked);
  const error = Math.max(...truths.map((truth, index) => Math.abs(found[index] - truth)));

  let call = 0;
  const rateOf = async (count: number): Promise<number> => {
    const genomes = randomGenomes(count, inputs, ++call);
    return count / (await secondsOf(() => evaluator.evaluate(genomes)));
  };
  let count = 64;
  for (let spent = 0; spent < WARM_UP_SECONDS;) {
    const rate = await rateOf(count);
    spent += count / rate;
    count = clamp(2 ** Math.round(Math.log2(rate * SECONDS_PER_CALL)), 256, 2 ** 18);
  }
  const rates: number[] = [];
  while (rates.length < CALLS) rates.push(await rateOf(count));
  evaluator.dispose();
  return { rate: median(rates), setUp, error };
}
