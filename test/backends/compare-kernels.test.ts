// Only the first jobs, which compile quickly. test/slow/compare-kernels.test.ts runs them all.
import { afterEach, expect, it, vi } from 'vitest';
import { compareKernels } from 'wowa-gpu';
import { rewriteShaders } from '../support/drivers.js';

afterEach(() => vi.restoreAllMocks());

async function firstTwo() {
  const results = compareKernels({ population: 16, threads: 1, seed: 1 });
  return [(await results.next()).value, (await results.next()).value];
}

it('tells a wrong kernel from a right one', async () => {
  await rewriteShaders((code) => code.replace('squares += products', 'squares += 1.01 * products'));
  const [spoiled, sound] = await firstTwo();
  expect(spoiled).toMatchObject({ job: 'WOWA by factor', outcome: 'wrong' });
  expect(spoiled.finding).toMatch(/it gave [\d.]+ where [\d.]+ is right/);
  expect(sound).toMatchObject({ outcome: 'right', population: 16, seed: 1 });
  expect(sound.largestDifference).toBeGreaterThan(0);
  expect(sound.largestDifference).toBeLessThan(1e-5);
  expect(sound.gpu.individualsPerSecond * sound.gpu.seconds).toBeCloseTo(16);
});

it('goes on after a kernel that the driver refuses', async () => {
  await rewriteShaders((code) => code.replace('squares += products', 'squares += unknown'));
  const [refused, sound] = await firstTwo();
  expect(refused).toMatchObject({ outcome: 'failed', finding: expect.stringContaining('unknown') });
  expect(sound.outcome).toBe('right');
});
