import { type Costs, sortedBy } from './sort.js';

/** Above this, there may be no room left for worse keys. */
const HIGHEST_GRADED = 1e300;

/** What ranks an individual before its costs do. A feasible one with the fitness NaN comes last. */
export function violationOf({ violations, costs, objectives }: Costs, index: number): number {
  return violations?.[index] || (costs[index * objectives] === Infinity ? Infinity : 0);
}

/** With one objective: whether individual `a` of `first` is better than `b` of `second`. */
export function beats(first: Costs, a: number, second: Costs, b: number): boolean {
  if (first.violations || second.violations) {
    const own = violationOf(first, a);
    const other = violationOf(second, b);
    if (own > 0 || other > 0) return own < other;
  }
  return first.costs[a] < second.costs[b];
}

/**
 * Deb's rule: the feasible get their keys from `order`, among themselves, and the others follow by
 * their violation. The feasible keep their distances, which proportional ranking needs.
 */
export function feasibleFirst(order: (table: Costs) => Float64Array, table: Costs): Float64Array {
  const { costs, size, objectives, violations } = table;
  if (!violations?.subarray(0, size).some(Boolean)) return order(table);
  const feasible: number[] = [];
  for (let index = 0; index < size; index++) {
    if (violationOf(table, index) === 0) feasible.push(index);
  }
  const picked = new Float64Array(feasible.length * objectives).map(
    (_, at) => costs[feasible[Math.floor(at / objectives)] * objectives + (at % objectives)],
  );
  const among = order({ costs: picked, size: feasible.length, objectives });
  const keys = new Float64Array(size).fill(Infinity);
  feasible.forEach((index, place) => (keys[index] = among[place]));
  placeTheRest(keys, table);
  return keys;
}

/** Gives each key that is not graded a place past the worst that is, by violation and then by key. */
function placeTheRest(keys: Float64Array, table: Costs): void {
  const rest: number[] = [];
  const pairs: number[] = [];
  let best = Infinity;
  let worst = -Infinity;
  keys.forEach((key, index) => {
    if (key >= HIGHEST_GRADED) {
      rest.push(index);
      pairs.push(violationOf(table, index), key);
    } else if (key > -HIGHEST_GRADED) {
      best = Math.min(best, key);
      worst = Math.max(worst, key);
    }
  });
  if (best > worst) best = worst = 0;
  // Together they span as much as the feasible do, and each step survives rounding.
  const step = Math.max(worst - best, 1e-6 * Math.abs(worst), 1e-290) / rest.length;
  const sorted = { costs: Float64Array.from(pairs), size: rest.length, objectives: 2 };
  let steps = 0;
  let last = -1;
  for (const place of sortedBy(sorted, [0, 1])) {
    const at = 2 * place;
    if (pairs[at] !== pairs[last] || pairs[at + 1] !== pairs[last + 1]) steps++;
    keys[rest[place]] = worst + steps * step;
    last = at;
  }
}
