import { afterEach, describe, expect, test, vi } from 'vitest';
import { compareBackends, createFitness } from 'wowa-gpu';
import {
  bitGenome,
  evolve,
  integerGenome,
  listGenome,
  permutationGenome,
  programGenome,
  realGenome,
  Search,
  variableLength,
} from 'wowa-gpu/evolution';
import { findAdapter } from '../../src/backends/gpu/adapter.js';
import { openDeviceFitness } from '../../src/backends/gpu/user-wgsl/fitness-scorer.js';
import { Pace } from '../../src/backends/gpu/user-wgsl/pace.js';

const found = await findAdapter();
const pair = realGenome({ length: 2, min: -1, max: 1 });
const returning = (value, type = 'f32', gene = 'f32') =>
  `fn fitness(genes: array<${gene}, GENES>) -> ${type} { return ${value}; }`;
const drawn = (genome, population) => new Search({ genome, population, seed: 1 }).askGenes();
afterEach(() => vi.restoreAllMocks());

async function scored(options, genes) {
  const { evaluate, dispose } = await createFitness(options);
  return evaluate(genes).finally(dispose);
}

/** Each gene times a weight from 0 to 6, which tells the places apart. */
function weightedSums(genes, length) {
  const sums = new Float64Array(genes.length / length);
  genes.forEach((gene, at) => (sums[Math.floor(at / length)] += gene * ((at % length) % 7)));
  return sums;
}
const weightedSum = (gene) => `
  fn term(at: u32, all: array<${gene}, GENES>) -> f32 { return f32(all[at]) * f32(at % 7u); }
  fn fitness(genes: array<${gene}, GENES>) -> f32 {
    var total = 0.0;
    for (var at = 0u; at < GENES; at++) { total += term(at, genes); }
    return total;
  }`;

describe('genomes', () => {
  test.each([
    ['integers', integerGenome({ length: 5, min: -1000, max: 1000 })],
    ['bits', bitGenome(33)],
    ['a permutation', permutationGenome(52)],
    ['lists, by their index', listGenome([['a'], ['b', 'c'], ['d', 'e', 'f']])],
    ['10,000 bits', bitGenome(10_000)],
  ])('of %s are scored exactly', async (_, genome) => {
    const genes = drawn(genome, 200);
    expect(await scored({ wgsl: weightedSum('i32'), genome }, genes)).toEqual(
      weightedSums(genes, genome.length),
    );
  });

  test('of 10,000 real genes pass through more than one buffer', async () => {
    const genome = realGenome({ length: 10_000, min: 0, max: 9 });
    const genes = drawn(genome, 600).map(Math.round);
    expect(await scored({ wgsl: weightedSum('f32'), genome }, genes)).toEqual(
      weightedSums(genes, 10_000),
    );
  });

  test.each([
    ['var copy = genes; copy[1] = 5; return f32(copy[1] + copy[39] + genes[1]);', 45],
    ['let same = genes; return f32(same[39]);', 39],
    ['return f32(last(genes, 0) + last(array<i32, GENES>(), 2));', 41],
    ['return f32(last(genes, genes[genes[3]]));', 42],
    ['{ let genes = 2; return f32(genes); }', 2],
  ])('that are long can be used as a whole: %s', async (body, value) => {
    const wgsl = `fn last(all: array<i32, GENES>, more: i32,) -> i32 { return all[39] + more; }
      fn fitness(genes: array<i32, GENES>,) -> f32 { ${body} }`;
    const order = Array.from({ length: 40 }, (_, at) => at);
    expect([...(await scored({ wgsl, genome: permutationGenome(40) }, [order]))]).toEqual([value]);
  });

  test('are cut to small limits of a device', async () => {
    const source = { wgsl: weightedSum('i32'), genes: 40, gene: 'i32', data: {} };
    const shape = { bindingBytes: 160 * 150, workgroupsPerDispatch: 1 };
    const { evaluate, dispose } = await openDeviceFitness(await findAdapter(), source, shape);
    const genes = drawn(permutationGenome(40), 1001);
    expect([...(await evaluate(genes).finally(dispose))]).toEqual([...weightedSums(genes, 40)]);
  });
});

test('data is read by name, with its type and its length', async () => {
  const data = {
    job: Float32Array.of(9, 0.5, 1.5).subarray(1),
    results: Int32Array.of(-7),
    distance: Uint32Array.of(1, 2, 2 ** 32 - 1),
    small: Int8Array.of(-3),
    bytes: Uint8Array.of(1, 2, 3, 4, 255),
    unused: Float32Array.of(1),
  };
  const values = `job[1], f32(results[0]), f32(distance[2] >> 30u), f32(small[0]), f32(bytes[4]),
    f32(arrayLength(&job)), f32(arrayLength(&bytes))`;
  const wgsl = returning(`array(${values})`, 'array<f32, 7>');
  const fitness = await scored({ wgsl, genome: pair, data }, [[0, 0]]);
  expect([...fitness]).toEqual([1.5, -7, 3, -3, 255, 2, 5]);
});

