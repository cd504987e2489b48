// What users of other toolkits take for granted, on their textbook problems.
import { describe, expect, test } from 'vitest';
import { train } from 'wowa-gpu';
import {
  bitGenome,
  createBreeder,
  crossover,
  decodePopulation,
  encodePopulation,
  evolve,
  integerGenome,
  listGenome,
  mutate,
  realGenome,
  ruleSetGenome,
  Search,
} from 'wowa-gpu/evolution';
import { expectDistribution, range, tags, tagsOf, total } from '../support/evolution.js';

const oneMax = { genome: bitGenome(24), fitness: total, population: 20, seed: 1 };
const everyone = (search) => search.fittest(1e6);

describe('rule sets', () => {
  const rule = bitGenome(4);
  const fitness = ([rules]) => total(rules.map((bits) => (total(bits) === 4 ? 1 : -1)));

  test.each([{}, { add: 0.3, remove: 0.3, shuffle: 0 }, { add: 0.1, remove: 0.1, shuffle: 0.1 }])(
    'come near 20 rules of all ones, with %j',
    async (options) => {
      const genome = ruleSetGenome([{ rule, maxSize: 20, ...options }]);
      expect((await evolve({ genome, fitness, seed: 1 })).best.fitness).toBeGreaterThanOrEqual(19);
    },
  );

  test('print, and read back', async () => {
    const reals = realGenome({ length: 1, min: 0, max: 1 });
    const genome = ruleSetGenome([
      { rule, maxSize: 3 },
      { rule: reals, maxSize: 2 },
    ]);
    const genes = genome.allocate(1);
    genome.parse('[[[1,0,1,1], [0,0,0,1]], []]', genes, 0);
    expect(genome.format(genes, 0)).toBe('[[[1,0,1,1],[0,0,0,1]],[]]');
    expect(genome.decode(genes, 0)[0][1]).toEqual([0, 0, 0, 1]);
    expect(() => genome.parse('[[[1,0,2,1]],[]]', genes, 0)).toThrow('Rule 1 has a gene');
    expect(() => genome.parse('[[]]', genes, 0)).toThrow('2 lists of rules');
    const saved = (await evolve({ genome, fitness, seed: 1, generations: 2 })).search.population();
    expect(decodePopulation(encodePopulation(saved, { genome }), { genome })).toEqual(saved);
  });
});

describe('goals', () => {
  const schaffer = {
    genome: realGenome({ length: 1, min: -10, max: 10 }),
    direction: ['minimise', 'minimise'],
    seed: 1,
    generations: 30,
  };

  test.each([undefined, 3])(
    'are met by the best and by the whole front, on %s islands',
    async (islands) => {
      const met = new Set();
      const fitness = ([x]) => {
        if (x * x <= 1.1 && (x - 2) ** 2 <= 1.1) met.add(x);
        return [x * x, (x - 2) ** 2];
      };
      for (const generations of [3, 30]) {
        met.clear();
        const options = { ...schaffer, fitness, islands, goals: [1.1, 1.1], generations };
        const { best, front } = await evolve(options);
        expect(best.genes).toEqual([Math.min(...met)]);
        expect(front.filter(({ genes }) => met.has(genes[0]))).toHaveLength(
          Math.min(256, met.size),
        );
      }
    },
  );

  test('that nothing meets leave the best on the front', async () => {
    const fitness = ([x]) => [x * x, (x - 2) ** 2];
    const { best, front } = await evolve({ ...schaffer, fitness, goals: [0.25, 0.25] });
    expect(front).toContainEqual(best);
    expect(best.genes[0]).toBeCloseTo(0.5, 1);
  });
});

describe('the local model', () => {
  test.each([
    ['beats-weakest', 'weakest'],
    ['beats-parent', 'own-parent'],
  ])('accepting %s, only ever improves a place', async (accept, replace) => {
    for (const more of [{ half: true }, { gap: 0.1 }, { sides: [2, 10] }]) {
      const search = new Search({
        ...oneMax,
        strategy: { type: 'local', accept, replace, ...more },
      });
      let before = [];
      const worsened = [];
      await search.run({
        generations: 30,
        onGeneration() {
          const { fitness } = search.population().islands[0];
          worsened.push(...before.filter((value, place) => fitness[place] < value));
          before = Array.from(fitness);
        },
      });
      expect(worsened).toEqual([]);
    }
  });

  test.each([[[2, 999]], [[2, 21]], [[2, 5]]])('refuses the sides %j for 40 members', (sides) => {
    const options = { ...oneMax, population: 40, strategy: { type: 'local', sides } };
    expect(() => new Search(options)).toThrow(/"strategy.sides" gives .* has 40 members/);
  });
});

