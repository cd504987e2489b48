import { describe, expect, test } from 'vitest';
import { bitGenome, evolve, mutate, Search } from 'wowa-gpu/evolution';
import { migrate } from '../../src/evolution/engine/migration.js';
import { paretoOrder } from '../../src/evolution/ranking/order.js';
import { local, reinsertLocally } from '../../src/evolution/strategies/local.js';
import {
  Demes,
  gridSides,
  neighbourOffsets,
} from '../../src/evolution/strategies/neighbourhood.js';
import { offspringCount, reinsert } from '../../src/evolution/strategies/reinsertion.js';
import { randomStream } from '../../src/support/random.js';
import {
  breedingOf,
  expectDistribution,
  islandOf,
  range,
  scripted,
  tags,
  tagsOf,
  total,
} from '../support/evolution.js';

const ascending = (values) => values.toSorted((a, b) => a - b);
/** Scored individuals tagged from `first` on. */
const brood = (costs, first = 100) =>
  islandOf(costs, { members: costs.map((_, index) => [first + index]) }).population;

describe('regional reinsertion', () => {
  test.each([
    [20, 0.9, 18],
    [100, 0.29, 29],
    [10, 0.01, 2],
    [10, 1.5, 15],
    [1, 0.9, 1],
  ])('%d members at gap %d have %d offspring', (size, gap, count) => {
    expect(offspringCount(size, gap)).toBe(count);
  });

  function after(options, seed) {
    const island = islandOf(range(6), { seed });
    reinsert(island, brood([53, 50, 52, 51]), paretoOrder(), options);
    return tagsOf(island.population);
  }

  test.each([
    [1, [0, 1, 100, 101, 102, 103]],
    [0.42, [0, 1, 2, 101, 102, 103]],
    [0.01, [0, 1, 2, 3, 4, 101]],
    [0, [0, 1, 2, 3, 4, 5]],
  ])(
    'at rate %d the best offspring replace the worst members, even when worse',
    (rate, expected) => {
      expect(ascending(after({ rate }))).toEqual(expected);
    },
  );

  test('random reinsertion overwrites distinct members evenly', () => {
    const places = range(1500).map((seed) =>
      after({ rate: 0.5, replace: 'random' }, seed).flatMap((tag, at) => (tag >= 100 ? at : [])),
    );
    expect(new Set(places.map(({ length }) => length))).toEqual(new Set([3]));
    expectDistribution(places.flat(), [1, 1, 1, 1, 1, 1]);
  });
});