test('as many arrays as the adapter binds are read', async () => {
  const count = found.limits.maxStorageBuffersPerShaderStage - 2;
  const arrays = (length) =>
    Object.fromEntries(Array.from({ length }, (_, at) => [`a${at}`, Float32Array.of(1)]));
  const wgsl = returning(`${Object.keys(arrays(count)).join('[0] + ')}[0]`);
  const fitness = await scored({ wgsl, genome: pair, data: arrays(count) }, [[0, 0]]);
  expect([...fitness]).toEqual([count]);
  await expect(createFitness({ wgsl, genome: pair, data: arrays(count + 1) })).rejects.toThrow(
    `has ${count + 1} arrays, and this adapter takes ${count}`,
  );
});

describe('constraints', () => {
  const genes = Float64Array.of(0.5, 0.25, -1, -1, 0.5, -0.5);
  const inWgsl = `alias Two = array<f32, 1 + 1>;
    fn constraints(genes: array<f32, GENES>) -> Two { return genes; }`;
  const twin = { fitness: ([x, y]) => [y, x], constraints: (genes) => genes };
  const objectives = returning('vec2(genes[1], genes[0])', 'vec2f');

  test.each([
    ['WGSL', { wgsl: objectives + inWgsl }],
    ['JavaScript, beside a fitness in WGSL', { wgsl: objectives, constraints: twin.constraints }],
    ['WGSL, beside a twin', { wgsl: objectives + inWgsl, constraints: () => 9 }],
    ['the twin', { wgsl: objectives + inWgsl, ...twin, backend: 'cpu' }],
  ])('in %s come with the objectives', async (_, options) => {
    const fitness = await scored({ ...options, genome: pair }, genes);
    expect([...fitness]).toEqual([0.25, 0.5, -1, -1, -0.5, 0.5]);
    expect([...fitness.violations]).toEqual([0.75, 0, 0.5]);
  });

  test('are no more than a helper when the source calls them', async () => {
    const wgsl = inWgsl + returning('constraints(genes)[0]');
    expect(await scored({ wgsl, genome: pair }, genes)).not.toHaveProperty('violations');
  });

  test.each([
    ['constraint', 1],
    ['Constraints', 1],
    ['contents', 0],
    ['constraints', 0],
  ])('under the name %s give %d notices', async (name, count) => {
    const notices = [];
    const onNotice = (message) => notices.push(message);
    const wgsl = objectives + inWgsl.replace('constraints', name);
    await scored({ wgsl, genome: pair, onNotice }, genes);
    expect(notices).toHaveLength(count);
  });

  test('are not lost in batchFitness', async () => {
    const wgsl = `${returning('genes[0]')}
      fn constraints(genes: array<f32, GENES>) -> f32 { return genes[0] - 0.5; }`;
    const { evaluate, dispose } = await createFitness({ wgsl, genome: pair });
    const run = { genome: pair, batchFitness: evaluate, generations: 20, seed: 1 };
    const { best } = await evolve(run).finally(dispose);
    expect(best).toMatchObject({ fitness: expect.closeTo(0.5, 1), violation: 0 });
  });
});

