import { pick } from '../../support/arrays.js';
import { counted, formatCount, InputError, refusal } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import type { Random } from '../../support/random.js';
import { listsOf, queriesOf } from '../queries.js';
import { makeFolds, splitKeyOf } from './folds.js';
import type { Folds, SplitRows } from './splitter.js';

/** Deals whole queries as if each were one row: evenly, or by the group, time or label that its rows share. */
export function foldsByQuery(rows: SplitRows, count: number, random: Random): Folds {
  const lists = listsOf(queriesOf(rows, 'A fold'));
  const key = splitKeyOf(rows);
  const firsts = lists.starts.subarray(0, -1).map((start) => lists.rows[start]);
  const perQuery: Record<string, Float64Array> = {};
  const values = key && rows[key];
  if (key && values) {
    perQuery[key] = pick(values, firsts);
    if (values.some((value, row) => value !== perQuery[key][lists.listOf[row]])) {
      throw refusal(key, 'differs between the rows of one query, and folds keep each query whole');
    }
  } else if (count > lists.count) {
    const fewer = phrase` Set ${option('folds')} to ${lists.count} or fewer.`;
    throw new InputError(
      phrase`Cannot make ${formatCount(count)} folds: the data has only
        ${counted(lists.count, 'query', 'queries')}, and every fold needs one.${lists.count > 1 ? fewer : ''}`,
    );
  }
  const folds = makeFolds({ ...perQuery, expected: new Float64Array(lists.count) }, count, random);
  return { ...folds, foldOf: Int32Array.from(lists.listOf, (list) => folds.foldOf[list]) };
}

/** The same, whatever else the rows carry. With too few queries, each is a block. */
export function blocksByQuery(
  { expected, queries }: SplitRows,
  count: number,
  random: Random,
): Folds {
  return foldsByQuery({ expected, queries }, Math.min(count, new Set(queries).size), random);
}
