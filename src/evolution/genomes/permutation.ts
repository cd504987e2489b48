import * as v from 'valibot';
import { LIMITS } from '../../support/limits.js';
import { below } from '../../support/random.js';
import { check, wholeNumber } from '../../support/schema.js';
import { PERMUTATION_CROSSINGS, PERMUTATION_MUTATIONS } from '../breeding/permutations.js';
import type { DecodingGenome } from './genome.js';

/** The orders of the numbers from 0 to `length` − 1. Its own operators are `order` and `inversion`. */
export function permutationGenome(length: number): DecodingGenome<Int32Array, number[]>;
/** The orders of these items, of which some may be equal. */
export function permutationGenome<const Item>(
  items: readonly Item[],
): DecodingGenome<Int32Array, Item[]>;
export function permutationGenome(
  given: number | readonly unknown[],
): DecodingGenome<Int32Array, unknown[]> {
  const listed = Array.isArray(given);
  if (listed)
    check(v.object({ items: v.pipe(v.array(v.unknown()), v.nonEmpty('is empty')) }), {
      items: given,
    });
  else check(v.object({ length: wholeNumber(1, LIMITS.genes) }), { length: given });
  const items = listed ? [...given] : Array.from({ length: Number(given) }, (_, item) => item);
  const { length } = items;
  return {
    length,
    permutes: true,
    allocate: (count) => new Int32Array(count * length),
    cross: PERMUTATION_CROSSINGS.order(length),
    mutate: PERMUTATION_MUTATIONS.inversion(length),

    randomize(genes, at, random) {
      for (let item = 0; item < length; item++) {
        const place = at + below(item + 1, random);
        genes[at + item] = genes[place];
        genes[place] = item;
      }
    },

    isLegal(genes, at) {
      const seen = new Uint8Array(length);
      // Reading past either end gives undefined, which is not 0.
      return genes.subarray(at, at + length).every((item) => seen[item] === 0 && ++seen[item]);
    },

    decode(genes, at) {
      const order = items.slice();
      for (let place = 0; place < length; place++) order[place] = items[genes[at + place]];
      return order;
    },

    encode(order, genes, at) {
      if (order?.length !== length) throw new Error(`it must be an array of ${length} items`);
      const unused = new Map<unknown, number[]>(items.map((item) => [item, []]));
      items.forEach((item, index) => unused.get(item)?.push(index));
      for (let place = 0; place < length; place++) {
        const left = unused.get(order[place]);
        const index = left?.shift();
        if (index === undefined) {
          throw new Error(`item ${place} ${left ? 'is repeated' : 'is not one of the genome'}`);
        }
        genes[at + place] = index;
      }
    },
  };
}
