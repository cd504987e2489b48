import { afterEach, expect, test, vi } from 'vitest';
import { openBulkDraws } from '../../src/evolution/cma/bulk-draws.js';
import { ratesFor } from '../../src/evolution/cma/rates.js';
import { randomStream, shuffle } from '../../src/support/random.js';
import { expectDistribution, range, total } from '../support/evolution.js';

afterEach(() => vi.unstubAllGlobals());

function samplesOf(draws, size, factor = new Float64Array()) {
  const samples = [];
  draws.make(randomStream(1), factor, (offsets, count, stride) => {
    for (const at of range(count))
      samples.push(range(size).map((gene) => offsets[gene * stride + at]));
  });
  return samples;
}

test('bulk draws are standard normal, into the tails, and independent', () => {
  const samples = samplesOf(openBulkDraws(3, 100_001), 3);
  expect(samples).toHaveLength(100_001);
  // The normal distribution's shares between 0, 0.5, 1, 2 and 3 deviations, and beyond.
  const shares = [0.191462, 0.149882, 0.135905, 0.0214, 0.00135];
  const binOf = (x) => 5 * (x < 0) + [0.5, 1, 2, 3].filter((edge) => Math.abs(x) > edge).length;
  expectDistribution(samples.flat().map(binOf), [...shares, ...shares]);
  const cell = (x) => 2 * (x < 0) + (Math.abs(x) > 0.67449);
  for (const [gene, later] of [
    [1, 0],
    [0, 1],
    [0, 4],
    [0, 64],
  ]) {
    const pairs = range(samples.length - later).map(
      (at) => 4 * cell(samples[at][0]) + cell(samples[at + later][gene]),
    );
    expectDistribution(pairs, range(16).fill(1));
  }
});

test.each([1, 5, 9])('bulk draws of %i genes give the sums that their definition does', (size) => {
  const count = 333;
  const draws = openBulkDraws(size, count);
  const z = samplesOf(draws, size);
  const cells = range(size).flatMap((row) => range(row + 1).map((column) => [row, column]));
  const factor = Float64Array.from(cells, ([row, column]) => Math.cos(3 * row + column));
  const close = (values) => values.map((value) => expect.closeTo(value, 4));
  const times = (draw) =>
    range(size).map((gene) =>
      total(cells.map(([row, column], at) => (row === gene) * factor[at] * draw[column])),
    );
  expect(samplesOf(draws, size, factor)).toEqual(z.map((draw) => close(times(draw))));

  z[0] = range(size).fill(0.5);
  draws.replaceFirst(Float64Array.from(z[0]));
  const ranked = Uint32Array.from(range(count));
  shuffle(ranked, randomStream(2));
  const rates = ratesFor(size, count);
  const length = (draw) => total(draw.map((it) => it * it)) / size;
  const sum = (active, term) =>
    total(
      Array.from(rates.weights, (weight, rank) => {
        const draw = z[ranked[rank]];
        return (weight > 0 ? weight : (weight * active) / length(draw)) * term(draw);
      }),
    );
  const { shift, squares, outer, radial } = draws.select(ranked, rates, factor.length);
  expect([...shift]).toEqual(close(range(size).map((gene) => sum(0, (it) => it[gene]))));
  expect([...squares]).toEqual(
    close(range(size).map((gene) => sum(rates.scales.active, (it) => it[gene] ** 2))),
  );
  expect([...outer]).toEqual(
    close(cells.map(([a, b]) => sum(rates.correlations.active, (it) => it[a] * it[b]))),
  );
  expect(radial).toBeCloseTo(
    total(rates.weights.map((it, rank) => it * length(z[ranked[rank]]))),
    4,
  );
});

test('CMA-ES does without WebAssembly where that is forbidden', async () => {
  vi.resetModules();
  vi.stubGlobal('WebAssembly', undefined);
  const { evolve, realGenome } = await import('wowa-gpu/evolution');
  const genome = realGenome({ length: 3, min: -5, max: 5 });
  const fitness = (genes) => -Math.hypot(...genes);
  const options = {
    genome,
    fitness,
    strategy: 'cma-es',
    population: 300,
    generations: 30,
    seed: 1,
  };
  expect((await evolve(options)).best.fitness).toBeGreaterThan(-1e-6);
});
