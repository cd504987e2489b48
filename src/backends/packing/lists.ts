// No kernel sorts a list. On `cpu`, the maxima of a few groups of rows give a floor that few rows
// pass, and a relevant row's place is the number of those above it. On `gpu`, a thread keeps the
// top of up to 20 stored scores in registers, with a tally of the rows that tie with the last
// (`shaders/queries/`). A long list is cut into pieces whose tops are merged, and a deeper metric
// takes several passes.
//
// Rows as the kernels for queries read them: one query after another, each with its relevant rows first.
import { rowsOf } from '../../data/queries.js';
import { discountAt, judgedLists } from '../../metrics/by-query.js';
import { indices } from '../../support/arrays.js';
import type { ScoringProblem } from '../backend.js';

interface PackedLists {
  readonly sources: Uint32Array;
  readonly bounds: Uint32Array;
  /** Each as a share of its list's ideal. */
  readonly gains: Float64Array;
  /** How many there are, with those that were left out. */
  readonly queries: number;
}

export function packLists({ dataset, metric }: ScoringProblem): PackedLists {
  const { expected } = dataset;
  const judged = judgedLists(dataset, metric.depth, `The metric ${metric.name}`);
  const isRelevant = (row: number): boolean => expected[row] > 0;
  // The others score 0 in any order. One of them stays if there is nothing else to score.
  const telling = indices(judged.count).filter((list) => rowsOf(judged, list).some(isRelevant));
  const kept = telling.length > 0 ? telling : Uint32Array.of(0);
  const bounds = new Uint32Array(2 * kept.length + 1);
  const sources = new Uint32Array(dataset.rows);
  const gains = new Float64Array(dataset.rows);
  let count = 0;
  kept.forEach((list, at) => {
    const rows = rowsOf(judged, list);
    for (const row of rows.filter(isRelevant)) {
      gains[count] = expected[row] / judged.ideals[list];
      sources[count++] = row;
    }
    bounds[2 * at + 1] = count;
    for (const row of rows) if (!isRelevant(row)) sources[count++] = row;
    bounds[2 * at + 2] = count;
  });
  return {
    sources: sources.subarray(0, count),
    bounds,
    gains: gains.subarray(0, count),
    queries: judged.count,
  };
}

export function longestList(bounds: Uint32Array): number {
  let longest = 0;
  for (let at = 2; at < bounds.length; at += 2)
    longest = Math.max(longest, bounds[at] - bounds[at - 2]);
  return longest;
}

/** The sums of the first 0 to `depth` discounts. */
export function worthsUpTo(depth: number): Float64Array {
  const worths = new Float64Array(depth + 1);
  for (let place = 0; place < depth; place++) worths[place + 1] = worths[place] + discountAt(place);
  return worths;
}
