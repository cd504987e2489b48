import { describe, expect, it } from 'vitest';
import { createEvaluator } from 'wowa-gpu';
import { detectors, randomGenomes } from '../../bench/synthetic.js';
import { everyMetric, measureAll } from '../../src/metrics/metric.js';
import { below, randomStream } from '../../src/support/random.js';
import { expectAgreement, expectAgreementOnManyRows, scoreOn } from '../support/backends.js';

const RANKINGS = everyMetric().flatMap(({ name, ordinal }) => (ordinal ? name : []));

describe.each(['cpu', 'gpu'])('the %s backend', (backend) => {
  describe.each(['distance', 'auc'])('on %s', (metric) => {
    it('scores 70,000 individuals on 2 rows', () => {
      const options = {
        data: [
          [0.1, 0.9, 0.4],
          [0.8, 0.2, 0.5],
        ],
        expected: [0, 1],
        metric,
      };
      return expectAgreement(
        createEvaluator({ ...options, backend }),
        options,
        randomGenomes(70_000, 3),
      );
    });

    it('scores 48 individuals on 200,000 balanced rows', () =>
      expectAgreementOnManyRows(backend, metric, 48));
  });

  it('counts more pairs than 32 bits hold, exactly', async () => {
    const { data, expected } = detectors({ rows: 400_000, inputs: 1, steps: 1000 });
    const options = { data, expected, metric: 'auc' };
    const genome = Float32Array.of(1, 1);
    expect(await scoreOn(backend, options, genome)).toEqual(
      await scoreOn('reference', options, genome),
    );
  });

  // Whole numbers are exact in f32, so a single misplaced row shows.
  it.each([
    ['overlap', (step) => step],
    ['leave gaps', (step, label) => (label ? (step & ~0x7fff) * 2 + (step & 0x7fff) : 3 * step)],
    ['are crowded by an outlier', (step, _, row) => (row === 1 ? 2 ** 23 : step)],
  ])('ranks two large classes that %s, with ties', async (name, valueOf) => {
    const random = randomStream(1, name);
    const expected = Float64Array.from({ length: 240_000 }, (_, row) => row % 2);
    const data = expected.map((label, row) => valueOf(below(2 ** 17, random), label, row));
    const truths = measureAll(data, { expected }, everyMetric());
    for (const metric of backend === 'cpu' ? RANKINGS : ['auc', 'average-precision']) {
      const options = { data, expected, metric };
      const truth = truths[metric];
      const [found] = await scoreOn(backend, options, Float32Array.of(1, 1));
      // The gpu backend sums precisions in f32.
      const rounds = backend === 'gpu' && metric !== 'auc';
      expect(found).toBeCloseTo(truth, rounds ? 5 : 12);
    }
  });
});

// Positives are just over a sixth of all rows, and just under it in the band that holds nearly all.
it('has room on cpu for a band that takes more buckets than all the rows would', async () => {
  const random = randomStream(1, 'band');
  const expected = Float64Array.from({ length: 480_000 }, (_, row) => Number(row < 80_500));
  const data = expected.map((_, row) => (row < 1000 ? 2 ** 40 + row * 2 ** 20 : random()));
  const { auc } = measureAll(data, { expected });
  const found = await scoreOn(
    'cpu',
    { data, expected, metric: 'auc' },
    Float32Array.of(1, 1, 1, 1),
  );
  for (const each of found) expect(each).toBeCloseTo(auc, 6);
});
