import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { optimise, readCheckpoint, train } from 'wowa-gpu';
import {
  bitGenome,
  evolve,
  integerGenome,
  listGenome,
  permutationGenome,
  realGenome,
} from 'wowa-gpu/evolution';
import { detectors } from '../../bench/synthetic.js';
import { findAdapter } from '../../src/backends/gpu/adapter.js';

const adapters = Object.getPrototypeOf(await findAdapter());
afterEach(() => vi.restoreAllMocks());

/** The distance from `goal`, which is exact in f32 for whole numbers. */
function towards(goal, genome, gene = 'i32') {
  return {
    wgsl: `fn fitness(genes: array<${gene}, GENES>) -> f32 {
      var total = 0.0;
      for (var at = 0u; at < GENES; at++) { total += abs(f32(genes[at]) - goal[at]); }
      return total;
    }`,
    fitness: (genes, data) => genes.reduce((sum, it, at) => sum + Math.abs(it - data.goal[at]), 0),
    data: { goal: Float32Array.from(goal) },
    direction: 'minimise',
    genome,
    population: 64,
    seed: 1,
  };
}
const order = towards([3, 1, 4, 0, 5, 2, 7, 6], permutationGenome(8));
const bowl = towards([0.25, -0.5], realGenome({ length: 2, min: -1, max: 1 }), 'f32');
const tradeOff = {
  wgsl: `fn fitness(x: array<f32, 1>) -> array<f32, 2> { return array(x[0], x[0] * x[0]); }
    fn constraints(x: array<f32, 1>) -> f32 { return x[0] - 1.5; }`,
  genome: realGenome({ length: 1, min: -2, max: 2 }),
  direction: ['maximise', 'minimise'],
  population: 32,
  seed: 1,
};

test.each([
  ['bits', towards([1, 0, 0, 1, 1, 1, 0, 1, 0, 0, 1, 0], bitGenome(12))],
  ['integers', towards([-7, 0, 9], integerGenome({ length: 3, min: -9, max: 9 }))],
  ['a permutation', order],
])('%s reach their goal, in the same run on both backends', async (_, problem) => {
  const options = { ...problem, terminate: (search) => search.best.fitness === 0 };
  const result = await optimise(options);
  const genes = [...problem.data.goal];
  expect(result).toMatchObject({ genes, fitness: 0, stopped: 'terminated', backend: 'gpu' });
  const requests = vi.spyOn(adapters, 'requestDevice');
  const onCpu = { ...result, backend: 'cpu', adapter: null };
  expect(await optimise({ ...options, backend: 'cpu' })).toEqual(onCpu);
  expect(await optimise({ ...options, wgsl: undefined })).toEqual(onCpu);
  expect(requests).not.toHaveBeenCalled();
});

test('a list gives its own items', async () => {
  const genome = listGenome([
    ['a', 'b'],
    ['c', 'd', 'e'],
  ]);
  const { genes } = await optimise({ ...towards([1, 0], genome), generations: 2 });
  expect(genes).toEqual(['b', 'c']);
});

test.each([undefined, 'cma-es', 'differential', 'generational'])(
  'real genes are those that were scored, and within their bounds, with the strategy %s',
  async (strategy) => {
    const [min, max] = [
      [-0.1, 0.3, 0.7, -1],
      [0.1, 0.9, 0.7, 1],
    ];
    const problem = towards([1, -1, 0, 0.123], realGenome({ min, max }), 'f32');
    const seen = new Set();
    const fitness = (genes, data) => (seen.add(String(genes)), problem.fitness(genes, data));
    const run = { strategy, from: [[0.1, 0.3, 0.7, 0]], generations: 30, polish: true };
    const { genes } = await optimise({ ...problem, ...run, fitness, backend: 'cpu' });
    expect(seen).toContain(String(genes));
    const isLegal = (gene, at) =>
      gene >= min[at] && gene <= max[at] && (gene === Math.fround(gene) || min[at] === max[at]);
    expect([...seen].filter((each) => !each.split(',').map(Number).every(isLegal))).toEqual([]);
    expect(genes).toEqual([0.1, 0.3, 0.7, 0.123].map((best) => expect.closeTo(best, 3)));
  },
);

