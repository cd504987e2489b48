import { expect, test } from 'vitest';

/** The tests of test/firefox/page/fitness.js, whose functions `call` runs in a browser. */
export function testFitnessIn(call) {
  test('a tour is found, resumed and repeated by its twin', async () => {
    const [whole, resumed, byTwin] = await call('searches');
    expect(whole).toMatchObject({ fitness: 14, backend: 'gpu' });
    expect(resumed).toEqual(whole);
    expect(byTwin).toEqual({ ...whole, backend: 'cpu', adapter: null });
  });

  test('a fitness agrees with its twin', async () => {
    expect(await call('compare')).toMatchObject({ largestDifference: 0, population: 100 });
  });

  test('10,000 genes give their objectives and their constraint', async () => {
    const [found, right] = await call('longGenes');
    expect(right).toHaveLength(12);
    expect(found).toEqual(right);
  });

  test('a reserved name for data is refused', async () => {
    expect(await call('mistake')).toContain('a name that WGSL reserves');
  });
}
