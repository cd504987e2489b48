import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bitGenome,
  crossover,
  evolve,
  mutate,
  permutationGenome,
  Search,
} from 'wowa-gpu/evolution';
import {
  PERMUTATION_CROSSINGS,
  PERMUTATION_MUTATIONS,
} from '../../src/evolution/breeding/permutations.js';
import { randomStream } from '../../src/support/random.js';
import { expectDistribution, expectPortable, range, total } from '../support/evolution.js';

/** Draws that pick two places among `count`, the second above the first or below it. */
const picking = (one, other, count) => {
  const draws = [(one + 0.5) / count, (other - Number(other > one) + 0.5) / (count - 1)];
  return () => draws.shift();
};
const digits = (text) => Int32Array.from(text, (digit) => digit - 1);
const written = (genes) => genes.map((gene) => gene + 1).join('');

// The worked examples of Michalewicz's textbook, with cuts after the third and the seventh city.
test.each([
  ['order', '218456793', '345187692'],
  ['partially-mapped', '423187659', '182456793'],
])('%s crossover gives the children of the textbook', (method, first, second) => {
  const genes = digits('123456789452187693');
  PERMUTATION_CROSSINGS[method](9)(genes, 0, 9, picking(3, 7, 10));
  expect(written(genes)).toBe(first + second);
});

test.each([
  ['inversion', 4, 1, '154326'],
  ['swap', 1, 4, '153426'],
  ['insertion', 1, 4, '134526'],
  ['insertion', 4, 1, '152346'],
])('%s from %d to %d gives %s', (method, one, other, expected) => {
  const genes = digits('123456');
  PERMUTATION_MUTATIONS[method](6)(genes, 0, picking(one, other, 6));
  expect(written(genes)).toBe(expected);
});

test('every operator keeps a permutation, of any length', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20 }), fc.nat(), (length, seed) => {
      const genome = permutationGenome(length);
      const genes = genome.allocate(3);
      const random = randomStream(seed);
      for (const at of [length, 2 * length]) genome.randomize(genes, at, random);
      for (const make of Object.values(PERMUTATION_CROSSINGS))
        make(length)(genes, length, 2 * length, random);
      for (const make of Object.values(PERMUTATION_MUTATIONS)) make(length)(genes, length, random);
      for (const at of [length, 2 * length]) {
        expect(genome.decode(genes, at).sort((a, b) => a - b)).toEqual(range(length));
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('every order is as likely at the start', () => {
  const orders = ['abc', 'acb', 'bac', 'bca', 'cab', 'cba'];
  const search = new Search({
    genome: permutationGenome('abc'.split('')),
    population: 3000,
    seed: 1,
  });
  expectDistribution(
    search.ask().map((order) => orders.indexOf(order.join(''))),
    [1, 1, 1, 1, 1, 1],
  );
});

const sorting = {
  genome: permutationGenome(12),
  fitness: (order) => 0 - total(order.map((item, place) => Math.abs(item - place))),
  seed: 1,
};

test.each([
  ['order', 'insertion'],
  ['partially-mapped', 'swap'],
])('a pipeline of %s and %s sorts a list', async (crossing, method) => {
  const pipeline = mutate(crossover('selection', { method: crossing }), {
    method,
    likelihood: 0.3,
  });
  expect((await evolve({ ...sorting, pipeline })).best.genes).toEqual(range(12));
});

test('permutations work with islands, snapshots and files', () => expectPortable(sorting));

test('items may be equal, and what is no permutation is refused', () => {
  const genome = permutationGenome('aab'.split(''));
  expect(new Search({ genome, from: ['aba'.split('')] }).ask()).toEqual(['aba'.split('')]);
  expect(() => new Search({ genome, from: ['abb'.split('')] })).toThrow('item 2 is repeated');
  for (const genes of [
    [0, 0, 1],
    [0, 1, 3],
    [-1, 0, 1],
  ]) {
    const from = { length: 3, objectives: 1, islands: [{ genes: Int32Array.from(genes) }] };
    expect(() => new Search({ genome, from })).toThrow('does not fit the genome');
  }
});

test.each([
  [sorting.genome, crossover('sus', { method: 'uniform' }), 'needs a vector'],
  [sorting.genome, mutate('sus', { method: 'swap', rate: 0.1 }), 'does not go with swap'],
  [bitGenome(4), crossover('sus', { method: 'order' }), 'needs a permutationGenome'],
])('an operator that would break the genome is refused (%#)', (genome, pipeline, message) => {
  expect(() => new Search({ genome, pipeline })).toThrow(message);
});
