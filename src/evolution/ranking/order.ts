import { feasibleFirst } from './feasibility.js';
import { crowdingDistances, frontNumbers } from './fronts.js';
import { preferredRivals } from './pareto.js';
import type { Costs } from './sort.js';

/** Gives each individual one key. Lower is better. It may return the costs themselves. */
export type Order = (table: Costs) => Float64Array;

/** By cost, or with several objectives by the count of preferred rivals. `goals` are costs. */
export function paretoOrder(goals?: readonly number[]): Order {
  const order: Order = (table) =>
    table.objectives === 1 ? table.costs : preferredRivals(table, goals);
  return (table) => feasibleFirst(order, table);
}

/** NSGA-II's order: by front, and within a front the least crowded first. */
export function crowdedOrder(table: Costs): Float64Array {
  return feasibleFirst(byFrontAndRoom, table);
}

function byFrontAndRoom(table: Costs): Float64Array {
  const fronts = frontNumbers(table);
  const keys = crowdingDistances(table, fronts);
  for (let index = 0; index < keys.length; index++) {
    keys[index] = fronts[index] + 1 / (2 + keys[index]);
  }
  return keys;
}

/** Keys that compare two groups: `first`'s and then `second`'s. They are a copy. */
export function jointKeys(order: Order, first: Costs, second: Costs): Float64Array {
  const { objectives } = first;
  const size = first.size + second.size;
  const costs = new Float64Array(size * objectives);
  costs.set(first.costs.subarray(0, first.size * objectives));
  costs.set(second.costs.subarray(0, second.size * objectives), first.size * objectives);
  if (!first.violations && !second.violations) return order({ costs, size, objectives });
  const violations = new Float64Array(size);
  violations.set(first.violations?.subarray(0, first.size) ?? []);
  violations.set(second.violations?.subarray(0, second.size) ?? [], first.size);
  return order({ costs, size, objectives, violations });
}
