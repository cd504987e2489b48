import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  bitGenome,
  createBreeder,
  evolve,
  keepFittest,
  realGenome,
  Search,
} from 'wowa-gpu/evolution';
import { expectPortable, range, tags, total } from '../support/evolution.js';

const minimise = { direction: 'minimise', seed: 1 };

test('the feasible rank first, by fitness, and the others by their violation', () => {
  const fitness = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(0, 1, 1e20, Infinity));
  const violation = fc.oneof(fc.constantFrom(0, 0.5), fc.double({ min: 0, noNaN: true }));
  const members = fc.array(fc.tuple(fitness, violation), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(members, (pairs) => {
      const search = new Search({ ...minimise, genome: tags, population: pairs.length });
      search.ask();
      search.tell(
        pairs.map(([value]) => value),
        pairs.map(([, value]) => value),
      );
      const ranked = search.fittest(30);
      ranked.slice(1).forEach((next, at) => {
        expect(next.violation).toBeGreaterThanOrEqual(ranked[at].violation);
        expect(next.violation > 0 || next.fitness >= ranked[at].fitness).toBe(true);
      });
      expect(search.best.violation).toBe(ranked[0].violation);
    }),
    { seed: 1, numRuns: 300 },
  );
});

// The nearest point to the origin with x + y ≥ 9 and y ≤ 4 is (5, 4). Few points are feasible.
const corner = {
  ...minimise,
  genome: realGenome({ length: 2, min: -6, max: 6 }),
  fitness: ([x, y]) => x * x + y * y,
  constraints: ([x, y]) => [9 - x - y, y - 4],
  population: 40,
};

function comma(island) {
  const breed = createBreeder(island);
  return function* () {
    const offspring = breed(3 * island.size);
    yield offspring;
    keepFittest(offspring, island.size);
    island.population.swap(offspring);
  };
}

test.each([
  ...['generational', 'differential', 'plus', 'reinsertion', 'local', comma].map((strategy) => ({
    strategy,
  })),
  { strategy: { type: 'steady-state', deselection: 3, replacementProbability: 0 } },
  { selection: 'roulette', ranking: 'proportional' },
])(
  'the search ends near a constrained optimum, with feasible members, with %j',
  async (options) => {
    const { best, feasible, search } = await evolve({ ...corner, ...options, generations: 60 });
    expect([feasible, best.violation]).toEqual([true, 0]);
    expect(best.fitness).toBeGreaterThanOrEqual(41);
    expect(best.fitness).toBeLessThan(44);
    // A strategy that went by the fitness alone would take its members to the origin.
    expect(search.fittest(10).map(({ violation }) => violation)).toEqual(range(10).fill(0));
  },
);

test('a named roulette fills a knapsack, though a full one would score most', async () => {
  const { best } = await evolve({
    genome: bitGenome(12),
    fitness: (bits) => total(bits.map((bit, at) => bit * at)),
    constraints: async (bits) => total(bits) - 3,
    strategy: 'rouletteUniform',
    generations: 30,
    seed: 1,
  });
  expect(best.fitness).toBe(11 + 10 + 9);
});

test('the violation leads the way where the fitness is NaN, and counts as a gain', async () => {
  const { best } = await evolve({
    ...minimise,
    genome: bitGenome(60),
    fitness: (bits) => (total(bits) < 55 ? NaN : total(bits)),
    constraints: (bits) => 55 - total(bits),
    patience: 8,
  });
  expect([best.fitness, best.violation]).toEqual([55, 0]);
});

describe.each([
  ['one objective', {}],
  ['two', { direction: ['minimise', 'maximise'], fitness: ([x, y]) => [y, x * y] }],
])('with %s', (_, options) => {
  test('the result says when nothing was feasible, and gives the nearest', async () => {
    const constraints = ([x]) => 7 - x;
    const { best, feasible, front } = await evolve({ ...corner, ...options, constraints });
    expect(feasible).toBe(false);
    expect(best.violation).toBeCloseTo(1, 2);
    expect(new Set(front.map(({ violation }) => violation))).toEqual(new Set([best.violation]));
  });

  test('a search works with islands, snapshots and files', () =>
    expectPortable({ ...corner, ...options }));
});

test.each([undefined, [0.8, null]])(
  "the front of Deb's CONSTR is feasible, with the goals %j",
  async (goals) => {
    const { front } = await evolve({
      genome: realGenome({ min: [0.1, 0], max: [1, 5] }),
      direction: ['minimise', 'minimise'],
      fitness: ([x, y]) => [x, (1 + y) / x],
      constraints: ([x, y]) => [6 - y - 9 * x, 1 + y - 9 * x],
      goals,
      seed: 1,
    });
    const gaps = front.map(({ fitness: [x, f] }) => f - Math.max(1, 7 - 9 * x) / x);
    expect(Math.min(...gaps)).toBeGreaterThan(-1e-9);
    expect(total(gaps) / gaps.length).toBeLessThan(0.05);
    expect(front.at(-1).fitness[0] - front[0].fitness[0]).toBeGreaterThan(goals ? 0.1 : 0.55);
  },
);

test('ask and tell give the same run, with the option or with the values', async () => {
  const { search } = await evolve({ ...corner, generations: 4 });
  for (const given of [false, true]) {
    const driven = new Search({ ...corner, constraints: given ? undefined : corner.constraints });
    range(4).forEach(() => {
      const asked = driven.ask();
      driven.tell(asked.map(corner.fitness), given ? asked.map(corner.constraints) : undefined);
    });
    expect([driven.snapshot(), driven.best]).toEqual([search.snapshot(), search.best]);
  }
});

test.each([
  [() => true, 'met at 0 and below, not true'],
  [() => [1, undefined], 'not undefined'],
])('a constraint that is no number is an error (%#)', async (constraints, message) => {
  await expect(evolve({ ...corner, constraints })).rejects.toThrow(message);
});