describe('the local model', () => {
  test.each([
    [1, [1]],
    [98, [98]],
    [99, [10, 10]],
    [998, [32, 32]],
    [999, [10, 10, 10]],
    [1000, [10, 10, 10]],
    [9998, [22, 22, 22]],
    [1e6, [10, 10, 10, 10, 10, 10]],
  ])('%d members sit on the sides %j', (size, sides) => expect(gridSides(size, {})).toEqual(sides));

  test.each([
    ['cross', [4, 8, 12], [2, 4, 6]],
    ['star', [8, 24, 48], [3, 8, 15]],
    ['inclined-star', [12, 40, 84], [5, 14, 27]],
    ['radius', [4, 12, 28], [2, 5, 10]],
    ['count', [1, 2, 3], [1, 2, 3]],
  ])('%s has the neighbours of the table', (topology, whole, halved) => {
    const counts = (dimensions, half) =>
      [1, 2, 3].map(
        (distance) => neighbourOffsets(dimensions, { topology, distance, half }).length,
      );
    expect([counts(2, false), counts(2, true)]).toEqual([whole, halved]);
    expect([counts(1, false), counts(1, true)]).toEqual([
      topology === 'count' ? [1, 2, 3] : [2, 4, 6],
      [1, 2, 3],
    ]);
  });

  test('the nearest neighbours break ties lexicographically', () => {
    expect(neighbourOffsets(2, { topology: 'count', distance: 5 })).toEqual([
      [-1, 0],
      [0, -1],
      [0, 1],
      [1, 0],
      [-1, -1],
    ]);
  });

  test('the grid wraps as a helix, and a small one holds nobody twice', () => {
    const cross = neighbourOffsets(2, {});
    const around = (size, sides, centre) =>
      ascending(Array.from(new Demes(size, sides, cross, true).around(centre)));
    expect(around(20, [4, 5], 3)).toEqual([2, 3, 4, 7, 19]);
    expect(around(2, [2, 1], 0)).toEqual([0, 1]);
  });

  test('on the sides 2 and 20, each cell has its partner and its two neighbours on the rail', () => {
    const ladder = new Demes(40, [2, 20], neighbourOffsets(2, {}), true);
    for (const cell of range(40)) {
      const expected = [cell, cell ^ 1, (cell + 2) % 40, (cell + 38) % 40];
      expect(ascending(Array.from(ladder.around(cell)))).toEqual(ascending(expected));
    }
  });

  test('each centre mates with its fittest neighbour, and an odd one stays unpaired', () => {
    const costs = [5, 1, 7, 3, 9, 0, 8, 2, 6, 4];
    const island = islandOf(costs);
    const steps = local(
      breedingOf('selection'),
      new Demes(10, [10], [[1], [-1]], false),
      {},
    )(island)();
    const parents = tagsOf(steps.next().value);
    expect(parents).toHaveLength(9);
    for (const pair of [0, 2, 4, 6]) {
      const neighbours = [1, 9].map((shift) => (parents[pair] + shift) % 10);
      expect(costs[parents[pair + 1]]).toBe(
        Math.min(...neighbours.map((neighbour) => costs[neighbour])),
      );
    }
  });

  // Member 2 is the centre and 1 its mate. Of their deme, 0 to 4, the weakest are 4 and then 0.
  const costs = [7, 1, 3, 5, 8, 99];
  function placed(accept, replace, offspringCosts, { parents = [2, 1], seed = 1 } = {}) {
    const island = islandOf(costs, { seed });
    const keys = Float64Array.of(...costs, ...offspringCosts);
    reinsertLocally(island, brood(offspringCosts), {
      parents,
      demes: { around: () => [2, 3, 4, 0, 1] },
      keys,
      accept,
      replace,
    });
    return offspringCosts.map((_, child) => tagsOf(island.population).indexOf(100 + child));
  }

  test.each([
    [1, 'all', 'weakest', [50, 50], [4, 0]],
    [2, 'beats-weakest', 'weakest', [7.5, 6.5], [4, 0]],
    [2, 'beats-weakest', 'weakest', [7.5, 7.5], [4, -1]],
    [2, 'beats-weakest', 'weakest', [8, 7.5], [-1, 4]],
    [3, 'beats-weakest', 'parents', [7.5, 7.5], [2, 1]],
    [3, 'beats-weakest', 'parents', [8, 7.5], [-1, 2]],
    [5, 'beats-parent', 'own-parent', [2, 2], [2, -1]],
    [5, 'beats-parent', 'own-parent', [3, 0], [-1, 1]],
    [6, 'all', 'own-parent', [50, 50], [2, 1]],
  ])(
    'method %d (%s, %s) puts offspring of costs %j at %j',
    (_, accept, replace, offspringCosts, places) => {
      expect(placed(accept, replace, offspringCosts)).toEqual(places);
    },
  );

  test.each([
    [0, 'all', 50],
    [4, 'beats-weakest', 2],
  ])('method %d takes two distinct random members of the deme', (_, accept, cost) => {
    const places = range(1500).flatMap((seed) => placed(accept, 'random', [cost, cost], { seed }));
    expectDistribution(places, [1, 1, 1, 1, 1, 0]);
  });

  test('each pair meets the members as the pairs before it left them', () => {
    expect(placed('beats-parent', 'own-parent', [0, 50, 2, 50], { parents: [2, 1, 2, 1] })).toEqual(
      [2, -1, -1, -1],
    );
  });

  test.each([
    ['all', 50, 3],
    ['beats-weakest', 5, -1],
    ['beats-weakest', 4, 3],
  ])('accepting %s, an unpaired offspring of cost %d goes to %d', (accept, cost, place) => {
    expect(placed(accept, 'weakest', [50, 50, cost], { parents: [2, 1, 3, 3] })[2]).toBe(place);
  });

  test('however few the offspring, they stay in their neighbourhood', () => {
    const island = islandOf([0, 1, 2, 3, 4, 90, 91, 6, 7, 8]);
    const breeding = breedingOf(scripted([0]), { pressure: 8 });
    const steps = local(breeding, new Demes(10, [10], [[1]], false), { gap: 0.2 })(island)();
    expect([...steps]).toHaveLength(1);
    expect(tagsOf(island.population)).toEqual([0, 0, 2, 3, 4, 5, 6, 7, 8, 9]);
  });
});

