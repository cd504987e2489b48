import { deserialize, serialize } from 'node:v8';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  bitGenome,
  createBreeder,
  crossover,
  evolve,
  keepFittest,
  mutate,
  realGenome,
  Search,
} from 'wowa-gpu/evolution';
import { planSearch } from '../../src/evolution/config/plan.js';
import { strategies } from '../../src/evolution/config/strategies.js';
import { Evolution } from '../../src/evolution/engine/engine.js';
import { runGeneration } from '../../src/evolution/engine/run.js';
import { range, total } from '../support/evolution.js';

const genome = realGenome({ length: 6, min: 0, max: 1 });
const one = { genome, fitness: total, population: 24 };
const two = {
  genome,
  direction: ['maximise', 'minimise'],
  fitness: (x) => [total(x), x[0] + x[1] ** 2],
  population: 24,
};
const islands = { islands: 3, migration: { interval: 2, rate: 0.2, emigrants: 'random' } };

function counting(island) {
  const breed = createBreeder(island, mutate());
  return function* () {
    island.memory.calls = [(island.memory.calls?.[0] ?? 0) + 1];
    const offspring = breed(island.memory.calls[0]);
    yield offspring;
    island.population.appendAll(offspring);
    keepFittest(island.population, island.size);
  };
}

const stateful = {
  type: 'unique',
  retries: 2,
  source: mutate({ type: 'buffer', count: 5, source: crossover() }),
};

// Taken from the table of strategies, so that a new one is covered from the day that it is added.
const CONFIGS = Object.entries({
  ...Object.fromEntries(
    Object.keys(strategies).map((strategy) => [
      strategy,
      { ...(strategy === 'nsga2' ? two : one), strategy },
    ]),
  ),
  ...Object.fromEntries(
    ['roulette', 'sus', 'truncation', 'tournament', 'random'].map((selection) => [
      `${selection} selection`,
      { ...one, selection },
    ]),
  ),
  custom: { ...one, strategy: counting },
  sequential: { ...one, sequential: true },
  goals: { ...two, goals: [4, 0.5] },
  'local with two objectives': { ...two, strategy: 'local' },
  'a steady state with a stateful pipeline': {
    ...one,
    strategy: { type: 'steady-state', batch: 3 },
    pipeline: stateful,
    duplicateRetries: 2,
  },
}).map(([name, options]) => [name, { ...options, ...islands }]);

afterEach(() => vi.restoreAllMocks());

describe.each(CONFIGS)('%s', (_, options) => {
  const stateAfter = async (generations, seed) =>
    (await evolve({ ...options, generations, seed })).search.snapshot();

  test('follows from its seed alone', async () => {
    vi.spyOn(Math, 'random').mockImplementation(() => {
      throw new Error('Math.random was called.');
    });
    const state = await stateAfter(8, 1);
    expect(await stateAfter(8, 1)).toEqual(state);
    expect(await stateAfter(8, 2)).not.toEqual(state);
  });

  test.each([1, 4, 5])(
    'restored after generation %d, equals the uninterrupted run',
    async (pause) => {
      const search = new Search({ ...options, seed: 1 });
      search.restore(deserialize(serialize(await stateAfter(pause, 1))));
      await search.run({ generations: 9 - pause });
      expect(search.snapshot()).toEqual(await stateAfter(9, 1));
    },
  );

  test('gives the same run when the islands live apart between migrations', async () => {
    const directions = [options.direction ?? 'maximise'].flat();
    const defaults = {
      population: 24,
      strategy: 'generational',
      selection: 'tournament',
      pipeline: mutate(crossover()),
      start: 'random',
    };
    const plan = planSearch(options, {
      genome,
      directions,
      seed: 1,
      defaults,
      goals: options.goals,
    });
    const evaluate = (genes) =>
      range(genes.length / 6).flatMap((i) => options.fitness(genome.decode(genes, 6 * i)));
    const together = new Evolution(plan);
    const owner = new Evolution(plan);
    while (owner.generation < 6) {
      const { generation, islands: states } = owner.snapshot();
      const jobs = states.map((state, index) => {
        const job = new Evolution(plan, index);
        job.restore({ generation, islands: [state] });
        return job;
      });
      for (const engine of [together, ...jobs]) {
        await runGeneration(engine, evaluate);
        await runGeneration(engine, evaluate);
      }
      owner.restore({
        generation: generation + 2,
        islands: jobs.flatMap((job) => job.snapshot().islands),
      });
      owner.migrateIfDue();
    }
    expect(owner.snapshot()).toEqual(together.snapshot());
  });

  test('keeps its size, and every member has the fitness of its genes', async () => {
    const { search, best } = await evolve({ ...options, generations: 7, seed: 3 });
    const members = search.fittest(1000);
    expect(members).toHaveLength(24);
    for (const { genes, fitness } of [best, ...members, ...search.front])
      expect(fitness).toEqual(options.fitness(genes));
  });

  test('goes back to its size after an injection', async () => {
    const { search } = await evolve({ ...options, generations: 1, seed: 3 });
    await search.inject(5);
    expect(search.fittest(1000)).toHaveLength(29);
    await search.run({ generations: 3 });
    expect(search.fittest(1000)).toHaveLength(24);
  });

  test('never takes NaN for the best', async () => {
    const spoil = (values) => (Array.isArray(values) ? [values[0], NaN] : NaN);
    const fitness = (x) => (x[2] > 0.5 ? spoil(options.fitness(x)) : options.fitness(x));
    const { best, front } = await evolve({ ...options, fitness, generations: 7, seed: 3 });
    for (const { genes } of [best, ...front]) expect(genes[2]).toBeLessThanOrEqual(0.5);
  });
});