test('individuals can share nothing', async () => {
  const counting = (space, step = '') =>
    scored(
      {
        wgsl: `var<${space}> calls: f32;\n${returning('calls').replace('{', `{ calls += 1; ${step}`)}`,
        genome: pair,
      },
      new Float32Array(600),
    );
  expect(new Set(await counting('private'))).toEqual(new Set([1]));
  await expect(counting('workgroup')).rejects.toThrow(':1:5: workgroup cannot be used here');
  await expect(counting('private', 'storageBarrier();')).rejects.toThrow(/:2:\d+: storageBarrier/);
});

test('ask and tell go as with the same function in JavaScript', async () => {
  const genome = bitGenome(20);
  const { evaluate, dispose } = await createFitness({ wgsl: weightedSum('i32'), genome });
  const [ours, theirs] = [1, 1].map((seed) => new Search({ genome, seed }));
  for (let turn = 0; turn < 6; turn++) {
    ours.tell(await evaluate(turn % 2 ? ours.ask() : ours.askGenes()));
    theirs.tell(weightedSums(theirs.askGenes(), 20));
  }
  dispose();
  expect(ours.snapshot()).toEqual(theirs.snapshot());
});

test('calls take turns, and none outlives dispose', async () => {
  const { evaluate, dispose } = await createFitness({ wgsl: returning('genes[0]'), genome: pair });
  const both = await Promise.all([evaluate([[1, 0]]), evaluate([[-1, 0]]), evaluate([])]);
  expect(both.map((fitness) => [...fitness])).toEqual([[1], [-1], []]);
  await expect(evaluate(Float64Array.of(1))).rejects.toThrow('not a whole number');
  await expect(evaluate(Int32Array.of(1, 1))).rejects.toThrow('Float64Array or Float32Array');
  const requests = vi.spyOn(Object.getPrototypeOf(found), 'requestDevice');
  const pending = evaluate(new Float32Array(2 ** 21));
  setImmediate(dispose);
  await expect(pending).rejects.toThrow('was disposed');
  await expect(evaluate([[1, 0]])).rejects.toThrow('was disposed');
  expect(requests).not.toHaveBeenCalled();
});

describe('long loops', () => {
  const wgsl = `fn fitness(genes: array<i32, GENES>) -> f32 {
    var state = 1u;
    for (var turn = 0; turn < genes[0]; turn++) { state = (state * 75u) % 65537u; }
    return f32(state);
  }`;
  const options = { wgsl, genome: integerGenome({ length: 1, min: 0, max: 1e6 }) };

  test('run past 65,535 turns', async () => {
    // 75 to the power of 70,000, modulo 65,537.
    expect([...(await scored(options, [[70_000]]))]).toEqual([29_241]);
  });

  test('are an error where a driver ends each loop in its first turn', async () => {
    const device = await (await findAdapter()).requestDevice();
    const devices = Object.getPrototypeOf(device);
    device.destroy();
    const { createShaderModule } = devices;
    vi.spyOn(devices, 'createShaderModule').mockImplementation(function ({ code }) {
      const cut = code.replaceAll(/(?<=for \(var turn = \w+; )[^;]+/g, '$& && turn < 1');
      return createShaderModule.call(this, { code: cut });
    });
    await expect(scored(options, [[70_000]])).rejects.toThrow('ended the loops of the WGSL early');
  });
});

test('a submit that is dropped gives no stale fitness', async () => {
  const notices = [];
  const onNotice = (message) => notices.push(message);
  const requests = vi.spyOn(Object.getPrototypeOf(found), 'requestDevice');
  const wgsl = returning('genes[0]');
  const { evaluate, dispose } = await createFitness({ wgsl, genome: pair, onNotice });
  await evaluate([[1, 0]]);
  const { queue } = await requests.mock.results[0].value;
  vi.spyOn(Object.getPrototypeOf(queue), 'submit').mockImplementationOnce(() => {});
  expect([...(await evaluate([[-1, 0]]).finally(dispose))]).toEqual([-1]);
  expect(notices).toEqual([expect.stringMatching(/dropped work.*a new device/)]);
});

test.each([
  ['a quick function', (count) => 1 + count / 1e4, 5e5, 100],
  ['a simulation on a CPU', (count) => count / 4, 256, 100],
  ['a simulation on a GPU of 8,192 threads', (count) => 150 * Math.ceil(count / 8192), 8192, 600],
])('the slices of %s fill a submit, and no more', (_, timeOf, least, longest) => {
  const pace = new Pace();
  const turns = Array.from({ length: 20 }, () => {
    const { slice } = pace;
    pace.note(slice, timeOf(slice));
    return slice;
  });
  pace.note(1, timeOf(1));
  expect(pace.slice).toBeGreaterThanOrEqual(least);
  expect(Math.max(...turns.map(timeOf))).toBeLessThanOrEqual(longest);
});

const one = Float32Array.of(1);
test.each([
  [
    { genome: bitGenome(3) },
    'array<i32, GENES>) -> f32, where GENES is 3. It takes f32, for which the option "genome"',
  ],
  [{ wgsl: returning('1', 'i32') }, 'must declare fn fitness(genes: array<f32, GENES>) -> f32'],
  [{ direction: ['minimise', 'minimise'] }, 'of 1 objective, but the option "direction" is for 2'],
  [{ wgsl: `${returning('1')} fn constraints() {}` }, 'must declare fn constraints(genes'],
  [
    { wgsl: returning('cities[0]'), name: 'a.wgsl' },
    "a.wgsl:1:54: unresolved value 'cities'. To give it an array",
  ],
  [{ genome: variableLength(pair) }, 'WGSL cannot take programs, rule sets or genes of varying'],
  [
    { genome: programGenome({ functions: { neg: (x) => -x }, terminals: { one: () => 1 } }) },
    'WGSL cannot take',
  ],
  [{ genome: bitGenome(70_000) }, 'has 70,000 genes, and WGSL takes 65,535'],
  [{ genome: realGenome({ length: 1, min: 0, max: 1e39 }) }, 'too far for an f32'],
  [
    {
      wgsl: `\n${returning('f32(genes[0])', 'f32', 'i32').replace('{', '{ var copy = genes;')}`,
      genome: bitGenome(3000),
    },
    'The WGSL:2: 3,000 genes are too many to copy',
  ],
  [{ genes: 2 }, '"genes" cannot stand beside the option "genome"'],
  [{ genome: undefined }, 'Give the option "genome"'],
  [{ data: one }, 'typed arrays by name'],
  [{ data: { a: [1] } }, 'The data "a" must be a Float32Array'],
  [{ data: { a: Float64Array.of(1) } }, 'not a Float64Array'],
  [{ data: { a: new Int32Array() } }, 'The data "a" is empty'],
  [{ data: { 'a b': one } }, 'needs a name of the letters'],
  [{ data: { target: one } }, 'a name that WGSL reserves'],
  [{ data: { f32: one } }, 'a name that WGSL reserves'],
  [{ data: { GENES: one } }, 'stands for the number of genes'],
  [{ data: { genes: one } }, 'the parameter of fn fitness hides'],
  [{ data: { fitness: one } }, 'the WGSL declares too'],
  [{ data: { abs: one } }, 'the WGSL calls as a function'],
  [{ backend: 'cpu' }, 'needs the same function in JavaScript'],
  [{ wgsl: undefined }, 'The option "wgsl" is missing'],
  [{ wgsl: undefined, fitness: () => 0, backend: 'gpu' }, 'needs the option "wgsl"'],
  [
    { wgsl: 'fn constraints() {}', fitness: () => 0, backend: 'cpu' },
    '"constraints" in JavaScript',
  ],
])('bad input %# is refused at the start', async (options, message) => {
  const opening = createFitness({ wgsl: returning('abs(genes[0])'), genome: pair, ...options });
  await expect(opening).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test('data past the limit of a binding is refused', async () => {
  const limits = Object.getPrototypeOf(found.limits);
  vi.spyOn(limits, 'maxStorageBufferBindingSize', 'get').mockReturnValue(4000);
  const data = { big: new Float32Array(1001) };
  await expect(createFitness({ wgsl: returning('1'), genome: pair, data })).rejects.toThrow(
    'The data "big" has 1,001 values, and this adapter takes 1,000',
  );
});

test.each([
  [() => {}, undefined, 'must return a number, not undefined'],
  [() => [1, 2], 'minimise', 'must return a number, not 2 values'],
  [() => [1, '2'], undefined, 'one for each objective, not the text "2"'],
])('a twin that returns something else is refused', async (fitness, direction, message) => {
  await expect(scored({ fitness, direction, genome: pair }, [[0, 0]])).rejects.toThrow(message);
});

describe('comparing with the twin', () => {
  const base = { genome: pair, population: 300, seed: 1, data: { scale: Float32Array.of(3) } };
  const wgsl = returning('scale[0] * genes[0] - genes[1]');
  const right = ([x, y], { scale }) => scale[0] * x - y;

  test('finds no more than rounding where they agree', async () => {
    const comparison = await compareBackends({ ...base, wgsl, fitness: right });
    expect(comparison).toMatchObject({ disagreeing: 0, population: 300, cpu: { adapter: null } });
    expect(comparison.largestDifference).toBeLessThan(1e-6);
    expect(comparison.gpu.individualsPerSecond).toBe(300 / comparison.gpu.seconds);
  });

  test('shows where they differ most, with NaN first', async () => {
    const seen = new Set();
    const fitness = ([x, y], data) => {
      if (x > 0.8) seen.add(x);
      return x > 0.98 ? NaN : right([x, y], data) + Number(x > 0.8);
    };
    const { worst, disagreeing, largestDifference } = await compareBackends({
      ...base,
      wgsl,
      fitness,
    });
    expect([disagreeing, largestDifference]).toEqual([seen.size, Infinity]);
    expect(worst[0]).toMatchObject({ of: 0, cpu: NaN, relativeDifference: Infinity });
    expect(worst).toHaveLength(5);
    for (const { genes, gpu, cpu } of worst) {
      expect([gpu, cpu]).toEqual([
        expect.closeTo(right(genes, base.data), 5),
        fitness(genes, base.data),
      ]);
    }
  });

  test('covers each objective and the constraints', async () => {
    const options = {
      ...base,
      wgsl: `${returning('genes', 'array<f32, 2>')}
        fn constraints(genes: array<f32, GENES>) -> f32 { return genes[0]; }`,
      fitness: (genes) => genes,
      constraints: ([x]) => x,
    };
    const firstOf = async (change) => (await compareBackends({ ...options, ...change })).worst[0];
    expect(await firstOf({})).toBeUndefined();
    expect(await firstOf({ fitness: ([x, y]) => [x, -y] })).toMatchObject({ of: 1 });
    expect(await firstOf({ constraints: ([x]) => -x })).toMatchObject({ of: 'violation' });
  });
});