describe('migration', () => {
  /** Each island's newcomers. A tag is 100 times the home island, plus the place there. */
  function arrivals(sizes, settings, seed = 1) {
    const populations = sizes.map((size, home) =>
      brood(
        range(size).map((place) => 100 * home + place),
        100 * home,
      ),
    );
    migrate(
      populations,
      { rate: 0.2, emigrants: 'best', ...settings },
      paretoOrder(),
      randomStream(seed),
    );
    expect(populations.map(({ size }) => size)).toEqual(sizes);
    return populations.map((population, home) => {
      expect(Array.from(population.costs.subarray(0, population.size))).toEqual(tagsOf(population));
      return ascending(tagsOf(population).filter((tag) => Math.floor(tag / 100) !== home));
    });
  }

  test('sizes 10 and 50 in a ring at rate 0.2 each receive 2, with their fitness', () => {
    const [small, large] = arrivals([10, 50], { topology: 'ring' });
    expect(large).toEqual([0, 1]);
    expect(new Set(small).size).toBe(2);
    expect(Math.max(...small)).toBeLessThan(110);
  });

  test.each([
    ['ring', [0, 0, 0, 1]],
    ['neighbourhood', [0, 1, 0, 1]],
    ['net', [0, 1, 1, 1]],
  ])('in a %s, the first island hears from %j', (topology, weights) => {
    const homes = range(300).map((seed) => arrivals([3, 3, 3, 3], { topology }, seed)[0][0] / 100);
    expectDistribution(homes, weights);
  });

  test('random emigrants are any members', () => {
    const places = range(500).map(
      (seed) => arrivals([5, 5], { topology: 'ring', emigrants: 'random' }, seed)[1][0],
    );
    expectDistribution(places, [1, 1, 1, 1, 1]);
  });

  test('a rate of zero, or a lone island, moves nobody', () => {
    expect(arrivals([5, 5], { topology: 'net', rate: 0 })).toEqual([[], []]);
    expect(arrivals([5], { topology: 'ring' })).toEqual([[]]);
  });

  test('it runs when the generation is a multiple of the interval, and scores nobody again', async () => {
    const mixed = [];
    const from = {
      length: 1,
      objectives: 1,
      islands: [0, 1].map((tag) => ({ genes: Int32Array.of(tag), fitness: new Float64Array(1) })),
    };
    const { evaluations } = await evolve({
      genome: tags,
      fitness: total,
      from,
      islands: 2,
      pipeline: 'selection',
      migration: { interval: 3 },
      generations: 6,
      onGeneration: (_, search) => mixed.push(search.population().islands[0].genes[0]),
    });
    expect([mixed, evaluations]).toEqual([[0, 0, 1, 1, 1, 0], 2]);
  });
});

describe('the steady state', () => {
  const base = { genome: bitGenome(30), population: 12, seed: 1 };

  test.each([
    [1, 12],
    [5, 3],
  ])('in batches of %d, a generation is %d evaluator calls', (batch, calls) => {
    const search = new Search({
      ...base,
      strategy: { type: 'steady-state', batch },
      pipeline: 'fresh',
    });
    search.tell(search.ask().map(total));
    const ends = range(calls).map(() => search.tell(search.ask().map(total)));
    expect(ends).toEqual(range(calls).map((call) => call === calls - 1));
    expect(search.evaluations).toBe(24);
  });

  test.each([
    [0, 0],
    [0.3, 0.3],
    [1, 1],
  ])(
    'a worse child gets in with the probability %d, and the sources hear of it',
    async (replacementProbability, share) => {
      const log = [];
      const strategy = { type: 'steady-state', replacementProbability };
      await evolve({
        ...base,
        fitness: () => 1,
        strategy,
        pipeline: scripted([0], { log }),
        generations: 101,
      });
      const replaced = log.filter((entry) => String(entry).startsWith('replaced')).length;
      expectDistribution(
        range(1200).map((birth) => Number(birth < replaced)),
        [1 - share, share],
      );
    },
  );

  test('a better child always gets in, and deselection aims at the worst', async () => {
    let score = 0;
    const strategy = { type: 'steady-state', replacementProbability: 0, deselection: 200 };
    const { search } = await evolve({
      ...base,
      fitness: () => score++,
      strategy,
      pipeline: 'fresh',
      generations: 2,
    });
    expect(search.fittest(12).map(({ fitness }) => fitness)).toEqual(
      range(12).map((place) => 23 - place),
    );
  });

  test('retries keep duplicates out', async () => {
    const distinct = async (duplicateRetries) => {
      const { search } = await evolve({
        ...base,
        fitness: total,
        strategy: 'steady-state',
        pipeline: mutate(undefined, { rate: 0.01 }),
        duplicateRetries,
        generations: 30,
      });
      return new Set(search.fittest(12).map(({ genes }) => String(genes))).size;
    };
    expect(await distinct(200)).toBe(12);
    expect(await distinct(0)).toBeLessThan(12);
  });
});
