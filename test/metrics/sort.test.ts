import fc from 'fast-check';
import { expect, it } from 'vitest';
import { randomStream } from '../../src/support/random.js';
import { sortNumbers } from '../../src/support/sort.js';

const DRAWS = {
  even: (random) => random() - 0.3,
  'of any size': (random) => Math.sign(random() - 0.5) * 10 ** (640 * random() - 325),
  'far from zero': (random) => -1e9 + Math.floor(5000 * random()) * 2 ** -23,
  tied: (random) => Math.floor(5 * random()) - 2,
};

it.each(Object.entries(DRAWS))('sorts numbers that are %s, and what they carry', (_, draw) => {
  const property = fc.property(fc.nat(6000), fc.nat(), (length, seed) => {
    const random = randomStream(seed, 'sort');
    const given = Float64Array.from({ length }, () => draw(random) + 0);
    const [values, places] = [given.slice(), given.map((_value, at) => at)];
    sortNumbers(values, places);
    const order = Array.from(given.keys()).sort((a, b) => given[a] - given[b] || a - b);
    expect(order.findIndex((from, at) => places[at] !== from || values[at] !== given[from])).toBe(
      -1,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
