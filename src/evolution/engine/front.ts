import type { Genes } from '../genomes/genome.js';
import { Population } from './population.js';
import { frontNumbers } from '../ranking/fronts.js';
import { crowdedOrder, jointKeys } from '../ranking/order.js';
import { keepFittest } from '../selection/best.js';

/** The most members that a front keeps. Past it, the most crowded go. */
const FRONT_LIMIT = 256;

/** Adds `newcomers` to `front`, and leaves those that nothing dominates. Of equals, the older stays. */
export function extendFront<G extends Genes>(front: Population<G>, newcomers: Population<G>): void {
  const depths = jointKeys((table) => Float64Array.from(frontNumbers(table, 0)), front, newcomers);
  const next = new Population(front.genome, front.objectives);
  let at = 0;
  for (const source of [front, newcomers]) {
    for (let index = 0; index < source.size; index++) {
      if (depths[at++] === 0 && source.costs[index * source.objectives] < Infinity) {
        next.append(source, index);
      }
    }
  }
  // A few at a time, because dropping every crowded member at once would leave holes.
  while (next.size > FRONT_LIMIT) {
    keepFittest(next, Math.max(FRONT_LIMIT, Math.floor(next.size * 0.75)), crowdedOrder);
  }
  front.size = 0;
  front.appendAll(next);
}
