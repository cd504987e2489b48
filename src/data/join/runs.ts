// TREC runs: `query Q0 document rank score tag`. As in trec_eval, the score counts and the rank does not.
import { indices, pick } from '../../support/arrays.js';
import { counted, formatCount, InputError } from '../../support/errors.js';
import { asTyped } from '../read/spellings.js';
import type { Column, Table } from '../table/table.js';
import { countKeys, firstRows, Ids, overlapOf } from './ids.js';
import { checkKey, LEAST_OVERLAP, rowAndKey } from './pairing.js';
import type { Source } from './sources.js';

/** The runs in a file, each with the columns query, document and score. Most files hold one. */
export function runsOf(table: Table): Source[] {
  const [query, , document, , score, tag] = table.columns;
  const columns: Column[] = [
    { ...query, name: 'query' },
    { ...document, name: 'document' },
    { ...score, name: 'score', kind: 'number' },
  ];
  const whole = { ...table, header: true, columns };
  const tags = new Ids(tag);
  const firsts = firstRows([[tags]]);
  const starts = [...new Set(firsts)];
  if (starts.length === 1) return [asRun(whole, String(tags.at(0)))];
  // Tags that never meet in one query are parts of one run, and so are tags that never recur in one.
  const distinct = (...key: Column[]): number =>
    countKeys(firstRows([key.map((column) => new Ids(column))]), 0, table.rows).distinct;
  if ([distinct(query), table.rows].includes(distinct(query, tag))) return [asRun(whole)];
  const rowsByTag = new Map(starts.map((start): [number, number[]] => [start, []]));
  for (const row of indices(table.rows)) rowsByTag.get(firsts[row])?.push(row);
  const typed = columns.map(asTyped);
  return Array.from(rowsByTag, ([start, rows]) => {
    const name = String(tags.at(start));
    const part = {
      ...whole,
      name: `${table.name} (${name})`,
      rows: rows.length,
      places: Uint32Array.from(rows, (row) => table.places[row]),
      columns: typed.map((column) => ({
        ...column,
        values: pick(column.values, rows),
        texts: column.texts.length === 0 ? [] : rows.map((row) => column.texts[row]),
      })),
    };
    return asRun(part, name);
  });
}

function asRun(table: Table, tag?: string): Source {
  const key = table.columns.slice(0, 2);
  const ids = key.map((column) => new Ids(column));
  checkKey(table, ids, countKeys(firstRows([ids]), 0, table.rows));
  return { table, key, tag, isList: true };
}

/** Two runs may well retrieve different documents, but they have to answer the same queries. */
export function checkQueries(one: Table, other: Table): void {
  const [ours, theirs] = [one, other].map(({ columns }) => [new Ids(columns[0])]);
  const { shared, partners, ...counts } = overlapOf(ours, theirs);
  if (shared >= LEAST_OVERLAP * Math.min(counts.ours.distinct, counts.theirs.distinct)) return;
  throw new InputError(
    `${other.name} hardly overlaps ${one.name}: they share ${formatCount(shared)} of its ${counted(counts.theirs.distinct, 'query', 'queries')}. ` +
      `${rowAndKey(other, theirs, partners.indexOf(-1))}, which the other lacks. Ids compare as typed.`,
  );
}
