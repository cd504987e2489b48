import type { Genes } from '../genomes/genome.js';
import { Population } from './population.js';
import { violationOf } from '../ranking/feasibility.js';
import { frontNumbers } from '../ranking/fronts.js';
import { crowdedOrder, jointKeys } from '../ranking/order.js';
import { preferredRivals } from '../ranking/pareto.js';
import type { Costs } from '../ranking/sort.js';
import { keepFittest } from '../selection/best.js';

/** The most members that a front keeps. Past it, the most crowded go. */
const FRONT_LIMIT = 256;

/**
 * Adds `newcomers` to `front`, and leaves those that nothing dominates, and to which nothing is
 * preferred under the `goals`. Of equals, the older stays.
 */
export function extendFront<G extends Genes>(
  front: Population<G>,
  newcomers: Population<G>,
  goals?: readonly number[],
): void {
  const depths = jointKeys(depthsOf, front, newcomers);
  const next = new Population(front.genome, front.objectives);
  let at = 0;
  for (const source of [front, newcomers]) {
    for (let index = 0; index < source.size; index++) {
      if (depths[at++] === 0 && source.costs[index * source.objectives] < Infinity) {
        next.append(source, index);
      }
    }
  }
  // Before the limit applies, or those that miss a goal would take the room of those that meet it.
  if (goals) {
    const rivals = preferredRivals(next, goals);
    keepFittest(next, rivals.filter((count) => count === 0).length, () => rivals);
  }
  // A few at a time, because dropping every crowded member at once would leave holes.
  while (next.size > FRONT_LIMIT) {
    keepFittest(next, Math.max(FRONT_LIMIT, Math.floor(next.size * 0.75)), crowdedOrder);
  }
  front.size = 0;
  front.appendAll(next);
}

/** 0 for the undominated among those of the least violation. It overwrites the others' costs. */
function depthsOf(table: Costs): Float64Array {
  const { costs, size, objectives, violations } = table;
  if (!violations) return Float64Array.from(frontNumbers(table, 0));
  const misses = violations.map((_, index) => violationOf(table, index));
  const least = misses.reduce((lowest, miss) => Math.min(lowest, miss), Infinity);
  for (let index = 0; index < size; index++) {
    if (misses[index] > least) costs.fill(Infinity, index * objectives, (index + 1) * objectives);
  }
  return Float64Array.from(frontNumbers(table, 0), (depth, index) =>
    misses[index] > least ? 1 : depth,
  );
}
