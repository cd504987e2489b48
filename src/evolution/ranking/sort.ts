import { indices } from '../../support/arrays.js';

/** Costs of any number of individuals: every objective of one, then the next. Lower is better. */
export interface Costs {
  readonly costs: Float64Array;
  readonly size: number;
  readonly objectives: number;
  /** How far each individual is from meeting the constraints. Without it, all meet them. */
  readonly violations?: Float64Array;
}

/** The costs of members of several tables, in one. */
export function costsOf(
  members: readonly { population: Costs; index: number }[],
  objectives: number,
): Costs {
  const costs = new Float64Array(members.length * objectives);
  const violations = new Float64Array(members.length);
  members.forEach(({ population, index }, at) => {
    for (let objective = 0; objective < objectives; objective++) {
      costs[at * objectives + objective] = population.costs[index * objectives + objective];
    }
    violations[at] = population.violations?.[index] ?? 0;
  });
  return { costs, size: members.length, objectives, violations };
}

/** The cost of a fitness that is infinitely bad. ∞ itself is kept for NaN, which ranks worse still. */
export const PENALTY = Number.MAX_VALUE;

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
const float = new Float64Array(1);
const words = new Int32Array(float.buffer);
const starts = new Uint32Array(DIGIT_MASK + 1);

/** Indices by rising cost in the first of `by`, ties by the next, and then by index. */
export function sortedBy({ costs, size, objectives }: Costs, by: readonly number[]): Uint32Array {
  // A radix sort: a comparator would take over a second for a million individuals.
  let order = indices(size);
  let spareOrder: Uint32Array = new Uint32Array(size);
  let keys = new Int32Array(size);
  let spareKeys = new Int32Array(size);
  for (const objective of by.toReversed()) {
    for (const word of [0, 1]) {
      for (let place = 0; place < size; place++) {
        // Adding 0 turns −0 into 0. Flipping bits makes unsigned order the order of the numbers.
        float[0] = costs[order[place] * objectives + objective] + 0;
        keys[place] = words[word] ^ ((words[1] >> 31) | (word << 31));
      }
      for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
        if (!distribute(keys, order, spareKeys, spareOrder, shift)) continue;
        [order, spareOrder] = [spareOrder, order];
        [keys, spareKeys] = [spareKeys, keys];
      }
    }
  }
  return order;
}

/** One stable pass over a digit. Where all keys share it, this moves nothing and returns false. */
function distribute(
  keys: Int32Array,
  order: Uint32Array,
  sortedKeys: Int32Array,
  sortedOrder: Uint32Array,
  shift: number,
): boolean {
  starts.fill(0);
  for (let place = 0; place < keys.length; place++) starts[(keys[place] >>> shift) & DIGIT_MASK]++;
  if (starts[(keys[0] >>> shift) & DIGIT_MASK] === keys.length) return false;
  for (let digit = 0, total = 0; digit <= DIGIT_MASK; digit++) {
    const count = starts[digit];
    starts[digit] = total;
    total += count;
  }
  for (let place = 0; place < keys.length; place++) {
    const to = starts[(keys[place] >>> shift) & DIGIT_MASK]++;
    sortedKeys[to] = keys[place];
    sortedOrder[to] = order[place];
  }
  return true;
}
