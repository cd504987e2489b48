// All that an island of CMA-ES knows between two generations, as the lists of numbers of its memory.
import type { Island } from '../engine/island.js';
import type { Merit } from '../ranking/merit.js';
import type { Incumbent } from './probes.js';

export interface Course {
  /** The samples of a generation. */
  count: number;
  /** The generation in which the largest run last ended. */
  settledAt: number;
  /** Whether no run has been near the incumbent, since a probe found it. */
  unvisited: boolean;
  /** The best of the last samples. A member that is better has come from elsewhere. */
  latest: Merit;
  incumbent: Incumbent;
  /** What each run has saved. */
  runs: number[][];
}

export function recall({ memory }: Island): Course | undefined {
  if (!memory.course) return undefined;
  const [count, settledAt, unvisited, runs, ...merits] = memory.course;
  return {
    count,
    settledAt,
    unvisited: unvisited === 1,
    latest: [merits[0], merits[1]],
    incumbent: { merit: [merits[2], merits[3]], genes: memory.incumbent, merged: memory.merged },
    runs: Array.from({ length: runs }, (_, run) => memory[`run ${run}`]),
  };
}

export function remember(island: Island, course: Course): void {
  const { count, settledAt, unvisited, latest, incumbent, runs } = course;
  island.memory = {
    course: [count, settledAt, Number(unvisited), runs.length, ...latest, ...incumbent.merit],
    incumbent: [...incumbent.genes],
    merged: [...incumbent.merged],
    ...Object.fromEntries(runs.map((saved, run) => [`run ${run}`, saved])),
  };
}
