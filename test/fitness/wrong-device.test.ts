import { afterEach, describe, expect, test, vi } from 'vitest';
import { optimise } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { presentAsHardware, rewriteShaders } from '../support/drivers.js';

afterEach(() => vi.restoreAllMocks());

const noise = randomStream(1, 'noise');
const wgslOf = (body) => `fn fitness(x: array<f32, GENES>) -> f32 { ${body} }`;
const bowl = {
  wgsl: wgslOf('return 3.25 - x[0] * x[0] - x[1] * x[1];'),
  fitness: ([x, y]) => 3.25 - x * x - y * y,
};
const run = { genes: 2, min: -1, max: 1, seed: 1, population: 40, generations: 10 };

async function withNotices(options) {
  const notices = [];
  const result = await optimise({ ...run, ...options, onNotice: (text) => notices.push(text) });
  return { result, notices };
}

describe.each([
  ['in any batch', 7],
  ['only in a large batch', 20],
])('a GPU that gives an individual two results, %s,', (_, place) => {
  const spoil = () =>
    rewriteShaders((code) =>
      code.replace('u32>(value);', `u32>(value + 9 * f32(ownIndividual == ${place}u));`),
    );

  test('fails on gpu, even without a twin', async () => {
    await spoil();
    await expect(optimise({ ...run, wgsl: bowl.wgsl, backend: 'gpu' })).rejects.toThrow(
      /^The GPU ".+" computes wrongly.+bug report/,
    );
  });

  test('gives way to the twin on auto', async () => {
    await presentAsHardware();
    await spoil();
    const { result, notices } = await withNotices({ ...bowl, backend: 'auto' });
    expect(notices).toEqual([expect.stringMatching(/computes wrongly.+The cpu backend does/)]);
    expect(result).toEqual(await optimise({ ...run, ...bowl, backend: 'cpu' }));
  });
});

describe('a GPU that differs from the twin', () => {
  test.each([
    ['auto', 'cpu'],
    ['gpu', 'gpu'],
  ])('is named on %s, and the work goes to %s', async (backend, used) => {
    await presentAsHardware();
    await rewriteShaders((code) => code.replace('3.25', '4.25'));
    const { result, notices } = await withNotices({ ...bowl, backend });
    expect(notices).toEqual([expect.stringMatching(/^The GPU ".+" and the .+ on 8 of 8 random/)]);
    expect(result.backend).toBe(used);
  });

  test('only near the best individual is named at the end', async () => {
    await rewriteShaders((code) =>
      code.replace('u32>(value);', 'u32>(value + f32(value > 3.24));'),
    );
    const { notices } = await withNotices({ ...bowl, backend: 'gpu' });
    expect(notices).toEqual([expect.stringMatching(/the best individual: 4\.2\d+ against 3\.2/)]);
  });
});

test.each([
  ['smooth', bowl],
  ['noisy', { ...bowl, fitness: (genes) => bowl.fitness(genes) + noise() }],
  [
    'chaotic',
    {
      wgsl: wgslOf(
        'var y = 0.5 + 0.4 * x[0]; for (var i = 0; i < 99; i++) { y = 3.9 * y * (1 - y); } return y;',
      ),
      fitness: ([x]) => Array.from({ length: 99 }).reduce((y) => 3.9 * y * (1 - y), 0.5 + 0.4 * x),
    },
  ],
  [
    'stepped',
    {
      wgsl: wgslOf('return select(x[0], -5.0, 3 * x[0] > 0.1);'),
      fitness: ([x]) => (3 * x > 0.1 ? -5 : x),
      generations: 150,
    },
  ],
])('a sound GPU runs a %s fitness in silence', async (_, options) => {
  await presentAsHardware();
  const { result, notices } = await withNotices({ ...options, backend: 'auto' });
  expect({ backend: result.backend, notices }).toEqual({ backend: 'gpu', notices: [] });
});
