import type { Population } from '../engine/population.js';
import { beats, violationOf } from './feasibility.js';

/** How good an individual is: its violation, and then its cost. */
export type Merit = readonly [violation: number, cost: number];

export const NO_MERIT: Merit = [Infinity, Infinity];

export function meritOf(population: Population, index: number): Merit {
  const violation = violationOf(population, index);
  return [violation, violation > 0 ? 0 : population.costs[index]];
}

export function isBetter(one: Merit, other: Merit): boolean {
  return one[0] === other[0] ? one[1] < other[1] : one[0] < other[0];
}

/** The best of the members from `first` up to `end`. */
export function leaderOf(population: Population, first = 0, end = population.size): number {
  let leader = first;
  for (let index = first + 1; index < end; index++) {
    if (beats(population, index, population, leader)) leader = index;
  }
  return leader;
}