test('several objectives give a front that meets the constraints', async () => {
  const { front, feasible, fitness } = await optimise({ ...tradeOff, generations: 30 });
  const places = front.map(({ genes }) => genes[0]);
  expect([feasible, fitness]).toEqual([true, front[0].fitness]);
  expect([Math.min(...places), Math.max(...places)]).toEqual([
    expect.closeTo(0, 1),
    expect.closeTo(1.5, 1),
  ]);
  for (const {
    genes: [x],
    ...found
  } of front) {
    expect(found).toEqual({ fitness: [x, Math.fround(x * x)], violation: 0 });
    expect(x).toBeLessThanOrEqual(1.5);
  }
  await expect(optimise({ ...tradeOff, direction: undefined })).rejects.toThrow('of 2 objectives');
});

test('constraints that cannot be met give the nearest', async () => {
  const result = await optimise({ ...bowl, constraints: ([x]) => 3 - x, generations: 40 });
  expect(result).toMatchObject({ feasible: false, violation: expect.closeTo(2, 2) });
});

test.each([
  [{}, { strategy: 'auto' }],
  [{ elites: 3 }, {}],
  [{ islands: [{ selection: 'sus' }, {}] }, {}],
])('with %j, the search is that of evolve with %j', async (given, implied) => {
  const { wgsl: _wgsl, data, fitness, ...search } = { ...order, ...given, generations: 5 };
  const { search: twin } = await evolve({
    ...search,
    ...implied,
    fitness: (it) => fitness(it, data),
  });
  const { population } = await optimise({ ...search, data, fitness, keepPopulation: true });
  expect(population).toEqual(twin.population());
});

test('progress has the best genes, and a budget alone is the only limit', async () => {
  const seen = [];
  const onGeneration = ({ genes, best }) => seen.push(order.fitness(genes, order.data) - best);
  const options = { ...order, backend: 'cpu', population: 10, evaluations: 3000, onGeneration };
  const { generations, evaluations, stopped } = await optimise(options);
  expect(seen).toEqual(Array(generations).fill(0));
  expect([stopped, generations > 200, evaluations <= 3000]).toEqual(['evaluations', true, true]);
});

test('a run starts from the population of another', async () => {
  const first = await optimise({ ...bowl, generations: 10, keepPopulation: true });
  const next = await optimise({ ...bowl, from: first.population, generations: 1, seed: 2 });
  expect(next.fitness).toBe(Math.min(...first.population.islands[0].fitness));
});

describe('a lost device', () => {
  function watchDevices(survivors) {
    const devices = [];
    const { requestDevice } = adapters;
    vi.spyOn(adapters, 'requestDevice').mockImplementation(async function (...args) {
      devices.push(await requestDevice.apply(this, args));
      if (devices.length > survivors) devices.at(-1).destroy();
      return devices.at(-1);
    });
    return ({ generation }) => generation === 3 && devices[0].destroy();
  }

  test('is replaced, and the result is the same', async () => {
    const options = { ...bowl, generations: 6, onNotice: vi.fn<() => void>() };
    const undisturbed = await optimise(options);
    expect(await optimise({ ...options, onGeneration: watchDevices(2) })).toEqual(undisturbed);
    expect(options.onNotice.mock.calls).toEqual([
      [expect.stringMatching(/a new device/), expect.anything()],
    ]);
  });

  test('that cannot be replaced gives an error with the best so far', async () => {
    const { genes, fitness } = await optimise({ ...bowl, generations: 3 });
    await expect(optimise({ ...bowl, onGeneration: watchDevices(1) })).rejects.toMatchObject({
      message: expect.stringContaining('3 tries to take a new device failed'),
      best: { genes, fitness },
    });
  });
});

async function withCheckpoints(run, options) {
  const saved = [];
  const onCheckpoint = (bytes) => saved.push(bytes);
  return { result: await run({ ...options, onCheckpoint, checkpointSeconds: 0 }), saved };
}
const firstLine = (bytes) => new TextDecoder().decode(bytes).split('\n')[0];

