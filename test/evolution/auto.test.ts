import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bitGenome,
  evolve,
  integerGenome,
  listGenome,
  permutationGenome,
  realGenome,
  Search,
  variableLength,
} from 'wowa-gpu/evolution';
import { movesOf } from '../../src/evolution/adaptive/moves.js';
import { randomStream } from '../../src/support/random.js';
import { expectPortable, range, total } from '../support/evolution.js';

const auto = { strategy: 'auto', direction: 'minimise', evaluations: 100_000 };
const untilZero = { ...auto, terminate: ({ best }) => best.fitness === 0 };
const seeds = [1, 2, 3];

test.each(seeds)('a tour of a 7 × 8 grid is within 3%% of the best, with seed %i', async (seed) => {
  const step = (a, b) => Math.hypot((a % 8) - (b % 8), (a >> 3) - (b >> 3));
  const fitness = (tour) => tour.reduce((sum, city, at) => sum + step(city, tour.at(at - 1)), 0);
  const terminate = ({ best }) => best.fitness < 1.03 * 56;
  const { stopped } = await evolve({
    ...auto,
    genome: permutationGenome(56),
    fitness,
    terminate,
    seed,
  });
  expect(stopped).toBe('terminated');
});

test.each(seeds)('50 queens are placed, with seed %i', async (seed) => {
  const lines = (rows, slope) => new Set(rows.map((row, column) => row + slope * column)).size;
  const fitness = (rows) => 100 - lines(rows, 1) - lines(rows, -1);
  const { best } = await evolve({ ...untilZero, genome: permutationGenome(50), fitness, seed });
  expect(best.fitness).toBe(0);
});

test.each(seeds)('g06 is solved, with seed %i', async (seed) => {
  const { best } = await evolve({
    ...auto,
    genome: realGenome({ min: [13, 0], max: [100, 100] }),
    fitness: ([x, y]) => (x - 10) ** 3 + (y - 20) ** 3,
    constraints: ([x, y]) => [
      100 - (x - 5) ** 2 - (y - 5) ** 2,
      (x - 6) ** 2 + (y - 5) ** 2 - 82.81,
    ],
    evaluations: 8000,
    seed,
  });
  expect(best.violation).toBe(0);
  expect(best.fitness).toBeCloseTo(-6961.81388, 3);
});

const runningErrors = (genes) => {
  let error = 0;
  return total(genes.map((gene, at) => (error += gene - 77 * at) ** 2));
};
test.each([
  ['bits', bitGenome(200), total],
  ['integers that act together', integerGenome({ length: 10, min: 0, max: 1000 }), runningErrors],
  [
    'choices',
    listGenome(range(9).map(() => ['a', 'b', 'c'])),
    (all) => total(all.map((it) => it !== 'b')),
  ],
  ['a varying length', variableLength(bitGenome(20)), (bits) => 20 - total(bits)],
  ['three items', permutationGenome(3), ([a, b]) => 5 - 2 * a - b],
  ['one gene', integerGenome({ length: 1, min: 0, max: 999 }), ([gene]) => Math.abs(gene - 321)],
])('%s reach their optimum', async (_, genome, fitness) => {
  expect((await evolve({ ...untilZero, genome, fitness, seed: 1 })).best.fitness).toBe(0);
});

test('several objectives get a front', async () => {
  const { front } = await evolve({
    ...auto,
    genome: integerGenome({ length: 1, min: -9, max: 9 }),
    fitness: ([x]) => [x * x, (x - 3) ** 2],
    direction: ['minimise', 'minimise'],
    evaluations: 500,
    seed: 1,
  });
  expect(front.map(({ genes }) => genes[0])).toEqual([0, 1, 2, 3]);
});

test('every move leaves a legal child, and its neighbours alone', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 14 }),
      fc.boolean(),
      fc.nat(),
      (length, ordered, seed) => {
        const max = range(length).map((gene) => gene % 5);
        const genome = ordered ? permutationGenome(length) : integerGenome({ min: 0, max });
        const random = randomStream(seed);
        const { alone, borrowing } = movesOf(genome);
        for (const move of [...alone, ...borrowing]) {
          const genes = genome.allocate(4);
          for (const at of range(4)) genome.randomize(genes, at * length, random);
          const outside = () => [genes.slice(0, length), genes.slice(3 * length)];
          const before = outside();
          move(genes, length, random);
          const child = [...genes.subarray(length, 2 * length)];
          const misplaced = ordered
            ? child.toSorted((a, b) => a - b).filter((item, at) => item !== at)
            : child.filter((gene, at) => gene < 0 || gene > max[at]);
          expect(misplaced).toEqual([]);
          expect(outside()).toEqual(before);
        }
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('adaptive goes on exactly from a snapshot, across restarts and with constraints', async () => {
  const problem = {
    genome: permutationGenome(7),
    fitness: (order) => total(order.map((item, at) => Math.sin(item * at))),
    constraints: (order) => order[0] - 3,
    strategy: 'adaptive',
    seed: 1,
  };
  await expectPortable(problem);
  const options = { ...problem, population: 12 };
  const { search } = await evolve({ ...options, generations: 90 });
  let resumed = new Search(options);
  for (const _ of range(30)) {
    await resumed.run({ generations: 3 });
    const saved = JSON.parse(JSON.stringify(resumed.snapshot()));
    (resumed = new Search(options)).restore(saved);
  }
  expect(search.snapshot().islands[0].memory.shelfCosts.length).toBeGreaterThan(1);
  expect(resumed.snapshot()).toEqual(search.snapshot());
});
