import { describe, expect, it } from 'vitest';
import { train } from 'wowa-gpu';
import { detectors, planted } from '../../bench/synthetic.js';
import { simplexGenome } from '../../src/evolution/genomes/simplex.js';
import { polish } from '../../src/evolution/polish/polish.js';
import { Population } from '../../src/evolution/engine/population.js';
import { documented } from '../support/reference.js';

describe('the default search', () => {
  it.each([4, 8, 16])('fits weights planted in %i inputs', async (inputs) => {
    const { data, expected } = planted(300, inputs);
    const { fitness } = await train({ data, expected, seed: 1, backend: 'cpu' });
    expect(fitness / Math.sqrt(300)).toBeLessThan(1e-3);
  });

  it.each(['reference', 'cpu', 'gpu'])(
    'finds the best known distance of the documented example on %s',
    async (backend) => {
      const { data, expected, bestDistance } = documented;
      const { fitness } = await train({ data, expected, seed: 1, backend });
      expect(fitness).toBeLessThan(bestDistance + 1e-6);
    },
  );

  it('gives an input that only does harm exactly no weight', async () => {
    const { data, expected } = detectors({ rows: 500, inputs: 4 });
    const harmful = data.map((value, at) => (at % 4 === 2 ? 1 - expected[(at - 2) / 4] : value));
    const { model } = await train({
      data: harmful,
      expected,
      metric: 'distance',
      generations: 30,
      seed: 1,
    });
    expect(model.p[2]).toBe(0);
  });
});

describe('the polish', () => {
  it('follows the generations of the first release, at the same cost', async () => {
    const expected = Array.from({ length: 90 }, (_, row) => Number(row % 3 === 0));
    const data = expected.map((label, row) =>
      [7, 11, 13].map((step) => ((row * step) % 23) / 23 + 0.2 * label),
    );
    const options = { seed: 1, generations: 6, population: 32, backend: 'cpu', threads: 1 };
    expect(await train({ data, expected, ...options, polish: false })).toMatchObject({
      evaluations: 188,
      model: {
        w: [0.2943086326122284, 0.2943086326122284, 0.4113827347755432],
        p: [0.34382694959640503, 0.3280865252017975, 0.3280865252017975],
      },
    });
    expect((await train({ data, expected, ...options })).evaluations).toBe(572);
    // Over these seeds the first release reached 0.8576, with a standard error of 0.0008.
    let total = 0;
    for (let seed = 1; seed <= 30; seed++) {
      total += (await train({ data, expected, ...options, seed })).fitness;
    }
    expect(total / 30).toBeGreaterThan(0.8568);
  });

  const { data, expected } = planted(200, 5);
  const options = { data, expected, generations: 40, seed: 2 };

  it('improves on the last generation, at a cost in proportion to the run', async () => {
    const rough = await train({ ...options, polish: false });
    const polished = await train(options);
    expect(polished.fitness).toBeLessThan(rough.fitness / 100);
    expect(polished.generations).toBe(rough.generations);
    expect(polished.evaluations).toBeGreaterThan(rough.evaluations);
    expect(polished.evaluations).toBeLessThan(2 * rough.evaluations);
  });

  it('is left out after an abort', async () => {
    const controller = new AbortController();
    const onGeneration = ({ generation }) => generation === 5 && controller.abort();
    const aborted = await train({ ...options, signal: controller.signal, onGeneration });
    expect(aborted.model.p).toEqual(
      (await train({ ...options, generations: 5, polish: false })).model.p,
    );
  });

  it('lets the precise judge decide whether a tiny weight goes', async () => {
    const best = new Population(simplexGenome([2]));
    best.add();
    best.genes.set([1e-8, 1]);
    const settings = {
      direction: 'minimise',
      seed: 1,
      population: 2,
      generations: 0,
      tolerance: 0,
    };
    const rounded = ([first]) => [first === 0 ? 1 : 0];
    await polish(best, rounded, settings);
    expect(best.genes[0]).toBeGreaterThan(0);
    await polish(best, rounded, { ...settings, precisely: ([first]) => [first] });
    expect([...best.genesOf(0)]).toEqual([0, 1]);
  });
});

it.each([
  ['auc', 256],
  ['distance', 512],
  [['auc', 'size'], 512],
])('has the documented default population for %j', async (metric, evaluations) => {
  const rows = {
    data: [
      [1, 0],
      [0, 1],
    ],
    expected: [1, 0],
  };
  expect(await train({ ...rows, metric, generations: 1, polish: false })).toMatchObject({
    evaluations,
  });
});