describe('a checkpoint', () => {
  const problemOf = ({ wgsl, fitness, genome, data, constraints }) => ({
    wgsl,
    fitness,
    genome,
    data,
    constraints,
  });

  test.each([
    ['a permutation that runs out of patience', { ...order, patience: 6 }, 'patience'],
    [
      'bits on islands',
      { ...towards([1, 0, 1, 1, 0, 0, 1], bitGenome(7)), islands: 2, generations: 9 },
      'generations',
    ],
    ['real genes with a polish', { ...bowl, evaluations: 900, polish: true }, 'evaluations'],
    ['a front', { ...tradeOff, generations: 8 }, 'generations'],
    [
      'constraints that are not met',
      { ...order, constraints: ([it]) => it + 1, patience: 6 },
      'patience',
    ],
    [
      'a twin, from a start',
      { ...bowl, backend: 'cpu', from: [[0, 0]], generations: 8 },
      'generations',
    ],
  ])('of %s goes on exactly, with its own options', async (_, options, stopped) => {
    const { result, saved } = await withCheckpoints(optimise, { ...options, keepPopulation: true });
    expect(result.stopped).toBe(stopped);
    for (const resume of [saved[0], saved.at(-4), saved.at(-1)]) {
      expect(await optimise({ ...problemOf(options), resume, keepPopulation: true })).toEqual(
        result,
      );
    }
  });

  test('is taken at an abort, and its budget can be raised', async () => {
    const stopper = new AbortController();
    const { result, saved } = await withCheckpoints(optimise, {
      ...bowl,
      evaluations: 500,
      signal: stopper.signal,
      onGeneration: ({ generation }) => generation === 3 && stopper.abort(),
      checkpointNote: 'mine',
    });
    const resume = saved.at(-1);
    expect([result.stopped, firstLine(resume)]).toEqual(['aborted', 'wowa-gpu/checkpoint 3']);
    expect(await readCheckpoint(resume)).toMatchObject({ generation: 3, note: 'mine' });
    const longer = { ...bowl, evaluations: 1000 };
    const wgsl = `// Layout and comments may change.\r\n${bowl.wgsl.replaceAll('\n', '\r\n')}`;
    expect(await optimise({ ...longer, wgsl, resume })).toEqual(await optimise(longer));
  });

  test('refuses another problem, and says so when it moves to the twin', async () => {
    const { saved } = await withCheckpoints(optimise, { ...bowl, evaluations: 200 });
    const [resume] = saved;
    for (const [change, message] of [
      [{ wgsl: bowl.wgsl.replace('0.0', '1.0') }, 'is for another fitness function'],
      [{ fitness: () => 0, backend: 'cpu' }, 'is for another fitness function in JavaScript'],
      [{ wgsl: undefined, fitness: () => 0 }, 'is for another fitness function'],
      [{ constraints: () => 0 }, 'is for other constraints'],
      [{ genome: realGenome({ length: 2, min: -1, max: 2 }) }, 'is for another genome'],
      [{ data: { goal: Float32Array.of(0.25, 0.5) } }, 'is for other data'],
      [{ direction: 'maximise' }, 'but the checkpoint has "minimise"'],
      [{ evaluations: 199 }, 'It can only be raised'],
    ]) {
      await expect(optimise({ ...bowl, ...change, resume })).rejects.toThrow(message);
    }
    const onNotice = vi.fn<() => void>();
    expect(await optimise({ ...bowl, resume, backend: 'cpu', onNotice })).toMatchObject({
      backend: 'cpu',
    });
    expect(onNotice.mock.calls[0][0]).toContain('They round differently');
  });

  test('of version 3 opens, and goes on', async () => {
    const resume = readFileSync('test/fixtures/checkpoint-v3-optimise.bin');
    expect(await readCheckpoint(resume)).toMatchObject({
      generation: 4,
      note: 'kept',
      options: { evaluations: 400, population: 16, strategy: 'auto', direction: 'minimise' },
    });
    const { wgsl, genome, data } = order;
    const seen = [];
    const onGeneration = ({ generation }) => seen.push(generation);
    const result = await optimise({ wgsl, genome, data, resume, onGeneration });
    expect([seen[0], result.stopped, result.seed]).toEqual([5, 'evaluations', 7]);
    expect(result.fitness).toBe(order.fitness(result.genes, data));
  });
});

describe('a checkpoint of training', () => {
  const rows = { ...detectors({ rows: 120, inputs: 3 }), backend: 'cpu', population: 16, seed: 1 };

  test.each([
    [{ generations: 2 }, 1],
    [{ generations: 2, strategy: 'auto' }, 3],
    [{ generations: 2, islands: { count: 2, each: [{ strategy: { type: 'cma-es' } }] } }, 3],
  ])('with %j has version %d', async (options, version) => {
    const { saved } = await withCheckpoints(train, { ...rows, ...options });
    expect(firstLine(saved[0])).toBe(`wowa-gpu/checkpoint ${version}`);
  });

  test('is not one of optimise, nor the reverse', async () => {
    const [ofTrain, ofOptimise] = ['v1', 'v3-optimise'].map((version) =>
      readFileSync(`test/fixtures/checkpoint-${version}.bin`),
    );
    await expect(optimise({ ...order, resume: ofTrain })).rejects.toThrow('is from train');
    await expect(train({ ...rows, resume: ofOptimise })).rejects.toThrow('is from optimise');
  });
});
