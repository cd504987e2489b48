import { expect } from 'vitest';
import {
  decodePopulation,
  encodePopulation,
  evolve,
  integerGenome,
  Search,
} from 'wowa-gpu/evolution';
import { Breeder } from '../../src/evolution/breeding/breeder.js';
import { Island } from '../../src/evolution/engine/island.js';
import { paretoOrder } from '../../src/evolution/ranking/order.js';

export const range = (count) => Array.from({ length: count }, (_, index) => index);
export const total = (values) => Array.from(values).reduce((sum, value) => sum + value, 0);

/** One gene, which names its owner. */
export const tags = integerGenome({ length: 1, min: 0, max: 1e6 });

/** An island with these scored members. By default member `i` has the one gene `i`. */
export function islandOf(
  costs,
  { genome = tags, members = costs.map((_, i) => [i]), seed = 1 } = {},
) {
  const directions = [costs[0]].flat().map(() => 'maximise');
  const objectives = directions.length;
  const strategy = () => function* () {};
  const island = new Island(0, seed, {
    genome,
    directions,
    size: costs.length,
    start() {},
    strategy,
  });
  members.forEach((member, index) => {
    island.population.add();
    genome.encode(member, island.population.genes, index * genome.length);
    island.population.costs.set([costs[index]].flat(), index * objectives);
    island.population.scored[index] = 1;
  });
  return island;
}

export const breedingOf = (pipeline, more = {}) => ({
  pipeline,
  selection: 'random',
  order: paretoOrder(),
  ranking: 'linear',
  pressure: 2,
  ...more,
});

export const breederOf = (island, pipeline, more) =>
  new Breeder(island, breedingOf(pipeline, more));

export const membersOf = ({ size, genes, genome }) =>
  range(size).map((index) => genome.decode(genes, index * genome.length));

export const tagsOf = (population) => membersOf(population).map(([tag]) => tag);

/** A step that emits these members in turn, and logs what it was asked. */
export function scripted(order, { typical = 1, log = [] } = {}) {
  return ({ island, offspring }) => {
    let next = 0;
    return {
      typical,
      prepare: () => log.push('prepare'),
      finish: () => log.push('finish'),
      replaced: (index) => log.push(`replaced ${index}`),
      produce(min, max) {
        log.push([min, max]);
        const count = Math.min(Math.max(typical, min), max);
        range(count).forEach(() =>
          offspring.append(island.population, order[next++ % order.length]),
        );
        return count;
      },
    };
  };
}

/** Each outcome's count is within 4.5 standard deviations of what its weight promises. */
export function expectDistribution(draws, weights) {
  const counts = weights.map(() => 0);
  for (const draw of draws) counts[draw]++;
  expect(total(counts)).toBe(draws.length);
  weights.forEach((weight, outcome) => {
    const chance = weight / total(weights);
    const deviation = Math.sqrt(draws.length * chance * (1 - chance));
    expect(
      Math.abs(counts[outcome] - draws.length * chance),
      `outcome ${outcome}`,
    ).toBeLessThanOrEqual(4.5 * deviation);
  });
}

export const NAMED = ['roulette', 'tournament', 'random'].flatMap((selection) =>
  ['SinglePoint', 'TwoPoint', 'Uniform'].map((crossing) => selection + crossing),
);

/** On migrating islands, a run goes on exactly from a snapshot in JSON, and starts from its files. */
export async function expectPortable(problem) {
  const options = { ...problem, population: 30, islands: 2, migration: { interval: 2 } };
  const { genome } = options;
  const { search } = await evolve({ ...options, generations: 3 });
  const resumed = new Search(options);
  resumed.restore(JSON.parse(JSON.stringify(search.snapshot())));
  for (const each of [search, resumed]) await each.run({ generations: 4 });
  expect(resumed.snapshot()).toEqual(search.snapshot());
  const saved = search.population();
  for (const form of [{ form: 'binary' }, { form: 'text' }, { genome }]) {
    const from = decodePopulation(encodePopulation(saved, form), { genome });
    expect(from).toEqual(saved);
    const started = await evolve({ ...options, from, generations: 1 });
    const genesOf = ({ islands }) => islands.map(({ genes }) => genes);
    expect(genesOf(started.search.population())).toEqual(genesOf(saved));
  }
}
