import { expect, test } from 'vitest';
import { bitGenome, evolve, realGenome, Search } from 'wowa-gpu/evolution';
import { expectPortable, range, total } from '../support/evolution.js';

const matches = (a, b) => total(a.map((bit, at) => Number(bit === b[at])));

/** Island 0 wants to look like the members of island 1, which want to differ. */
const chase = {
  genome: bitGenome(12),
  coevolution: true,
  fitness: (bits, { island, partners }) =>
    (1 - 2 * island) * total(partners[1 - island].map((other) => matches(bits, other))),
  islands: 2,
  population: 20,
  seed: 1,
};

test.each([
  {},
  { strategy: 'plus' },
  { strategy: 'steady-state' },
  { strategy: 'local', sequential: true },
  { migration: { interval: 2 } },
])(
  'after each generation, every fitness is that against the present members, with %j',
  async (options) => {
    const onGeneration = ({ islands: bests }, search) => {
      const members = range(2).map((island) => search.fittest(10, island));
      const partners = members.map((each) => each.map(({ genes }) => genes));
      members.forEach((each, island) => {
        const expected = each.map(({ genes }) => chase.fitness(genes, { island, partners }));
        expect(each.map(({ fitness }) => fitness)).toEqual(expected);
        expect(bests[island]).toBe(expected[0]);
      });
    };
    await evolve({ ...chase, ...options, generations: 8, onGeneration });
  },
);

test('three islands that each hold one part of a solution find it together', async () => {
  const error = ([x], [y], [z]) => (x - 1) ** 2 + (y - x - 1) ** 2 + (z - y - 1) ** 2;
  const { search } = await evolve({
    genome: realGenome({ length: 1, min: -5, max: 5 }),
    direction: 'minimise',
    coevolution: { best: 1 },
    fitness: (part, { island, partners }) =>
      error(...partners.map(([best]) => best).with(island, part)),
    islands: 3,
    sequential: true,
    generations: 240,
    seed: 1,
  });
  range(3).forEach((island) =>
    expect(search.fittest(1, island)[0].genes[0]).toBeCloseTo(island + 1, 1),
  );
});

test('partners are the best and then others, and nothing is scored again while they stay', async () => {
  const still = { ...chase, fitness: total, strategy: () => function* () {} };
  const { search } = await evolve({ ...still, coevolution: { best: 2 }, generations: 1 });
  const { evaluations } = search;
  await search.run({ generations: 3 });
  expect(search.evaluations).toBe(evaluations);

  const mixed = await evolve({
    ...chase,
    fitness: total,
    coevolution: { best: 1, random: 3 },
    generations: 3,
  });
  const leader = mixed.search.fittest(1, 1)[0].genes;
  const [{ partners }] = mixed.search.askCompanies();
  expect([partners[1].length, partners[1][0]]).toEqual([4, leader]);
});

test('islands stay apart unless migration is asked for', async () => {
  const from = range(20).map((index) => range(12).fill(index % 2));
  const strangers = async (migration) => {
    const options = { from, migration, pipeline: 'selection', generations: 20 };
    const { search } = await evolve({ ...chase, ...options });
    return search.fittest(10, 0).filter(({ genes }) => genes[0] === 1).length;
  };
  expect([await strangers(undefined), await strangers({})]).toEqual([0, 1]);
});

test('a batch, and ask and tell, give the same run', async () => {
  const expected = (await evolve({ ...chase, generations: 4 })).search.snapshot();
  const batchFitness = (genes, companies) =>
    companies.map((company, at) => chase.fitness(chase.genome.decode(genes, 12 * at), company));
  const batched = await evolve({ ...chase, fitness: undefined, batchFitness, generations: 4 });
  const told = new Search({ ...chase, fitness: undefined });
  while (told.generation < 4) told.tell(batchFitness(told.askGenes(), told.askCompanies()));
  expect([batched.search.snapshot(), told.snapshot()]).toEqual([expected, expected]);
});

test.each([true, { best: 1, random: 2 }])(
  'coevolution %j works with snapshots and files',
  (coevolution) =>
    expectPortable({ ...chase, coevolution, constraints: (bits) => total(bits) - 7 }),
);

test('without coevolution, a fitness function gets one argument', async () => {
  const fitness = (...given) => given.length;
  const { best, search } = await evolve({ ...chase, coevolution: false, fitness, generations: 1 });
  expect(best.fitness).toBe(1);
  expect(() => search.askCompanies()).toThrow('"coevolution" is missing');
  expect(() => new Search({ ...chase, coevolution: {} })).toThrow('needs a "best" or a "random"');
});
