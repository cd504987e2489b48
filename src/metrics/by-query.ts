// The metrics of ranked lists, in f64. Tied rows share their places: each metric is its mean over all
// orders of them (McSherry and Najork, Computing IR performance measures in the presence of tied scores, 2008).
import type { Targets } from '../data/dataset.js';
import { listsOf, queriesOf, type QueryLists, rowsOf } from '../data/queries.js';
import { sum } from '../support/arrays.js';

/** Rows of one query that have the same score. */
interface Tie {
  /** How many rows score higher. */
  readonly above: number;
  readonly size: number;
  /** How many of them have a grade above 0, and the sum of those grades. */
  readonly relevant: number;
  readonly gain: number;
}

/** A metric of one query, from the ties that begin within the first `depth` places, best first. */
export type QueryMetric = (ties: readonly Tie[], depth: number, ideal: number) => number;

/** What a gain is worth at a place, counted from 0. */
export function discountAt(place: number): number {
  return 1 / Math.log2(place + 2);
}

/** The discounted gain, as a share of the `ideal` one (Järvelin and Kekäläinen, 2002). */
export const ndcg: QueryMetric = (ties, depth, ideal) => {
  let total = 0;
  for (const { above, size, gain } of ties) {
    for (let place = above; place < Math.min(above + size, depth); place++) {
      total += (gain / size) * discountAt(place);
    }
  }
  return ideal > 0 ? total / ideal : 0;
};

/** 1 over the rank of the first relevant row. */
export const reciprocalRank: QueryMetric = (ties, depth) => {
  const first = ties.find(({ relevant }) => relevant > 0);
  if (!first) return 0;
  const { above, size, relevant } = first;
  let [total, noneYet] = [0, 1];
  for (let passed = 0; passed <= size - relevant && above + passed < depth; passed++) {
    const here = (noneYet * relevant) / (size - passed);
    total += here / (above + passed + 1);
    noneYet -= here;
  }
  return total;
};

/** The queries of some rows, with what their best order would gain. */
export interface JudgedLists extends QueryLists {
  /** For each query, its unretrieved documents included. */
  readonly ideals: Float64Array;
}

export function judgedLists(targets: Targets, depth: number, subject: string): JudgedLists {
  const { expected, unretrieved } = targets;
  const queries = queriesOf(targets, subject);
  const lists = listsOf(queries);
  const gains = new Map<number, number[]>();
  queries.forEach((query, row) => {
    if (!gains.has(query)) gains.set(query, []);
    if (expected[row] > 0) gains.get(query)?.push(expected[row]);
  });
  unretrieved?.queries.forEach((query, at) => gains.get(query)?.push(unretrieved.grades[at]));
  const ideals = Float64Array.from(gains.values(), (own) => {
    const best = own.sort((a, b) => b - a).slice(0, depth);
    return sum(best.map((gain, place) => gain * discountAt(place)));
  });
  return { ...lists, ideals };
}

/** The function from scores to the metric of each of the `lists`. A row that scores NaN is never ranked. */
export function queryMeasurer(
  metric: QueryMetric,
  depth: number,
  lists: JudgedLists,
  grades: Float64Array,
): (scores: Float64Array) => Float64Array {
  return (scores) =>
    lists.ideals.map((ideal, list) =>
      ideal > 0 ? metric(topTies(scores, grades, rowsOf(lists, list), depth), depth, ideal) : 0,
    );
}

function topTies(
  scores: Float64Array,
  grades: Float64Array,
  rows: Uint32Array,
  depth: number,
): Tie[] {
  const least = lowestOfTop(scores, rows, depth);
  const leading: number[] = [];
  for (const row of rows) if (scores[row] >= least) leading.push(row);
  leading.sort((a, b) => scores[b] - scores[a]);
  const ties: Tie[] = [];
  for (let above = 0, end = 0; above < leading.length; above = end) {
    let [relevant, gain] = [0, 0];
    for (; end < leading.length && scores[leading[end]] === scores[leading[above]]; end++) {
      if (grades[leading[end]] <= 0) continue;
      relevant++;
      gain += grades[leading[end]];
    }
    ties.push({ above, size: end - above, relevant, gain });
  }
  return ties;
}

/** The score at place `depth`, or −∞ if fewer rows are ranked. */
function lowestOfTop(scores: Float64Array, rows: Uint32Array, depth: number): number {
  if (rows.length <= depth) return -Infinity;
  const top = Array.from({ length: depth }, () => -Infinity);
  for (const row of rows) {
    const score = scores[row];
    let place = depth - 1;
    if (!(score > top[place])) continue;
    for (; place > 0 && top[place - 1] < score; place--) top[place] = top[place - 1];
    top[place] = score;
  }
  return top[depth - 1];
}
