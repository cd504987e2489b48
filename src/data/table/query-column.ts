// The column that says which query each row answers.
import { InputError, quote, quoteAll } from '../../support/errors.js';
import { notice, type Notice } from '../../support/notices.js';
import { option, phrase, setting } from '../../support/phrases.js';
import { asTyped } from '../read/spellings.js';
import { badCell, columnsNamed, findColumn } from './columns.js';
import { asWritten } from './markers.js';
import { nameKey } from './names.js';
import { cellText, type Column, type Table } from './table.js';

/** The column that `query` names, or else the one that a model remembers. Only a model that `needs` it insists. */
export function findQueryColumn(
  table: Table,
  query: string | undefined,
  { remembered, needs }: { remembered?: string; needs: boolean },
): Column | undefined {
  if (query !== undefined) return findColumn(table, query);
  if (remembered !== undefined && columnsNamed(table, remembered).length > 0)
    return findColumn(table, remembered);
  if (!needs) return undefined;
  const lack =
    remembered === undefined
      ? 'it does not know their column'
      : `${table.name} lacks its column ${quote(remembered)}`;
  throw new InputError(
    phrase`This model compares the rows of each query, but ${lack}. Name the column of queries with
      ${option('query')}. The file has ${quoteAll(table.columns.map(({ name }) => name))}.`,
  );
}

/** The query of each row, as it was typed. */
export function readQueryNames(table: Table, column: Column): string[] {
  const typed = asTyped(asWritten(column));
  return Array.from(typed.values, (_, row) => {
    const name = cellText(typed, row);
    if (name !== '') return name;
    throw badCell(table, column, row, 'the query is missing. Fill it in, or take the row out.');
  });
}

/** The inputs with their gaps, but for those in rows that have no input: documents that no run retrieved. */
export function withoutEmptyRows(inputs: readonly Column[]): Column[] {
  const isEmpty = (row: number): boolean => inputs.every(({ values }) => Number.isNaN(values[row]));
  return inputs.map((column) => ({
    ...column,
    values: column.values.map((value, row) => (isEmpty(row) ? 0 : value)),
  }));
}

const QUERY_NAME = /^(?:qid|query(?:id)?)$/;
/** A topic may well be a category, unless it is also what keeps rows together. */
const TOPIC_NAME = /^topic(?:id)?$/;

/** A notice, if rows that are measured all together seem to be lists of results. `others` are not the target. */
export function noticesOfQueries(others: readonly Column[], group: Column | undefined): Notice[] {
  const listed = others.find((column) => {
    const key = nameKey(column.name);
    if (!QUERY_NAME.test(key) && !(column === group && TOPIC_NAME.test(key))) return false;
    const { size } = new Set(Array.from(column.values, (_, row) => cellText(column, row)));
    return size > 1 && 2 * size <= column.values.length;
  });
  if (!listed) return [];
  const text = phrase`${quote(listed.name)} seems to hold queries, but the model is trained to compare all rows
    with each other. To rank the rows within each query, ${setting({ query: listed.name })}.`;
  return [notice('queries', text, listed.name)];
}
