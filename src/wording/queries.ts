// How a fusion of rankings compares, query by query.
import type { QueryComparison } from '../training/validation/by-query.js';
import { count, counted } from './numbers.js';

export const FUSIONS =
  'Reciprocal rank fusion (RRF) adds up 1 / (60 + rank). The equal sum adds up the scores, each from 0 to 1 within its query.';

/** The columns of a table of queries, after their names. */
export const RANKERS = [
  ['model', 'model'],
  ['rankFusion', 'RRF'],
  ['equalSum', 'equal sum'],
  ['bestInput', 'best run'],
] as const;

export function tallyOfQueries({ queries, better, worse }: QueryComparison): string {
  return (
    `Of ${counted(queries, 'query', 'queries')}, the model beats reciprocal rank fusion in ${count(better)}, ` +
    `trails it in ${count(worse)}, and ties in ${count(queries - better - worse)}.`
  );
}

/** The lists that have any query, each with its title. */
export function changesOf({
  gained,
  lost,
}: QueryComparison): [string, QueryComparison['gained']][] {
  const lists: [string, typeof gained][] = [
    ['Gained most', gained],
    ['Lost most', lost],
  ];
  return lists.filter(([, some]) => some.length > 0);
}
