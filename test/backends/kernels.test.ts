// Each kernel and tile shape on its own, including those that only other data or hardware would get.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { detectors, planted, randomGenomes } from '../../bench/synthetic.js';
import { planCpu } from '../../src/backends/cpu/models/table.js';
import { findAdapter } from '../../src/backends/gpu/adapter.js';
import { createGpuEvaluator } from '../../src/backends/gpu/evaluator.js';
import { familyOf } from '../../src/models/kinds.js';
import { below, randomStream } from '../../src/support/random.js';
import {
  awkwardGenomes,
  expectAgreement,
  expectClose,
  forced,
  problemOf,
  scoreWith,
} from '../support/backends.js';
import { bred, expectSameFitness, EXTREMES, fitnessOn, modelOf } from '../support/models.js';

const SETUPS = [
  ['cpu', 'cpu', {}],
  ['gpu', 'gpu', {}],
  ['gpu, tiled for hardware', 'gpu', { shape: { software: false } }],
];

describe.each(SETUPS)('%s', (_, backend, setup) => {
  describe.each(['factor', 'table', 'direct'])('in the %s form', (form) => {
    it.each([
      ['torra', 2],
      ['torra', 5],
      ['schumaker', 4],
      ['linear', 3],
    ])('gives the %s distance of %i inputs for any weights', (interpolation, inputs) => {
      const options = {
        ...detectors({ rows: 400, inputs, silent: 0.3, steps: 9 }),
        metric: 'distance',
        interpolation,
      };
      return expectAgreement(
        forced(backend, options, { ...setup, form }),
        options,
        awkwardGenomes(600, inputs),
      );
    });
  });

  it('factorises data whose columns depend on each other', async () => {
    const { genome, ...sample } = planted(7, 6);
    const options = { ...sample, metric: 'distance' };
    const genomes = Float32Array.from([...genome, ...awkwardGenomes(50, 6)]);
    await expectAgreement(forced(backend, options, { ...setup, form: 'factor' }), options, genomes);
  });

  it('factorises rows whose inputs are all equal', async () => {
    const options = {
      data: [
        [1, 1],
        [4, 4],
      ],
      expected: [4, 0],
      metric: 'distance',
    };
    const evaluator = forced(backend, options, { ...setup, form: 'factor' });
    expectClose(options, await scoreWith(evaluator, Float32Array.of(1, 2, 3, 4)), [5]);
  });

  it.each([3, 9, 20])('ties rows of %i inputs that differ only where p is 0', async (inputs) => {
    const { data, expected } = detectors({ rows: 600, inputs });
    // Each negative and the positive after it differ in their first input alone.
    for (let at = 0; at < data.length; at += 2 * inputs)
      data.copyWithin(at + inputs + 1, at + 1, at + inputs);
    const genomes = randomGenomes(40, inputs).map((gene, at) =>
      at % (2 * inputs) === inputs ? 0 : gene,
    );
    const evaluator = forced(backend, { data, expected, metric: 'auc' }, setup);
    expect(new Set(await scoreWith(evaluator, genomes))).toEqual(new Set([0.5]));
  });

  it('gives a perfect ranking an average precision of exactly 1', async () => {
    const data = Float64Array.from({ length: 500 }, (_, row) => row);
    const options = {
      data,
      expected: data.map((row) => Number(row > 99)),
      metric: 'average-precision',
    };
    expect([...(await scoreWith(forced(backend, options, setup), Float32Array.of(1, 1)))]).toEqual([
      1,
    ]);
  });

  // Few rows get 64 buckets, whose width doubles at a range of 60.
  it.each([60 - 2 ** -18, 60, 60 + 2 ** -18])('ranks scores with a range of %d', async (range) => {
    const data = Float64Array.of(0, 1, 30, range, -1, 0, 0.5, 30, 59, range, 61);
    const options = { data, expected: data.map((_, row) => Number(row < 4)), metric: 'auc' };
    const found = await scoreWith(forced(backend, options, setup), Float32Array.of(1, 1));
    expect([...found]).toEqual([(1.5 + 3 + 3.5 + 5.5) / 28]);
  });

  it.each([3, 9])('ranks by rows of %i inputs', (inputs) => {
    const options = { ...detectors({ rows: 1200, inputs }), metric: 'auc' };
    return expectAgreement(forced(backend, options, setup), options, randomGenomes(21, inputs));
  });
});

