// Runs over the tables of metrics and of models, so that a new entry is tested without being listed.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { detectors, randomGenomes } from '../../bench/synthetic.js';
import { everyMetric, measureAll, metricNamed } from '../../src/metrics/metric.js';
import { kindOf, MODEL_KINDS, specOf } from '../../src/models/kinds.js';
import { randomStream } from '../../src/support/random.js';
import { expectClose, METRICS, scoreOn } from '../support/backends.js';
import { bred, fitnessOn } from '../support/models.js';
import { referenceMeasures } from '../support/reference.js';

/** With one input, this WOWA gives the input itself. */
const IDENTITY = Float32Array.of(1, 1);
const WRITTEN_KINDS = MODEL_KINDS.filter((kind) => 'code' in kindOf({ kind }));
const LEARNED_KINDS = MODEL_KINDS.filter((kind) => !WRITTEN_KINDS.includes(kind));

const sample = detectors({ rows: 400, inputs: 4, positives: 0.3, steps: 1009 });
const random = randomStream(1, 'weights');
const WEIGHTS = [
  undefined,
  sample.expected.map(() => Math.floor(4 * random())),
  sample.expected.map(() => 10 ** (2 * random() - 1)),
];

/** A shader takes long to compile, so on gpu the kinds of weight take turns over models and metrics. */
function weightsFor(backend, kind, metric) {
  const turn = (MODEL_KINDS.indexOf(kind) + METRICS.indexOf(metric)) % WEIGHTS.length;
  return backend === 'gpu' ? [WEIGHTS[turn]] : WEIGHTS;
}

describe.each(['cpu', 'gpu'])('the %s backend', (backend) => {
  describe.each(LEARNED_KINDS)('on a %s model', (kind) => {
    const model = specOf({ kind });
    const genomes = kindOf(model).weights
      ? randomGenomes(12, 4)
      : bred(model, sample, 40, 3).genomes;

    it.each(METRICS)('agrees with f64 on %s', async (metric) => {
      for (const weights of weightsFor(backend, kind, metric)) {
        const options = { ...sample, model, metric, weights };
        const truths = await fitnessOn('reference', options, genomes);
        expect(new Set(truths).size).toBeGreaterThan(1);
        expectClose(options, await fitnessOn(backend, options, genomes), truths);
      }
    });
  });
});

describe.each(WRITTEN_KINDS)('a %s model', (kind) => {
  const wgsl = `fn score(genes: array<f32, GENES>, row: array<f32, INPUTS>) -> f32 {
    return genes[0] * row[2];
  }`;
  const model = { kind, wgsl, genes: 1, min: -2, max: 2 };
  const scores = sample.expected.map((_, row) => 2 * sample.data[4 * row + 2]);

  it.each(METRICS)('gives the %s of its scores', async (metric) => {
    for (const weights of weightsFor('gpu', kind, metric)) {
      const options = { ...sample, model, metric, weights };
      const truth = measureAll(scores, options, [metricNamed(metric)])[metric];
      expectClose(options, await fitnessOn('gpu', options, Float32Array.of(2)), [truth]);
    }
  });

  it.each(['cpu', 'reference'])('is refused by %s', (backend) =>
    expect(fitnessOn(backend, { ...sample, model }, Float32Array.of(2))).rejects.toThrow(
      'runs on the gpu backend',
    ),
  );
});

describe("scikit-learn's metrics", () => {
  const names = Object.keys(referenceMeasures[0].cases[0].measures);

  it('include every kind', () => {
    expect(names).toEqual(expect.arrayContaining(METRICS));
  });

  const all = referenceMeasures.flatMap(({ name, ...rows }) =>
    rows.cases.map((one) => [name, one.name, { ...rows, ...one }]),
  );
  const hardest = all.filter(([rows, weights]) =>
    ['rare negatives, by class', 'heavy ties, wide'].includes(`${rows}, ${weights}`),
  );

  describe.each([
    ['reference', 1e-9, names, all],
    ['cpu', 1e-6, names, all],
    ['gpu', 1e-4, METRICS, hardest],
  ])('are given by %s within %d', (backend, tolerance, metrics, cases) => {
    it.each(cases)('for %s with weights: %s', async (_rows, _weights, given) => {
      const { scores, labels: expected, weights, measures } = given;
      for (const metric of metrics) {
        const options = { data: Float64Array.from(scores), expected, weights, metric };
        const [found] = await scoreOn(backend, options, IDENTITY);
        const error = Math.abs(found - measures[metric]) / Math.max(1, measures[metric]);
        expect(error, metric).toBeLessThanOrEqual(tolerance);
      }
    });
  });
});

describe('the cpu backend ranks exactly', () => {
  const rankings = (rate) => everyMetric(rate).filter(({ ordinal }) => ordinal);

  /** A second input, without weight, keeps tied rows from being merged beforehand. */
  async function expectExact({ scores, labels, weights, rate }) {
    const data = scores.map((score, row) => [score, -1 - row]);
    const targets = { expected: Float64Array.from(labels), weights: Float64Array.from(weights) };
    const truths = measureAll(Float64Array.from(scores), targets, rankings(rate));
    const firstInput = Float32Array.of(1, 1, 1, 0);
    for (const { name: metric } of rankings(rate)) {
      const [found] = await scoreOn('cpu', { ...targets, data, metric }, firstInput);
      expect(found, metric).toBeCloseTo(truths[metric], 6);
    }
  }

  it('whatever the ties, the crowds, the weights and the rate', () => {
    const shape = fc.record({
      rows: fc.integer({ min: 2, max: 700 }),
      positives: fc.constantFrom(0.02, 0.2, 0.5, 0.98),
      steps: fc.constantFrom(1, 3, 40, 3000, 2 ** 20),
      skew: fc.constantFrom(1, 3, 12),
      decades: fc.constantFrom(0, 1, 12),
      rate: fc.constantFrom(0.001, 0.1, 0.5, 1),
      seed: fc.nat(),
    });
    const property = fc.asyncProperty(shape, ({ rows, positives, steps, skew, ...rest }) => {
      const draw = randomStream(rest.seed, 'rows');
      const each = (make) => Array.from({ length: rows }, (_, row) => make(row));
      return expectExact({
        scores: each(() => Math.round(steps * draw() ** skew)),
        labels: each((row) => (row < 2 ? row : Number(draw() < positives))),
        weights: each(() => 10 ** (rest.decades * (draw() - 0.5))),
        rate: rest.rate,
      });
    });
    return fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('where light negatives outrank light positives, above a few heavy rows', () =>
    expectExact({
      scores: [6, 5, 4, 3, 2, 1],
      labels: [0, 1, 0, 1, 0, 0],
      weights: [1e-6, 2e-6, 3e-6, 1e-6, 1e6, 1e6],
      rate: 1e-12,
    }));
});
