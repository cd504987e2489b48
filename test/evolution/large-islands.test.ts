// From 2^17 members on, parents and donors are drawn in runs.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { train } from 'wowa-gpu';
import { evolve, realGenome, tournament } from 'wowa-gpu/evolution';
import { lowestInOrder } from '../../src/evolution/selection/best.js';
import { randomStream } from '../../src/support/random.js';
import { breederOf, expectDistribution, islandOf, range, tagsOf } from '../support/evolution.js';

const LARGE = 2 ** 17;

test('the leaders are those of a stable sort, however many keys are equal', () => {
  const shapes = fc.constantFrom(
    (draw) => draw,
    (draw) => Math.floor(3 * draw),
    (draw) => (draw < 0.9 ? Infinity : draw),
    // Low keys only where the sample looks, so that it brackets the wrong ones.
    (draw, index, sampled) => (sampled.has(index) ? draw - 1 : draw),
  );
  fc.assert(
    fc.property(shapes, fc.integer({ min: 1, max: 9000 }), fc.nat(), (shape, size, seed) => {
      const random = randomStream(seed);
      const looks = range(4096).map((draw) => Math.floor(((draw * 0.618033988749895) % 1) * size));
      const sampled = new Set(looks);
      const keys = Float64Array.from(range(size), (index) => shape(random(), index, sampled));
      const count = Math.ceil(random() * size);
      const best = range(size).sort((a, b) => keys[a] - keys[b] || a - b);
      expect(lowestInOrder(keys, size, count).join()).toBe(
        Uint32Array.from(best.slice(0, count)).sort().join(),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a tournament has the usual odds, and mates are independent', () => {
  const random = randomStream(1, 'costs');
  const costs = range(LARGE).map(() => Math.floor(3 * random()));
  const parents = tagsOf(breederOf(islandOf(costs), tournament(2)).breed(20_000));
  const odds = [5, 3, 1];
  const pairs = range(10_000).map((pair) => parents.slice(2 * pair, 2 * pair + 2));
  expectDistribution(
    pairs.map(([one, other]) => 3 * costs[one] + costs[other]),
    odds.flatMap((one) => odds.map((other) => one * other)),
  );
  expect(pairs.filter(([one, other]) => Math.abs(one - other) <= 2).length).toBeLessThan(200);
});

test('differential evolution gains as much as with independent draws', async () => {
  const meanAfter = async (population) => {
    let last;
    await evolve({
      genome: realGenome({ length: 2, min: -1, max: 3 }),
      batchFitness: (genes) =>
        new Float64Array(genes.length / 2).map(
          (_, at) => genes[2 * at] ** 2 + genes[2 * at + 1] ** 2,
        ),
      direction: 'minimise',
      strategy: 'differential',
      start: 'quasi-random',
      onGeneration: ({ mean }) => (last = mean),
      population,
      generations: 4,
      seed: 1,
    });
    return last;
  };
  expect((await meanAfter(LARGE)) / (await meanAfter(LARGE - 1))).toBeCloseTo(1, 1);
});

test("a seed's result does not depend on the number of threads", async () => {
  const random = randomStream(1, 'rows');
  const data = range(20).map(() => [random(), random()]);
  const options = { data, expected: data.map(([x, y]) => x * y), metric: 'distance', seed: 1 };
  const search = { population: LARGE, generations: 2, polish: false, keepPopulation: true };
  const [one, two] = await Promise.all(
    [1, 2].map(async (threads) => {
      const { population } = await train({ ...options, ...search, backend: 'cpu', threads });
      return Buffer.from(population.islands[0].genes.buffer);
    }),
  );
  expect(one.equals(two)).toBe(true);
});
