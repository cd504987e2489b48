// Which row of one file belongs to which row of another.
import { counted, formatCount, InputError, quoteAll } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import { columnsNamed, findColumn } from '../table/columns.js';
import { cellText, type Column, type Table } from '../table/table.js';
import { type Candidate, candidatesOf, isWhole, NEARLY_UNIQUE } from './candidates.js';
import { countKeys, firstRows, Ids, type Key, type KeyCount, showKey } from './ids.js';
import { type ColumnPair, KeySearch } from './key.js';

/** Files that share less of the shorter one's rows are not about the same cases. */
export const LEAST_OVERLAP = 0.25;

/** A file that is to be paired. */
export interface Side {
  readonly table: Table;
  /** Its key, where that is settled. */
  readonly key?: readonly Column[];
  /** Columns that are no part of a key. */
  readonly spared?: readonly Column[];
  /** It holds what one system has retrieved, of which another may have little. */
  readonly isList?: boolean;
}

export interface Pairing {
  readonly ours: Key;
  readonly theirs: Key;
  /** For each of their rows, ours, or -1. */
  readonly partners: Int32Array;
  /** How many of their rows have one. */
  readonly matched: number;
  /** Whether both have the same keys in the same order, in which case a key may repeat. */
  readonly inStep: boolean;
}

/** The columns that the option `key` names in this file. Numbers count those of the first file alone. */
export function namedKey(
  table: Table,
  names: readonly string[],
  first: boolean,
): Column[] | undefined {
  const found = names.map((name) => {
    const byName = table.header || first ? columnsNamed(table, name) : [];
    if (byName.length > 0) return findColumn(table, name);
    const numbered =
      first && /^[1-9]\d*$/.test(name) ? table.columns.at(Number(name) - 1) : undefined;
    return numbered && isWhole(numbered) ? numbered : undefined;
  });
  return found.every((column) => column !== undefined) ? found : undefined;
}

export function noSuchKey(names: readonly string[], { name, columns }: Table): InputError {
  return new InputError(
    phrase`${option('key')} is ${quoteAll(names)}, but no file has such ids. ${name} has the columns ${quoteAll(columns.map((column) => column.name))}.`,
  );
}

/** Nothing if the files do not both have ids. With `lenient`, files that are in step may repeat any key. */
export function pairRows(ourSide: Side, theirSide: Side, lenient = false): Pairing | undefined {
  const { pairs, search } = keyOf(ourSide, theirSide);
  if (!pairs) return undefined;
  const ours = pairs.map(([{ ids }]) => ids);
  const theirs = pairs.map(([, { ids }]) => ids);
  const [one, other] = [ourSide.table, theirSide.table];
  if (one.rows === other.rows && ours.every((ids, at) => agree(ids.column, theirs[at].column))) {
    const count = lenient ? undefined : countKeys(firstRows([ours]), 0, one.rows);
    // Where most values repeat, they are groups and no ids.
    if (count && count.distinct >= NEARLY_UNIQUE * count.rows) checkKey(one, ours, count);
    const partners = new Int32Array(one.rows).map((_, row) => row);
    return { ours, theirs, partners, matched: one.rows, inStep: true };
  }
  const overlap = search.overlapOf(pairs);
  const { partners, shared } = overlap;
  const least = LEAST_OVERLAP * Math.min(overlap.ours.distinct, overlap.theirs.distinct);
  // Runs have been compared by their queries. Another list has to show by a match that its key is theirs.
  if (shared < (theirSide.isList ? Number(!theirSide.key) : least)) {
    const taken = new Set(partners);
    const ourRow = ours[0].column.values.findIndex((_, row) => !taken.has(row));
    throw new InputError(
      phrase`${other.name} hardly overlaps ${one.name}: ${formatCount(shared)} of its ${counted(other.rows, 'row')} ${shared === 1 ? 'matches' : 'match'}.
        ${rowAndKey(other, theirs, partners.indexOf(-1))}, and ${rowAndKey(one, ours, ourRow)}.
        Ids compare as typed. If the key is in other columns, name them with ${option('key')}, or set it to none to pair the rows by position.`,
    );
  }
  checkKey(one, ours, overlap.ours);
  checkKey(other, theirs, overlap.theirs);
  return { ours, theirs, partners, matched: shared, inStep: false };
}

function keyOf(
  ourSide: Side,
  theirSide: Side,
): { pairs?: readonly ColumnPair[]; search: KeySearch } {
  const [ours, theirs] = [ourSide, theirSide].map(
    ({ table, key, spared }) =>
      key?.map((column): Candidate => ({ ids: new Ids(column), sort: 'id' })) ??
      candidatesOf(table, spared),
  );
  const columns = [ourSide, theirSide].map(({ table }) => table.columns);
  const position = ({ ids }: Candidate): number =>
    Math.max(...columns.map((all) => all.indexOf(ids.column)));
  const search = new KeySearch(ours, theirs, position);
  const inOrder = (width: number): ColumnPair[] =>
    ours.slice(0, width).map((one, at) => [one, theirs[at]]);
  if (ourSide.key && theirSide.key) return { pairs: inOrder(ours.length), search };
  const settled = ourSide.key ?? theirSide.key;
  const found = settled ? search.ofWidth(settled.length) : search.find();
  if (found) {
    const place = ([one]: ColumnPair): number => (ourSide.key ? ours.indexOf(one) : position(one));
    return { pairs: found.toSorted((a, b) => place(a) - place(b)), search };
  }
  if (!settled) return { search };
  const width = settled.length;
  // No value matches, which the likeliest columns will show.
  if (Math.min(ours.length, theirs.length) >= width) return { pairs: inOrder(width), search };
  const [has, lacks] = ourSide.key ? [ourSide, theirSide] : [theirSide, ourSide];
  throw new InputError(
    phrase`${lacks.table.name} has no ids to match ${quoteAll(settled.map(({ name }) => name))} of ${has.table.name}.
      Add them, or set ${option('key')} to none to pair the rows by position.`,
  );
}

function agree(one: Column, other: Column): boolean {
  return one.values.every(
    (value, row) =>
      (value === other.values[row] && one.texts[row] === other.texts[row]) ||
      cellText(one, row) === cellText(other, row),
  );
}

export function rowAndKey({ name, unit, places }: Table, key: Key, row: number): string {
  return `${name}, ${unit} ${places[row]} has ${showKey(key, row)}`;
}

/** Refuses a row without a key, and a key that repeats. */
export function checkKey(table: Table, key: Key, { repeat }: KeyCount): void {
  const { name, unit, places } = table;
  const columns = quoteAll(key.map(({ column }) => column.name));
  const blank = places.findIndex((_, row) => key.every((ids) => ids.at(row) === ''));
  if (blank >= 0)
    throw new InputError(`${name}, ${unit} ${places[blank]} has no id in ${columns}.`);
  if (!repeat) return;
  throw new InputError(
    phrase`${name}, ${unit} ${places[repeat.row]} repeats the key ${showKey(key, repeat.row)} of ${unit} ${places[repeat.earlier]}.
      Take one of the rows out. If it takes more than ${columns} to name a row, name the columns with ${option('key')}.`,
  );
}
