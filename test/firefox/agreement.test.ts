// Firefox compiles the shaders with naga, where Node and Chromium use Tint.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { modelFromJson } from 'wowa-gpu';
import { detectors, randomGenomes, resultLists } from '../../bench/synthetic.js';
import { toDataset, withoutWeightless } from '../../src/data/dataset.js';
import { everyMetric, measurer, metricNamed } from '../../src/metrics/metric.js';
import { MODEL_KINDS } from '../../src/models/kinds.js';
import { INTERPOLATIONS } from '../../src/models/wowa/quantifier.js';
import { awkwardGenomes, expectClose } from '../support/backends.js';
import { bred, fitnessOn } from '../support/models.js';
import { testFitnessIn } from '../support/fitness.js';
import { openFirefox } from './firefox.js';

const inFirefox = await openFirefox();
const METRICS = everyMetric().map(({ name }) => name);
const sample = detectors({ rows: 700, inputs: 4, silent: 0.2 });
const weights = Array.from(sample.expected, (_, row) => [1, 3, 0.25, 0, 1.7][row % 5]);

const logistic = {
  kind: 'custom',
  wgsl: readFileSync('examples/logistic.wgsl', 'utf8'),
  genes: 5,
  min: -2,
  max: 2,
};
const logisticScores = (genes) =>
  sample.expected.map((_, row) => {
    const cells = sample.data.subarray(4 * row, 4 * row + 4);
    return 1 / (1 + Math.exp(-cells.reduce((sum, cell, at) => sum + cell * genes[at], genes[4])));
  });

function measure({ expected, weights, metric }, scores) {
  const rows = withoutWeightless(toDataset(scores, expected, { weights }));
  return measurer(metricNamed(metric), rows)(rows.values);
}

async function expectAgreement(options, genomes, truths) {
  const found = await inFirefox('evaluate', options, genomes);
  expectClose(options, found, truths ?? (await fitnessOn('reference', options, genomes)));
}

describe.each(MODEL_KINDS)('a model of the kind %s', (kind) => {
  // WGSL has no f64 backend, so its twin in JavaScript gives the right answers.
  const isWgsl = kind === 'custom';
  const model = isWgsl ? logistic : kind;
  const spec = isWgsl ? logistic : { kind, ...(kind === 'wowa' && { interpolation: 'torra' }) };
  const { genomes, each } = bred(spec, sample, 40, kind === 'wowa' ? 0 : 4);

  function expectAgreementOn(metric, weights) {
    const options = { ...sample, model, metric, weights };
    const twin = () => each.map((genes) => measure(options, logisticScores(genes)));
    return expectAgreement(options, genomes, isWgsl ? twin() : undefined);
  }

  it.each(METRICS)('agrees with f64 on %s', (metric) => expectAgreementOn(metric));

  // Each case compiles its kernels, which takes seconds, and the kinds share their reductions.
  it.each(kind === 'wowa' ? METRICS : ['average-precision', 'distance'])(
    'agrees with f64 on %s, with weights',
    (metric) => expectAgreementOn(metric, weights),
  );

  it('trains, to a model that has the fitness it reports', async () => {
    const options = { ...sample, model, metric: 'auc', population: 32, generations: 5, seed: 1 };
    const result = await inFirefox('train', { ...options, polish: false });
    const scores = isWgsl
      ? Float64Array.from(await inFirefox('predict', result.model, sample.data))
      : modelFromJson(result.model).predict(sample.data);
    expect(result.backend).toBe('gpu');
    expect(result.fitness).toBeGreaterThan(0.5);
    expectClose(options, [result.fitness], [measure(options, scores)]);
  });
});

it.each([
  ['ndcg@10', 10],
  ['ndcg@30', 5000],
  ['mrr@10', 5000],
])('agrees with f64 on %s of lists of %i', (metric, length) => {
  const lists = resultLists({ rows: 5000, inputs: 4, positives: 0.1, length });
  return expectAgreement({ ...lists, queries: [...lists.queries], metric }, randomGenomes(16, 4));
});

describe('WOWA', () => {
  // These reach the kernels that the small sample does not.
  describe.each(['auc', 'average-precision', 'distance'])('agrees with f64 on %s', (metric) => {
    it.each([
      ['too many inputs for a table', { rows: 500, inputs: 20, silent: 0.2 }],
      ['a rare class and many ties', { rows: 3000, inputs: 5, positives: 0.02, steps: 7 }],
      ['two large classes', { rows: 40_000, inputs: 3 }],
    ])('for %s', (_, shape) =>
      expectAgreement({ ...detectors(shape), metric }, randomGenomes(5, shape.inputs)),
    );
  });

  it.each(INTERPOLATIONS)('agrees with f64 where the %s quantifier is steep', (interpolation) =>
    expectAgreement({ ...sample, metric: 'distance', interpolation }, awkwardGenomes(100, 4)),
  );
});

it.each([
  ['software, where one thread ranks a rare class', true, { rows: 3000, positives: 0.02 }],
  ['hardware, where scoring is fused with ranking', false, { rows: 500 }],
])('agrees with f64 in the shape for %s', async (_, software, shape) => {
  const options = { ...detectors({ ...shape, inputs: 3 }), metric: 'auc' };
  const genomes = randomGenomes(5, 3);
  const found = await inFirefox('evaluateAs', software, options, genomes);
  expectClose(options, found, await fitnessOn('reference', options, genomes));
});

it('nudges Firefox while a readback is pending, which it would poll for only every 100 ms', async () => {
  const calls = await inFirefox(
    'watchCalls',
    { ...sample, metric: 'distance' },
    randomGenomes(8, 4),
  );
  const times = calls.map(({ milliseconds }) => milliseconds).toSorted((a, b) => a - b);
  console.log(`A call took ${times[times.length >> 1]} ms, as the median of ${times.length}.`);
  expect(calls.filter(({ nudges }) => nudges > 0).length).toBeGreaterThan(0);
});

it('optimises a function in WGSL', async () => {
  const wgsl = `fn fitness(genes: array<f32, GENES>) -> f32 {
    return -abs(genes[0] - 0.25) - abs(genes[1] - 0.75);
  }`;
  const search = { population: 64, generations: 30, seed: 1 };
  const { genes } = await inFirefox('optimise', { wgsl, genes: 2, min: 0, max: 1, ...search });
  expect(genes).toEqual([expect.closeTo(0.25, 2), expect.closeTo(0.75, 2)]);
});

testFitnessIn(inFirefox);