describe('a step of your own', () => {
  const flipping = (hook) => (nursery) => {
    const { island, offspring } = nursery;
    const source = nursery.open();
    const flip = (index) => (offspring.genesOf(index)[Math.floor(24 * island.random())] ^= 1);
    return {
      typical: 1,
      produce(min, max) {
        const count = source.produce(min, max);
        if (hook === 'produce') range(count).forEach((back) => flip(offspring.size - 1 - back));
        return count;
      },
      finish: hook === 'finish' ? () => flip(offspring.size - 1) : undefined,
    };
  };

  test.each([
    ['generational', flipping('produce')],
    ['plus', flipping('finish')],
    ['local', crossover(flipping('produce'), { likelihood: 0.5 })],
    ['steady-state', mutate(flipping('produce'), { rate: 0.01 })],
  ])('that changes genes has them scored, under %s', async (strategy, pipeline) => {
    const { search } = await evolve({ ...oneMax, strategy, pipeline, generations: 6 });
    expect(everyone(search).filter(({ genes, fitness }) => total(genes) !== fitness)).toEqual([]);
    expect(search.evaluations).toBeGreaterThan(20);
  });

  test('that changes nothing costs no evaluation', async () => {
    const { evaluations } = await evolve({ ...oneMax, pipeline: flipping(), generations: 5 });
    expect(evaluations).toBe(20);
  });
});

test.each([
  {},
  { pipeline: 'fresh' },
  { pipeline: crossover() },
  { start: 'quasi-random', strategy: 'differential' },
])('a fitness function sees only repaired individuals, with %j', async (options) => {
  const repair = (genes, at) => genes.subarray(at, at + 4).sort();
  const genome = { ...realGenome({ length: 4, min: 0, max: 1 }), repair };
  const seen = [];
  const fitness = (point) => (seen.push(point), point[0] - point[3]);
  const { search } = await evolve({ genome, fitness, seed: 1, generations: 4, ...options });
  await search.inject(10);
  expect(seen.length).toBeGreaterThan(200);
  expect(seen).toEqual(seen.map((point) => point.toSorted((a, b) => a - b)));
});

describe('an infinite fitness', () => {
  const values = [-Infinity, -Number.MAX_VALUE, 0, Number.MAX_VALUE, Infinity];

  test.each([
    ['minimise', [...values, NaN]],
    ['maximise', [...values.toReversed(), NaN]],
  ])('comes back as it was, and ranks before NaN, to %s', (direction, ranked) => {
    const search = new Search({ genome: tags, population: 6, direction });
    search.ask();
    search.tell([NaN, ...values]);
    expect(everyone(search).map(({ fitness }) => fitness)).toEqual(ranked);
    const [{ fitness }] = decodePopulation(encodePopulation(search.population())).islands;
    expect(Array.from(fitness)).toEqual([NaN, ...values]);
  });

  test('can be the best, and one objective of several', async () => {
    const penalty = { ...oneMax, generations: 2, direction: 'minimise', fitness: () => Infinity };
    expect((await evolve(penalty)).best.fitness).toBe(Infinity);
    const both = { direction: ['minimise', 'maximise'], fitness: () => [Infinity, 1] };
    expect((await evolve({ ...penalty, ...both })).front[0].fitness).toEqual([Infinity, 1]);
  });
});

test('the step check shows accept the individuals, after their genes', async () => {
  const seen = [];
  const accept = (genes, [word]) => (seen.push([Array.from(genes[0]), word]), true);
  const pipeline = { type: 'check', sources: ['random', 'same'], tries: 1, accept };
  const genome = listGenome([['a'], ['b']]);
  await evolve({ genome, fitness: () => 1, population: 2, generations: 2, pipeline });
  expect(seen).toEqual([
    [
      [0, 0],
      ['a', 'b'],
    ],
  ]);
});