describe('the engine', () => {
  const oneMax = { genome: bitGenome(40), fitness: total, population: 20, seed: 1 };

  async function currentBests(options) {
    const bests = [];
    await evolve({
      ...oneMax,
      ...options,
      onGeneration: (_, search) => bests.push(search.fittest()[0].fitness),
    });
    return bests;
  }

  test('with elites the best member never worsens, and without them it does', async () => {
    const pipeline = mutate('random', { rate: 0.3 });
    const rising = (values) => values.every((value, at) => at === 0 || value >= values[at - 1]);
    expect(rising(await currentBests({ pipeline, elites: 1 }))).toBe(true);
    expect(rising(await currentBests({ pipeline, elites: 0 }))).toBe(false);
    expect(rising(await currentBests({ strategy: { type: 'randomUniform', mutation: 0.5 } }))).toBe(
      true,
    );
  });

  test.each([
    [3, 17],
    [{ fraction: 0.29 }, 15],
    [{ fraction: 0.001 }, 19],
    [{ fraction: 0 }, 20],
    [{ count: 3, reevaluate: true }, 20],
    [20, 0],
  ])('elites %j leave %d to be scored', async (elites, scored) => {
    const { evaluations } = await evolve({ ...oneMax, elites, pipeline: 'fresh', generations: 2 });
    expect(evaluations).toBe(20 + scored);
  });

  test('an individual that an operator left as it was is not scored again', async () => {
    const from = [range(40).map((gene) => gene % 2)];
    const pipeline = mutate(crossover(), { rate: 0 });
    const { evaluations } = await evolve({ ...oneMax, from, shortfall: 'wrap', pipeline });
    expect(evaluations).toBe(20);
  });

  test('all islands are scored in one call a generation', async () => {
    const calls = [];
    const batchFitness = (genes) => {
      calls.push(genes.length);
      return new Float64Array(genes.length / 40);
    };
    const each = [
      { size: 25, strategy: 'reinsertion' },
      { size: 20, selection: 'local' },
      { size: 15, strategy: 'rouletteUniform' },
      { size: 30 },
    ];
    const { search } = await evolve({
      genome: oneMax.genome,
      batchFitness,
      islands: each,
      generations: 6,
      seed: 1,
    });
    expect(calls).toHaveLength(6);
    expect(search.population().islands.map(({ fitness }) => fitness.length)).toEqual([
      25, 20, 15, 30,
    ]);
  });

  test('sequential breeding changes one island in each generation', async () => {
    const search = new Search({ ...oneMax, islands: 3, sequential: true, pipeline: 'fresh' });
    await search.run({ generations: 1 });
    for (const generation of [2, 3, 4]) {
      const before = search.population().islands;
      await search.run({ generations: 1 });
      const changed = range(3).filter(
        (at) => String(search.population().islands[at].genes) !== String(before[at].genes),
      );
      expect(changed).toEqual([generation - 2]);
    }
  });

  test('patience counts the generations since the last gain', async () => {
    let generation = 0;
    const rising = {
      ...oneMax,
      pipeline: 'fresh',
      onGeneration: () => generation++,
      fitness: () => Math.min(generation, 4),
    };
    expect(await evolve({ ...rising, patience: 3 })).toMatchObject({
      stopped: 'patience',
      generations: 8,
    });
    expect(await evolve({ ...rising, patience: 0 })).toMatchObject({
      stopped: 'generations',
      generations: 100,
    });
  });

  test('with several objectives, a gain in any of them counts', async () => {
    let generation = 0;
    const result = await evolve({
      ...two,
      pipeline: 'fresh',
      patience: 3,
      seed: 1,
      onGeneration: () => generation++,
      fitness: () => [0, -Math.min(generation, 4)],
    });
    expect(result).toMatchObject({ stopped: 'patience', generations: 8 });
  });

  test('an abort ends the run after the generation under way, with the best so far', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const result = await evolve({
      ...oneMax,
      signal,
      onGeneration: ({ generation }) => generation === 3 && controller.abort(),
    });
    expect(result).toMatchObject({
      stopped: 'aborted',
      generations: 3,
      best: (await evolve({ ...oneMax, generations: 3 })).best,
    });
    await expect(evolve({ ...oneMax, signal })).rejects.toThrow('aborted');
  });

  test('a timer can abort a run that never waits', async () => {
    const result = await evolve({ ...oneMax, generations: 1e9, signal: AbortSignal.timeout(30) });
    expect(result.stopped).toBe('aborted');
  });

  test('a run without a seed reports one that repeats it', async () => {
    const first = await evolve({ ...one, generations: 3 });
    expect((await evolve({ ...one, generations: 3, seed: first.seed })).best).toEqual(first.best);
  });
});
