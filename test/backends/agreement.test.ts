import { describe, expect, it } from 'vitest';
import { createEvaluator, InputError, wowa } from 'wowa-gpu';
import { detectors, planted, randomGenomes } from '../../bench/synthetic.js';
import { everyMetric } from '../../src/metrics/metric.js';
import {
  awkwardGenomes,
  expectAgreement,
  expectClose,
  METRICS,
  scoreOn,
} from '../support/backends.js';
import { documented, referenceScores } from '../support/reference.js';

/** A shader takes long to compile, so the gpu gets the other metrics in tables.test.ts alone. */
const USUAL = everyMetric().flatMap(({ name, usual }) => (usual ? name : []));

describe.each(['reference', 'cpu', 'gpu'])('the %s backend', (backend) => {
  const metrics = backend === 'cpu' ? METRICS : USUAL;
  const open = (options) => createEvaluator({ ...options, backend });
  const expectAgrees = (options, genomes) => expectAgreement(open(options), options, genomes);

  it('gives the documented distance, and says where it ran', async () => {
    const { data, expected, w, p, distance } = documented;
    const options = { data, expected, metric: 'distance' };
    const evaluator = await open(options);
    expect(evaluator.backend).toBe(backend);
    expect(evaluator.adapter === null).toBe(backend !== 'gpu');
    expectClose(options, await evaluator.evaluate(Float32Array.from([...w, ...p])), [distance]);
    evaluator.dispose();
  });

  it('counts a tie as half a pair, and as one threshold', async () => {
    const tied = { data: [[0.5], [0.9], [0.5]], expected: [0, 1, 1] };
    const genome = Float32Array.of(1, 1);
    expect(await scoreOn(backend, { ...tied, metric: 'auc' }, genome)).toEqual(
      Float64Array.of(0.75),
    );
    const [precision] = await scoreOn(backend, { ...tied, metric: 'average-precision' }, genome);
    expect(precision).toBeCloseTo(5 / 6, 6);
  });

  it('allows a false-alarm rate that is met exactly, although 0.29 · 100 is under 29', async () => {
    // Of 100 negatives, 29 are above the first positive, and 30 above the second.
    const data = Float64Array.from({ length: 102 }, (_, row) => -row);
    const expected = data.map((_, row) => Number(row === 29 || row === 31));
    const options = { data, expected, metric: 'recall@0.29' };
    expect([...(await scoreOn(backend, options, Float32Array.of(1, 1)))]).toEqual([0.5]);
  });

  const shapes = new Set(referenceScores.map((line) => `${line.interpolation} ${line.w.length}`));
  it.each([...shapes])('holds the reference scores of %s inputs', async (shape) => {
    const lines = referenceScores.filter(
      (line) => `${line.interpolation} ${line.w.length}` === shape,
    );
    const [{ interpolation }] = lines;
    const data = lines.map(({ values }) => values);
    const expected = lines.map(({ score }) => score);
    const options = { data, expected, interpolation, metric: 'distance' };
    const truths = lines.map(({ w, p }) =>
      Math.hypot(...data.map((row, at) => wowa(w, p, row, { interpolation }) - expected[at])),
    );
    const genomes = Float32Array.from(lines.flatMap(({ w, p }) => [...w, ...p]));
    expectClose(options, await scoreOn(backend, options, genomes), truths);
  });

  it('normalises each half, whatever its scale', async () => {
    const options = { ...detectors({ rows: 300, inputs: 3 }), metric: 'distance' };
    const scaled = [1, 1e38, 1e-30, 2 ** -140].flatMap((scale) => [
      scale,
      2 * scale,
      3 * scale,
      3,
      0,
      1,
    ]);
    const [truth] = await scoreOn('reference', options, Float32Array.of(1, 2, 3, 3e30, 0, 1e30));
    expectClose(options, await scoreOn(backend, options, Float32Array.from(scaled)), [
      truth,
      truth,
      truth,
      truth,
    ]);
  });

  it('refuses genomes that it cannot score, and goes on afterwards', async () => {
    const evaluator = await open({
      data: [
        [1, 0],
        [0, 1],
      ],
      expected: [1, 1],
      metric: 'distance',
    });
    for (const [genes, message] of [
      [[1, 1, 1], '3 genes are not a whole number of genomes of 4'],
      [[1, 1, 1, 1, 1, -1, 1, 1], 'Genome 1: w[1] is -1'],
      [[1, 1, NaN, 1], 'Genome 0: p[0] is NaN'],
      [[1, 1, 1, Infinity], 'Genome 0: p[1] is Infinity'],
      [[1, 1, 0, -0], 'Genome 0: p is all zeros'],
    ]) {
      const refusal = evaluator.evaluate(Float32Array.from(genes));
      await expect(refusal).rejects.toThrow(InputError);
      await expect(refusal).rejects.toThrow(message);
    }
    await expect(evaluator.evaluate([1, 1, 1, 1])).rejects.toThrow('Float32Array');
    expect(await evaluator.evaluate(new Float32Array())).toHaveLength(0);
    expect((await evaluator.evaluate(Float32Array.of(1, 1, 1, -0)))[0]).toBeCloseTo(1, 5);
    evaluator.dispose();
    await expect(evaluator.evaluate(Float32Array.of(1, 1, 1, 1))).rejects.toThrow('disposed');
  });

  it.each(metrics)('gives a %s that does not depend on the batch', async (metric) => {
    const evaluator = await open({ ...detectors({ rows: 700, inputs: 4, steps: 20 }), metric });
    const genomes = awkwardGenomes(150, 4);
    const cuts = [0, 1, 8, 43, 150];
    const [whole, ...parts] = await Promise.all([
      evaluator.evaluate(genomes),
      ...cuts
        .slice(1)
        .map((end, at) => evaluator.evaluate(genomes.subarray(8 * cuts[at], 8 * end))),
    ]);
    evaluator.dispose();
    expect(parts.flatMap((part) => [...part])).toEqual([...whole]);
  });

  it('lets a signal or a message through during a long call', async () => {
    // Starting a thread would let it through anyway.
    const sample = detectors({ rows: 20_000, inputs: 5 });
    const evaluator = await open({ ...sample, metric: 'auc', threads: 1 });
    const order = [];
    const scoring = evaluator.evaluate(randomGenomes(backend === 'cpu' ? 1024 : 32, 5));
    setImmediate(() => order.push('message'));
    await scoring;
    evaluator.dispose();
    expect(order).toEqual(['message']);
  });

  if (backend === 'reference') return;

  describe.each(metrics)('agrees with f64 on %s', (metric) => {
    const tiny = metric === 'distance';

    it.each(USUAL.includes(metric) ? [1, 2, 5, 16, 17, 64] : [1, 5])('for %i inputs', (inputs) =>
      expectAgrees(
        { ...detectors({ rows: 900, inputs, silent: 0.2 }), metric },
        randomGenomes(37, inputs),
      ),
    );

    it('for a rare class, coarse scores and zero weights', () => {
      const sample = detectors({ rows: 3000, inputs: 5, positives: 0.02, silent: 0.5, steps: 97 });
      const genomes = awkwardGenomes(200, 5, { tiny });
      // Equal weights make sums that are equal only in exact arithmetic, which f32 cannot tell.
      const uneven = tiny ? genomes : genomes.map((gene, at) => gene * (1 + 0.3 * Math.sin(at)));
      return expectAgrees({ ...sample, metric }, uneven);
    });

    it('for rare negatives, far from zero', () => {
      const { data, expected } = detectors({ rows: 2000, inputs: 3, positives: 0.97 });
      const shift = (value) => 1e9 + 50 * value;
      return expectAgrees(
        { data: data.map(shift), expected: expected.map(shift), metric },
        randomGenomes(20, 3),
      );
    });

    it('for scores with a long tail, which crowd into one bucket', () => {
      const { data, expected } = detectors({ rows: 4000, inputs: 3 });
      const stretched = data.map((value, at) => (at % 3001 === 3 ? 1000 * at : 0) + value - 0.4);
      return expectAgrees({ data: stretched, expected, metric }, randomGenomes(20, 3));
    });
  });

  it.each(metrics.filter((metric) => metric !== 'distance'))(
    'keeps the ties that zero weights make, in %s',
    async (metric) => {
      for (const inputs of [6, 20]) {
        const options = { ...detectors({ rows: 1500, inputs, steps: 3 }), metric };
        const genomes = randomGenomes(30, inputs).map((gene, at) =>
          at % (2 * inputs) > inputs + 1 ? 0 : gene,
        );
        await expectAgrees(options, genomes);
      }
    },
  );

  it.each([4, 16, 64, 256])('finds an exact fit of %i inputs exact', async (inputs) => {
    const { genome, ...sample } = planted(600, inputs);
    const options = { ...sample, metric: 'distance' };
    expectClose(options, await scoreOn(backend, options, genome), [0]);
  });

  it.each([8, 16, 64])(
    'stays exact where Q is steepest, on %i inputs of 0 or 1',
    async (inputs) => {
      const { data } = detectors({ rows: 600, inputs, steps: 1 });
      const genome = randomGenomes(1, inputs).fill(0, 0, inputs);
      genome[inputs / 2] = 1;
      const row = (at) => data.subarray(at * inputs, (at + 1) * inputs);
      const expected = Array.from({ length: 600 }, (_, at) =>
        wowa(genome.subarray(0, inputs), genome.subarray(inputs), row(at)),
      );
      const options = { data, expected, metric: 'distance' };
      expectClose(options, await scoreOn(backend, options, genome), [0]);
    },
  );
});