test.each([
  [{ ranking: 'proportional' }, 'roulette'],
  [{ ranking: 'proportional', selection: 'roulette' }, 'selection'],
  [{ ranking: 'proportional', pipeline: 'roulette' }, undefined],
])("createBreeder follows the island's %j", async (options, pipeline) => {
  let parents;
  const strategy = (island) => {
    const breed = createBreeder(island, pipeline);
    return function* () {
      const offspring = breed(4000);
      parents = tagsOf(offspring);
      yield offspring;
    };
  };
  const weights = [0, 1, 2, 17];
  const from = range(4).map((tag) => [tag]);
  const fitness = ([tag]) => weights[tag];
  await evolve({ genome: tags, from, fitness, strategy, generations: 2, seed: 1, ...options });
  expectDistribution(parents, weights);
});

test('use() keeps the rates of a named strategy until others are given', async () => {
  const strategy = { type: 'rouletteUniform', crossover: 0, mutation: 0 };
  const search = new Search({ ...oneMax, strategy });
  for (const next of ['generational', 'tournamentTwoPoint']) search.use(next);
  await search.run({ generations: 5 });
  expect(search.evaluations).toBe(20);
  search.use({ type: 'randomUniform', mutation: 1 });
  search.use('randomSinglePoint');
  await search.run({ generations: 1 });
  expect(search.evaluations).toBe(40);
});

test.each([realGenome, integerGenome])(
  'a quasi-random start covers the bounds evenly (%#)',
  (make) => {
    const genome = make({ min: [-100, 1000], max: [99, 1999] });
    const points = new Search({ genome, start: 'quasi-random', population: 1000, seed: 1 }).ask();
    for (const tenthOf of [([x]) => (x + 100) / 20, ([, y]) => (y - 1000) / 100]) {
      const counts = range(10).map(
        (at) => points.filter((it) => Math.floor(tenthOf(it)) === at).length,
      );
      // Independent draws would stray by about 10.
      for (const count of counts) expect(Math.abs(count - 100)).toBeLessThanOrEqual(6);
    }
  },
);

test('a snapshot survives JSON, with the values that JSON lacks', async () => {
  const fitness = (bits) => [NaN, -Infinity, 0, total(bits)][bits[0] + 2 * bits[1]];
  const options = { ...oneMax, fitness, islands: 2 };
  const { search } = await evolve({ ...options, generations: 1 });
  const copy = JSON.parse(JSON.stringify(search.snapshot()));
  expect(copy).toEqual(search.snapshot());
  const resumed = new Search(options);
  resumed.restore(copy);
  expect(resumed.population()).toEqual(search.population());
  for (const each of [search, resumed]) await each.run({ generations: 4 });
  expect(resumed.snapshot()).toEqual(search.snapshot());
  copy.islands[0].population.costs[0] = null;
  expect(() => resumed.restore(copy)).toThrow('not a snapshot of a search, or it is damaged');
});

describe('the mean and the spread', () => {
  test('are those of the finite fitness of all islands', async () => {
    const fitness = (bits) => (bits[0] + bits[1] === 0 ? -Infinity : 1e9 + total(bits));
    const onGeneration = ({ mean, spread }, search) => {
      const values = everyone(search)
        .map((each) => each.fitness - 1e9)
        .filter(Number.isFinite);
      const centre = total(values) / values.length;
      expect(mean - 1e9).toBeCloseTo(centre, 5);
      expect(spread ** 2).toBeCloseTo(
        total(values.map((x) => (x - centre) ** 2)) / values.length,
        5,
      );
    };
    await evolve({ ...oneMax, fitness, islands: 3, generations: 4, onGeneration });
  });

  test('reach train, are not worked out unless read, and never describe a later generation', async () => {
    const heard = [];
    const onGeneration = (progress) => heard.push(heard.length === 0 ? { ...progress } : progress);
    const rows = {
      data: [
        [0, 1],
        [1, 0.5],
      ],
      expected: [0.3, 0.6],
    };
    await train({
      ...rows,
      metric: 'distance',
      backend: 'reference',
      generations: 3,
      polish: false,
      onGeneration,
    });
    expect(heard[0].mean).toBeGreaterThan(heard[0].best);
    expect([heard[1].mean, heard[1].spread]).toEqual([NaN, NaN]);
  });
});
