import { type Costs, PENALTY } from '../ranking/sort.js';

/** Of the finite costs in the first objective: how many, their mean, and their squares about it. */
export interface Moments {
  readonly count: number;
  readonly mean: number;
  readonly squares: number;
}

export function momentsOf({ costs, size, objectives }: Costs): Moments {
  const end = size * objectives;
  let count = 0;
  let total = 0;
  for (let at = 0; at < end; at += objectives) {
    if (Math.abs(costs[at]) >= PENALTY) continue;
    count++;
    total += costs[at];
  }
  const mean = total / count;
  let squares = 0;
  for (let at = 0; at < end; at += objectives) {
    if (Math.abs(costs[at]) < PENALTY) squares += (costs[at] - mean) ** 2;
  }
  return { count, mean, squares };
}

/** The moments of two groups together, after Chan, Golub and LeVeque. */
export function joinMoments(first: Moments, second: Moments): Moments {
  if (first.count === 0 || second.count === 0) return first.count === 0 ? second : first;
  const count = first.count + second.count;
  const gap = second.mean - first.mean;
  const share = second.count / count;
  return {
    count,
    mean: first.mean + gap * share,
    squares: first.squares + second.squares + gap * gap * first.count * share,
  };
}
