import { expect, it } from 'vitest';
import { checkSoundDevice } from '../support/hard-problems.js';

it.each([0, 42])(
  'passes a sound device with every model and metric, from seed %i',
  async (first) => {
    const results = [];
    for (let seed = first; seed < first + 42; seed++)
      results.push(await checkSoundDevice(seed, 24));
    expect(results.flatMap(({ refusals }) => refusals)).toEqual([]);
    // Or else the problems are too easy to show anything.
    expect(results.filter(({ far }) => far > 0).length).toBeGreaterThan(3);
  },
  900_000,
);
