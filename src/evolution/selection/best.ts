import { indices } from '../../support/arrays.js';
import { below, type Random } from '../../support/random.js';
import type { Population } from '../engine/population.js';
import { type Order, paretoOrder } from '../ranking/order.js';

/**
 * The indices of the `count` lowest of the first `size` keys, in no particular order. Equal keys go
 * by index, so the result depends on the keys alone. A quickselect: no full sort.
 */
export function lowest(keys: Float64Array, size: number, count: number): Uint32Array {
  const order = indices(size);
  const precedes = (a: number, b: number): boolean =>
    keys[a] < keys[b] || (keys[a] === keys[b] && a < b);
  let low = 0;
  let high = size - 1;
  for (let round = 1; low < high && count > low && count <= high; round++) {
    // A golden-ratio stride defeats sorted and other regular input without a random draw.
    const pivot = order[low + Math.floor(((round * 0.618033988749895) % 1) * (high - low + 1))];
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
