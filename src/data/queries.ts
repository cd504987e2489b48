// Rows that are ranked within their queries, and the judged documents that are never ranked.
import { indices, pick } from '../support/arrays.js';
import { counted, InputError } from '../support/errors.js';
import { notice, type Notice } from '../support/notices.js';
import { option, phrase } from '../support/phrases.js';
import { type Random, shuffle } from '../support/random.js';
import { type Dataset, type Matrix, selectFields, selectRows } from './dataset.js';
import { numberedByAppearance } from './names.js';

/** The rows of each query, with the queries in the order in which they first appear. */
export interface QueryLists {
  readonly count: number;
  /** Row numbers, one query after another. */
  readonly rows: Uint32Array;
  /** Where each query begins in `rows`, and then the end of the last. */
  readonly starts: Uint32Array;
  /** The place of each row's query among these. */
  readonly listOf: Uint32Array;
}

export function listsOf(queries: ArrayLike<number | string>): QueryLists {
  const { numbers: listOf, distinct: count } = numberedByAppearance(queries);
  const starts = new Uint32Array(count + 1);
  for (const list of listOf) starts[list + 1]++;
  for (let list = 0; list < count; list++) starts[list + 1] += starts[list];
  const next = starts.slice();
  const rows = new Uint32Array(listOf.length);
  listOf.forEach((list, row) => (rows[next[list]++] = row));
  return { count, rows, starts, listOf };
}

export function rowsOf({ rows, starts }: QueryLists, list: number): Uint32Array {
  return rows.subarray(starts[list], starts[list + 1]);
}

/** The query of each row, or an error that starts with `subject`. */
export function queriesOf({ queries }: Pick<Dataset, 'queries'>, subject: string): Float64Array {
  if (queries) return queries;
  throw new InputError(
    phrase`${subject} ranks the rows within each query, so it needs ${option('queries')}.`,
  );
}

/** Whether any input has a value. In a query, a row without one is a document that no run retrieved. */
export function isRetrieved({ inputs, values }: Matrix, row: number): boolean {
  for (let at = row * inputs; at < (row + 1) * inputs; at++) {
    if (!Number.isNaN(values[at])) return true;
  }
  return false;
}

/** The rows that are ranked, their numbers in the data unless all are, and what a user should know of the others. */
export interface RankedRows {
  readonly dataset: Dataset;
  readonly kept?: Uint32Array;
  readonly notices: Notice[];
}

/**
 * Keeps the rows that are `ranked`. The others become `unretrieved`, so that nothing is fitted to them. As in
 * trec_eval, a query with no ranked row is left out.
 */
export function rankedRows(
  given: Dataset,
  ranked = (row: number): boolean => isRetrieved(given, row),
): RankedRows {
  const { queries, expected } = given;
  if (!queries) return { dataset: given, notices: [] };
  const all = indices(given.rows);
  const kept = all.filter(ranked);
  if (kept.length === given.rows) return { dataset: given, notices: [] };
  if (kept.length === 0) throw new InputError('No row has a score, so there is nothing to rank.');
  const { numbers } = numberedByAppearance(pick(queries, kept));
  const renumbered = new Map<number, number>();
  kept.forEach((row, at) => renumbered.set(queries[row], numbers[at]));
  const judged = all.filter(
    (row) => expected[row] > 0 && renumbered.has(queries[row]) && !ranked(row),
  );
  const unretrieved = {
    queries: Float64Array.from(judged, (row) => renumbered.get(queries[row]) as number),
    grades: pick(expected, judged),
  };
  const lost = new Set(queries).size - renumbered.size;
  const text = `Left out ${counted(lost, 'query', 'queries')} for which nothing was retrieved.`;
  return {
    dataset: { ...selectRows(given, kept), queries: Float64Array.from(numbers), unretrieved },
    kept,
    notices: lost > 0 ? [notice('rows-left-out', text)] : [],
  };
}

/** The reverse of {@link rankedRows}: each unretrieved document is a row again, after the others. */
export function withUnretrievedRows(dataset: Dataset): Dataset {
  const { queries, unretrieved, rows, inputs } = dataset;
  if (!queries || !unretrieved) return dataset;
  const rowOf = new Map(Array.from(queries, (query, row) => [query, row]));
  const alike = Array.from(unretrieved.queries, (query) => rowOf.get(query) as number);
  const { unretrieved: _unretrieved, ...fields } = selectFields(dataset, [
    ...indices(rows),
    ...alike,
  ]);
  fields.expected.set(unretrieved.grades, rows);
  const values = new Float64Array(fields.expected.length * inputs).fill(NaN);
  values.set(dataset.values);
  return { ...fields, rows: fields.expected.length, inputs, values };
}

/** Whole queries with about `count` rows in all. With the same stream, a larger sample holds a smaller one. */
export function thinQueries(dataset: Dataset, count: number, random: Random): Dataset {
  if (dataset.rows <= count) return dataset;
  const lists = listsOf(queriesOf(dataset, 'A sample'));
  const order = indices(lists.count);
  shuffle(order, random);
  // A sample with nothing relevant would tell no two models apart.
  const first = order.findIndex((list) =>
    rowsOf(lists, list).some((row) => dataset.expected[row] > 0),
  );
  if (first > 0) [order[0], order[first]] = [order[first], order[0]];
  const taken = new Uint8Array(lists.count);
  for (let at = 0, rows = 0; rows < count; at++) {
    taken[order[at]] = 1;
    rows += rowsOf(lists, order[at]).length;
  }
  return selectRows(
    dataset,
    indices(dataset.rows).filter((row) => taken[lists.listOf[row]] === 1),
  );
}
