// A run's scores, scaled within each query. Their level differs from one query to the next, so only
// a row's standing among the others of its query says anything.
import type { Matrix } from '../dataset.js';
import { isRetrieved, type QueryLists, rowsOf } from '../queries.js';
import { firstAtLeast } from '../../support/arrays.js';

/** How an input is scaled within each query. Plain data. */
export interface InQuery {
  /** The share of a value that comes from its rank. The rest is from its score, stretched from 0 to 1. */
  readonly rankShare: number;
  /** Rank r is worth 1 − ln r / ln(`depth` + 1), or 0 past that. Tied rows have the best of their ranks. */
  readonly depth: number;
  /** Set if a lower score is better, as with a distance. */
  readonly falling?: true;
}

/** For each row, or NaN where the column has no value. */
export interface QueryStandings {
  /** 1 for the best score of its query, and 0 for the worst if that differs. */
  readonly spans: Float64Array;
  /** 1 and the number of better scores in its query. */
  readonly ranks: Float64Array;
}

export function standingsIn(
  rows: Matrix,
  lists: QueryLists,
  column: number,
  { falling, fill = NaN }: { falling?: boolean; fill?: number },
): QueryStandings {
  const [spans, ranks] = [0, 1].map(() => new Float64Array(rows.rows).fill(NaN));
  const costOf = (row: number): number => {
    const cell = rows.values[row * rows.inputs + column];
    const value = Number.isNaN(cell) && isRetrieved(rows, row) ? fill : cell;
    return falling ? value : -value;
  };
  for (let list = 0; list < lists.count; list++) {
    const members = rowsOf(lists, list).filter((row) => !Number.isNaN(costOf(row)));
    const sorted = Float64Array.from(members, costOf).sort();
    const [best = 0, worst = 0] = [sorted.find(Number.isFinite), sorted.findLast(Number.isFinite)];
    for (const row of members) {
      const cost = costOf(row);
      ranks[row] = 1 + firstAtLeast(sorted, cost);
      // Halved, so that the widest range of doubles does not overflow.
      if (cost <= best || cost >= worst) spans[row] = Number(cost <= best);
      else spans[row] = (worst / 2 - cost / 2) / (worst / 2 - best / 2);
    }
  }
  return { spans, ranks };
}

export function inQueryValue({ rankShare, depth }: InQuery, span: number, rank: number): number {
  return (1 - rankShare) * span + rankShare * Math.max(0, 1 - Math.log(rank) / Math.log(depth + 1));
}
