import { describe, expect, test } from 'vitest';
import { evolve, realGenome, Search } from 'wowa-gpu/evolution';
import { placed, placementOf } from '../../bench/test-functions.js';
import { median } from '../../bench/report.js';
import { expectPortable, range, total } from '../support/evolution.js';

const box = (length) => realGenome({ length, min: -5, max: 5 });
const problem = (name, genes, seed) => ({
  genome: box(genes),
  fitness: placed(name, placementOf(genes, seed)),
  direction: 'minimise',
  strategy: 'cma-es',
  seed,
});
const solved = { terminate: ({ best }) => best.fitness < 1e-8 };

// The limits are 1.25 times what pycma 4.0 takes, and twice that for Rastrigin.
test.each([
  ['sphere', 1840],
  ['ellipsoid', 5075],
  ['rosenbrock', 6540],
  ['rastrigin', 166_500],
])('a rotated %s of 10 genes is solved in %i evaluations', async (name, limit) => {
  const counts = [];
  for (const seed of range(5)) {
    const result = await evolve({ ...problem(name, 10, seed), ...solved, evaluations: limit });
    counts.push(result.stopped === 'terminated' ? result.evaluations : Infinity);
  }
  expect(median(counts)).toBeLessThan(limit);
});

test('an optimum on the bounds is hit, and no sample lies outside them', async () => {
  let farthest = 0;
  const { best } = await evolve({
    ...problem('sphere', 6, 1),
    fitness(genes) {
      farthest = Math.max(farthest, ...genes.map(Math.abs));
      return total(genes.map((gene, at) => (gene - (at < 3 ? 9 : 1)) ** 2));
    },
    evaluations: 4000,
  });
  expect(farthest).toBe(5);
  expect(best.fitness).toBeCloseTo(3 * 16, 8);
});

test('a restart grows the population', async () => {
  const steps = [];
  const onGeneration = ({ evaluations }) => steps.push(evaluations - total(steps));
  await evolve({ ...problem('rastrigin', 4, 1), evaluations: 8000, onGeneration });
  expect([...new Set(steps)].slice(0, 3)).toEqual([8, 16, 32]);
});

test('200 genes of unlike scales are learned in the diagonal form', async () => {
  const scales = range(200).map((gene) => 1.05 ** gene);
  const { stopped, search } = await evolve({
    ...problem('sphere', 2, 1),
    ...solved,
    genome: box(200),
    fitness: (genes) => genes.reduce((sum, gene, at) => sum + scales[at] * (gene - 1) ** 2, 0),
    evaluations: 60_000,
  });
  expect(stopped).toBe('terminated');
  expect(search.snapshot().islands[0].memory['run 0'].length).toBeLessThan(2000);
});

test('in as many generations, a larger population gets further', async () => {
  const ends = [];
  for (const population of [16, 256, 4096]) {
    const options = { ...problem('ellipsoid', 8, 1), strategy: 'auto', population };
    ends.push((await evolve({ ...options, generations: 30 })).best.fitness);
  }
  expect(ends[1]).toBeLessThan(ends[0] / 10);
  expect(ends[2]).toBeLessThan(ends[1] / 10);
});

test('patience waits for a run whose best stands still', async () => {
  const { best } = await evolve({
    ...problem('rastrigin', 5, 2),
    population: 600,
    generations: 400,
    patience: 2,
  });
  expect(best.fitness).toBeLessThan(1e-8);
});

test.each([
  'cma-es',
  { type: 'cma-es', portfolio: true },
  { type: 'cma-es', covariance: 'diagonal' },
])('on islands, %j goes on exactly from a snapshot', (strategy) =>
  expectPortable({ ...problem('rosenbrock', 3, 1), strategy }),
);

test('a snapshot is exact across restarts, in a portfolio', async () => {
  const options = { ...problem('rastrigin', 2, 1), strategy: 'auto', population: 400 };
  const { search } = await evolve({ ...options, generations: 120 });
  let resumed = new Search(options);
  for (const _ of range(12)) {
    await resumed.run({ generations: 10 });
    const saved = JSON.parse(JSON.stringify(resumed.snapshot()));
    (resumed = new Search(options)).restore(saved);
  }
  expect(resumed.snapshot()).toEqual(search.snapshot());
});

describe('a budget of evaluations', () => {
  const strategies = ['cma-es', 'adaptive', 'differential', 'generational', 'plus', 'steady-state'];
  test.each(strategies)('is nearly used and never passed, under %s', async (strategy) => {
    for (const more of [{}, { polish: true }, { islands: 2 }]) {
      let calls = 0;
      const { fitness, ...rest } = problem('rastrigin', 3, 1);
      const result = await evolve({
        ...rest,
        ...more,
        fitness: (genes) => (calls++, fitness(genes)),
        strategy,
        population: 20,
        evaluations: 3011,
      });
      expect(result).toMatchObject({ stopped: 'evaluations', evaluations: calls });
      expect(calls).toBeLessThanOrEqual(3011);
      expect(calls).toBeGreaterThan(2600);
    }
  });

  test('yields to `generations`, and must cover the first of them', async () => {
    const options = { ...problem('sphere', 3, 1), population: 50 };
    const result = await evolve({ ...options, evaluations: 1e6, generations: 3 });
    expect(result).toMatchObject({ stopped: 'generations', evaluations: 150 });
    await expect(evolve({ ...options, evaluations: 49 })).rejects.toThrow(/"evaluations".*50/);
  });

  test('is 10,000 where CMA-ES chose its population and no limit is given', async () => {
    const { evaluations, best } = await evolve(problem('ellipsoid', 10, 1));
    expect(evaluations).toBeGreaterThan(9900);
    expect(evaluations).toBeLessThanOrEqual(10_000);
    expect(best.fitness).toBeLessThan(1e-8);
  });
});

test('the polish follows a slanted valley that the genetic algorithm is stuck in', async () => {
  const options = { ...problem('ellipsoid', 4, 1), strategy: undefined };
  const [plain, polished] = [await evolve(options), await evolve({ ...options, polish: true })];
  expect(plain.best.fitness).toBeGreaterThan(0.01);
  expect(polished.best.fitness).toBeLessThan(1e-6);
});