describe('a device with small limits', () => {
  const shape = {
    bindingBytes: 2 ** 15,
    tileBytes: 2 ** 14,
    workgroupsPerDispatch: 2,
    workPerSubmit: 1e4,
  };

  it.each([
    ['distance', 'table', 4],
    ['distance', 'direct', 7],
    ['auc', 'table', 8],
    ['average-precision', 'direct', 4],
  ])('takes more rows and individuals than one buffer holds: %s, %s', (metric, form, inputs) => {
    const options = { ...detectors({ rows: 5000, inputs }), metric };
    return expectAgreement(
      forced('gpu', options, { form, shape }),
      options,
      randomGenomes(40, inputs),
    );
  });

  it('reads back more results than one buffer holds', () => {
    const options = { ...detectors({ rows: 10, inputs: 2 }), metric: 'distance' };
    return expectAgreement(forced('gpu', options, { shape }), options, randomGenomes(9000, 2));
  });
});

describe.each(['tree', 'rules'])('a %s model, tiled for hardware', (kind) => {
  it.each(['distance', 'auc'])('agrees with the reference on %s', async (metric) => {
    const model = { kind };
    const options = { ...detectors({ rows: 603, inputs: 4, steps: 20 }), model, metric };
    const { genomes } = bred(model, options, 50, 5);
    const problem = { ...problemOf(options), model };
    const evaluator = createGpuEvaluator(problem, await findAdapter(), {
      shape: { software: false },
    });
    const found = await scoreWith(evaluator, genomes);
    expectSameFitness(metric, found, await fitnessOn('reference', options, genomes));
  });
});

it('rounds the quotients of a formula to the nearest f32', async () => {
  const random = randomStream(1, 'quotients');
  const draws = [
    () => 1 + below(100, random),
    () => (1 + random()) * 2 ** (below(150, random) - 101),
    () => (1 + (below(9, random) - 4) * 2 ** -24) * 2 ** (below(150, random) - 101),
    () => EXTREMES[below(EXTREMES.length, random)],
  ];
  const draw = () => (random() < 0.5 ? -1 : 1) * draws[below(draws.length, random)]();
  const pairs = Array.from({ length: 200_000 }, () => [draw(), draw()]);
  const tree = (main) => ({ kind: 'tree', definitions: [], main });
  const quotients = modelOf(['a', 'b'], tree('div x1 x2')).predict(pairs);
  const data = pairs.map((pair, row) => [...pair, quotients[row]]);

  const model = { kind: 'tree', definitions: [] };
  const family = familyOf(model, 3);
  // Each scores 1 where the two differ, so the distance is the root of their number.
  const genomes = ['div x1 x2', 'div x2 x1'].flatMap((found) => [
    ...family.encode(tree(`if ${found} x3 1 if x3 ${found} 1 0`), [0, 1, 2]),
  ]);
  const options = { data, expected: data.map(() => 0), model, metric: 'distance' };
  const [misses, control] = await fitnessOn('gpu', options, Float32Array.from(genomes));
  expect(misses).toBe(0);
  expect(control ** 2).toBeGreaterThan(100_000);
});

it.each([17, 20])('tabulates %i inputs on cpu, where rows share enough subsets', (inputs) => {
  const options = {
    ...detectors({ rows: inputs === 17 ? 20_000 : 9000, inputs }),
    metric: 'distance',
  };
  const { form, subsets } = planCpu(problemOf(options)).packed.inputs;
  expect([form, subsets.length > 2 ** 16]).toEqual(['table', true]);
  return expectAgreement(forced('cpu', options), options, awkwardGenomes(3, inputs));
});

it('picks the factor only where it is cheaper than the rows', () => {
  const formOf = (rows, inputs, metric = 'distance') =>
    planCpu(problemOf({ ...detectors({ rows, inputs }), metric })).packed.inputs.form;
  expect([formOf(5000, 5), formOf(300, 9), formOf(5000, 5, 'auc'), formOf(50, 17)]).toEqual([
    'factor',
    'table',
    'table',
    'direct',
  ]);
});

describe('the shaders', () => {
  const lines = readdirSync('shaders', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.wgsl'))
    .flatMap((file) =>
      readFileSync(`shaders/${file}`, 'utf8')
        .split('\n')
        .map((line) => `${file}: ${line}`),
    );

  it.each([
    [
      'a local without a value, which Dawn on lavapipe does not clear again in a loop',
      /: +var \w+: [^=]*;/,
    ],
    ['override, by which Safari missizes arrays', /: override /],
    ['a literal so long or large that only some browsers accept it', /\d\.\d{7}|3\.4\d*e38/],
    [
      'a single workgroup variable that is not atomic, whose load Metal can drop',
      /var<workgroup> \w+: (?!array|atomic)/,
    ],
    ['an optional feature', /: enable /],
  ])('do not use %s', (_, pattern) => {
    expect(lines.length).toBeGreaterThan(100);
    expect(lines.filter((line) => pattern.test(line))).toEqual([]);
  });
});
