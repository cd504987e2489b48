import { expect } from 'vitest';
import { createEvaluator } from 'wowa-gpu';
import { detectors, randomGenomes } from '../../bench/synthetic.js';
import { createCpuEvaluator } from '../../src/backends/cpu/evaluator.js';
import { planCpu } from '../../src/backends/cpu/models/table.js';
import { findAdapter } from '../../src/backends/gpu/adapter.js';
import { createGpuEvaluator } from '../../src/backends/gpu/evaluator.js';
import { toDataset } from '../../src/data/dataset.js';
import { everyMetric, metricNamed } from '../../src/metrics/metric.js';
import { sum } from '../../src/support/arrays.js';
import { below, randomStream } from '../../src/support/random.js';

/** One metric of each kind, so that a new one is tested without being listed. */
export const METRICS = everyMetric().map(({ name }) => name);

export function problemOf({ data, expected, weights, queries, metric, interpolation = 'torra' }) {
  return {
    dataset: toDataset(data, expected, { weights, queries }),
    metric: metricNamed(metric),
    model: { kind: 'wowa', interpolation },
  };
}

/** An evaluator with choices forced that the data and the adapter would otherwise make. */
export async function forced(backend, options, overrides = {}) {
  const problem = problemOf(options);
  return backend === 'gpu'
    ? createGpuEvaluator(problem, await findAdapter(), overrides)
    : createCpuEvaluator(planCpu(problem, overrides.form), overrides);
}

export async function scoreWith(opening, genomes) {
  const evaluator = await opening;
  try {
    return await evaluator.evaluate(genomes);
  } finally {
    evaluator.dispose();
  }
}

export function scoreOn(backend, options, genomes) {
  const { data, expected, weights, queries, metric, interpolation } = options;
  return scoreWith(
    createEvaluator({ data, expected, weights, queries, metric, interpolation, backend }),
    genomes,
  );
}

/** The documented tolerance of the gpu and cpu backends. */
function toleranceOf({ data, expected, weights, metric }, truth) {
  if (metricNamed(metric).ordinal) return 1e-4;
  const { values } = toDataset(data, expected);
  const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  return 1e-4 * truth + 1e-6 * Math.sqrt(weights ? sum(weights) : expected.length) * range;
}

export function expectClose(options, found, truths) {
  expect(found.length).toBe(truths.length);
  const perUnit = toleranceOf(options, 1) - toleranceOf(options, 0);
  const floor = toleranceOf(options, 0);
  const misses = Array.from(truths, (truth, index) => ({
    index,
    truth,
    found: found[index],
  })).filter((each) => !(Math.abs(each.found - each.truth) <= floor + perUnit * each.truth));
  expect(misses.slice(0, 5)).toEqual([]);
}

export async function expectAgreement(opening, options, genomes) {
  expectClose(
    options,
    await scoreWith(opening, genomes),
    await scoreOn('reference', options, genomes),
  );
}

/** On 200,000 rows with balanced classes. */
export async function expectAgreementOnManyRows(backend, metric, population) {
  const options = { ...detectors({ rows: 200_000, inputs: 3 }), metric };
  // f64 is slow, so the population repeats a few genomes, at a period that no batch shares.
  const distinct = randomGenomes(11, 3);
  const genomes = Float32Array.from(
    { length: population * 6 },
    (_, at) => distinct[at % distinct.length],
  );
  const truths = await scoreOn('reference', options, distinct);
  const repeated = Array.from({ length: population }, (_, index) => truths[index % 11]);
  expectClose(options, await scoreOn(backend, options, genomes), repeated);
}

/** Genomes with zeros and equal neighbours, and with `tiny` genes that make Q nearly a step. */
export function awkwardGenomes(count, inputs, { tiny = true } = {}) {
  const random = randomStream(inputs, 'awkward');
  const genomes = randomGenomes(count, inputs, 'awkward');
  for (let half = 0; half < 2 * count; half++) {
    const genes = genomes.subarray(half * inputs, (half + 1) * inputs);
    const kept = below(inputs, random);
    const rate = random();
    genes.forEach((gene, at) => {
      if (at === kept || random() > rate) return;
      const choices = [0, 0, genes[kept], tiny ? gene * 10 ** (-14 * random()) : 0];
      genes[at] = choices[below(choices.length, random)];
    });
  }
  return genomes;
}
