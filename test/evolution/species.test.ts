import { describe, expect, test } from 'vitest';
import { bitGenome, evolve, permutationGenome, realGenome, Search } from 'wowa-gpu/evolution';
import { range, total } from '../support/evolution.js';

describe('cooperating islands', () => {
  const error = (values) => (total(values) - 3) ** 2;
  test.each(
    [3, 5, 8].flatMap((islands) => [
      [islands, false],
      [islands, true],
    ]),
  )('converge on (Σx − 3)², with %i islands and sequential %s', async (islands, sequential) => {
    let least = Infinity;
    const { team, search } = await evolve({
      genome: realGenome({ length: 1, min: -5, max: 5 }),
      fitness([own], { island, partners }) {
        const value = error(partners.map(([[gene]], at) => (at === island ? own : gene)));
        least = Math.min(least, value);
        return value;
      },
      direction: 'minimise',
      coevolution: { best: 1 },
      islands,
      sequential,
      generations: 40,
      seed: 1,
    });
    expect(team.fitness).toBe(least);
    expect(error(team.members.flat())).toBe(least);
    expect(error(range(islands).map((at) => search.fittest(1, at)[0].genes[0]))).toBeLessThan(1e-3);
  });
});

describe('islands of their own species', () => {
  const options = {
    islands: [{ genome: bitGenome(9) }, { genome: permutationGenome(5), direction: 'minimise' }],
    fitness: (genes) => total(genes.map((gene, at) => gene * (at + 1))),
    seed: 1,
  };

  test('each reach their own optimum, and go on from a snapshot', async () => {
    const { search } = await evolve({ ...options, generations: 30 });
    expect(search.fittest(1, 0)[0]).toEqual({ genes: range(9).fill(1), fitness: 45 });
    expect(search.fittest(1, 1)[0]).toEqual({ genes: [4, 3, 2, 1, 0], fitness: 20 });
    const resumed = new Search(options);
    resumed.restore(JSON.parse(JSON.stringify(search.snapshot())));
    for (const each of [search, resumed]) await each.run({ generations: 2 });
    expect(resumed.snapshot()).toEqual(search.snapshot());
  });

  test.each([
    [{ migration: { rate: 0.1 } }, /"migration".*unlike genomes/],
    [{ fitness: undefined, batchFitness: () => [] }, /"batchFitness".*one genome/],
    [{ from: [[0]] }, /"from".*one genome/],
    [{ islands: [{ genome: bitGenome(2) }, {}] }, /"genome" is missing/],
  ])('refuse %j', (more, message) => {
    expect(() => new Search({ ...options, ...more })).toThrow(message);
  });
});
