import { indices } from '../../support/arrays.js';
import type { Population } from '../engine/population.js';
import { paretoOrder } from './order.js';
import { sortedBy } from './sort.js';

/** Up to so many, a comparison sort beats the radix sort's fixed cost. */
const FEW = 256;

export function sortedIndices(keys: Float64Array): Uint32Array {
  if (keys.length > FEW) return sortedBy({ costs: keys, size: keys.length, objectives: 1 }, [0]);
  return indices(keys.length).sort((a, b) => keys[a] - keys[b] || a - b);
}

/** The `size` members from `first` on, best first, and counted from there. */
export function rankedFrom(members: Population, first: number, size: number): Uint32Array {
  const costs = members.costs.subarray(first, first + size);
  const violations = members.violations?.subarray(first, first + size);
  return sortedIndices(paretoOrder()({ costs, violations, size, objectives: 1 }));
}
