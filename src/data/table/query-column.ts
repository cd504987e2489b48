// The column that says which query each row answers.
import { InputError, quote, quoteAll } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import { asTyped } from '../read/spellings.js';
import { badCell, columnsNamed, findColumn } from './columns.js';
import { asWritten } from './markers.js';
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
