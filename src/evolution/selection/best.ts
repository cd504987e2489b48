import { indices } from '../../support/arrays.js';
import { below, type Random } from '../../support/random.js';
import type { Population } from '../engine/population.js';
import { type Order, paretoOrder } from '../ranking/order.js';

const GOLDEN = 0.618033988749895;

/**
 * The indices of the `count` lowest of the first `size` keys, in no particular order. Equal keys go
 * by index, so the result depends on the keys alone. A quickselect: no full sort.
 */
export function lowest(keys: Float64Array, size: number, count: number): Uint32Array {
  if (count === 0) return new Uint32Array();
  if (count === 1 && size > 0) {
    let least = 0;
    for (let index = 1; index < size; index++) if (keys[index] < keys[least]) least = index;
    return Uint32Array.of(least);
  }
  const order = indices(size);
  const precedes = (a: number, b: number): boolean =>
    keys[a] < keys[b] || (keys[a] === keys[b] && a < b);
  let low = 0;
  let high = size - 1;
  for (let round = 1; low < high && count > low && count <= high; round++) {
    // A golden-ratio stride defeats sorted and other regular input without a random draw.
    const pivot = order[low + Math.floor(((round * GOLDEN) % 1) * (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (precedes(order[left], pivot)) left++;
      while (precedes(pivot, order[right])) right--;
      if (left > right) break;
      const moved = order[left];
      order[left++] = order[right];
      order[right--] = moved;
    }
    if (count <= right) high = right;
    else low = left;
  }
  return order.subarray(0, count);
}

/** The same indices as {@link lowest}, in rising order. It only sorts the keys near the cut. */
export function lowestInOrder(keys: Float64Array, size: number, count: number): Uint32Array {
  const cut = keyOfRank(keys, size, count - 1);
  let ties = count;
  for (let index = 0; index < size; index++) ties -= Number(keys[index] < cut);
  // One spare place lets each index be written before it is known to stay, with no branch to mispredict.
  const chosen = new Uint32Array(count + 1);
  for (let index = 0, found = 0; index < size; index++) {
    chosen[found] = index;
    found += Number(keys[index] < cut);
    if (keys[index] === cut && ties-- > 0) found++;
  }
  return chosen.subarray(0, count);
}

const SAMPLED_KEYS = 4096;
/** Four standard deviations of a rank within the sample. */
const SAMPLE_MARGIN = 128;

/** The key that a sort would put at `rank`. A sample brackets it, after Floyd and Rivest. */
function keyOfRank(keys: Float64Array, size: number, rank: number): number {
  const sampled = new Float64Array(SAMPLED_KEYS)
    .map((_, draw) => keys[Math.floor(((draw * GOLDEN) % 1) * size)])
    .sort();
  const place = Math.floor((rank / size) * SAMPLED_KEYS);
  const low = sampled[place - SAMPLE_MARGIN] ?? -Infinity;
  const high = sampled[place + SAMPLE_MARGIN] ?? Infinity;
  const near: number[] = [];
  let under = 0;
  for (let index = 0; index < size; index++) {
    const key = keys[index];
    under += Number(key < low);
    if (Number(key >= low) & Number(key <= high)) near.push(key);
  }
  const bracketed = rank >= under && rank < under + near.length;
  if (!bracketed) return keys.slice(0, size).sort()[rank];
  return low === high ? low : Float64Array.from(near).sort()[rank - under];
}

/** The indices of the `count` highest of the first `size` keys, in no particular order. */
export function highest(keys: Float64Array, size: number, count: number): Uint32Array {
  const negated = new Float64Array(size);
  for (let index = 0; index < size; index++) negated[index] = -keys[index];
  return lowest(negated, size, count);
}

/** `count` distinct indices below `size`, in random order. */
export function sample(size: number, count: number, random: Random): Uint32Array {
  const order = indices(size);
  for (let drawn = 0; drawn < count; drawn++) {
    const other = drawn + below(size - drawn, random);
    const chosen = order[other];
    order[other] = order[drawn];
    order[drawn] = chosen;
  }
  return order.subarray(0, count);
}

/** Drops all but the best `count` of a scored population. Of equals, the earlier ones stay. */
export function keepFittest(
  population: Population,
  count: number,
  order: Order = paretoOrder(),
): void {
  if (population.size <= count) return;
  const kept = new Uint8Array(population.size);
  for (const index of lowest(order(population), population.size, count)) kept[index] = 1;
  let spare = count;
  for (let hole = 0; hole < count; hole++) {
    if (kept[hole] === 1) continue;
    while (kept[spare] === 0) spare++;
    population.overwrite(hole, population, spare++);
  }
  population.size = count;
}
