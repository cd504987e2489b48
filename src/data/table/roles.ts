// Columns that say something about a row, and are never inputs: its weight, query, group, time and fold.
import * as v from 'valibot';
import { InputError, quote } from '../../support/errors.js';
import type { OnNotice } from '../../support/notices.js';
import { option, phrase } from '../../support/phrases.js';
import { hasTwoClasses } from '../classes.js';
import { isMissing } from '../read/cells.js';
import {
  badCell,
  checkFinite,
  checkNumbers,
  columnsNamed,
  findColumn,
  firstText,
  whyMissing,
} from './columns.js';
import { asWritten } from './markers.js';
import { readQueryNames } from './query-column.js';
import { cellText, type Column, type Table } from './table.js';
import { readTimes } from './times.js';

/** The column that weighs the rows. */
export interface WeightOption {
  /** The column of row weights. A weight of 3 is the row three times, and 0 leaves it out. */
  weight?: string;
}

/** The column that says which rows are ranked together. */
export interface QueryOption {
  /** The column of queries. Rows are then ranked within their queries, and the target holds their grades. */
  query?: string;
}

/** The columns that weigh the rows, list them by query and split them into folds. None of them is an input. */
export interface RoleOptions extends WeightOption, QueryOption {
  /** The column of groups, such as customers. A group is never on both sides of a fold. */
  group?: string;
  /** The column of dates or times. Each fold is tested on later rows than it trained on. */
  time?: string;
  /** The column that names the fold in which each row is held out. */
  foldColumn?: string;
}

/** What those columns hold, for each row. */
export interface RoleValues {
  /** With `weight`: how much each row counts. */
  weights?: Float64Array;
  /** With `query`: each row's query, as it was typed. */
  queries?: string[];
  /** With `group`: a number that the rows of one group share. */
  groups?: Float64Array;
  /** With `time`: a number that rises with each row's time. */
  times?: Float64Array;
  /** With `foldColumn`: each row's fold. Folds that are named by text are numbered from 1. */
  foldLabels?: Float64Array;
}

type Role = keyof RoleOptions;

interface Reader {
  readonly field: Exclude<keyof RoleValues, 'queries'>;
  readonly noun: string;
  /** Numbers that have a meaning in this role, also where they mark a missing input. */
  readonly meaningful: readonly number[];
  readonly read: (table: Table, column: Column, onNotice: OnNotice | undefined) => Float64Array;
}

const READERS: Record<Exclude<Role, 'query'>, Reader> = {
  weight: { field: 'weights', noun: 'weight', meaningful: [0], read: readWeights },
  group: { field: 'groups', noun: 'group', meaningful: [0], read: readNames },
  time: { field: 'times', noun: 'time', meaningful: [0], read: readTimes },
  foldColumn: { field: 'foldLabels', noun: 'fold', meaningful: [0, -1], read: readNames },
};

const name = v.optional(v.string());
export const roleEntries = { weight: name, query: name, group: name, time: name, foldColumn: name };

/** A column that an option has given a role, and the table that holds it. */
export interface RoleColumn {
  readonly role: Role;
  readonly table: Table;
  readonly column: Column;
}

/** Looks in the data, and then in the table of targets. */
export function findRoles(data: Table, options: RoleOptions & { expected?: Table }): RoleColumn[] {
  const { expected } = options;
  return (Object.keys(roleEntries) as Role[]).flatMap((role) => {
    const wanted = options[role];
    if (wanted === undefined) return [];
    const has = (table: Table): boolean => columnsNamed(table, wanted).length > 0;
    const table = expected && !has(data) && has(expected) ? expected : data;
    return { role, table, column: findColumn(table, wanted) };
  });
}

/** Refuses a column with a role among `columns`, which are `what`: "the target", or "an input". */
export function checkNoRole(
  roles: readonly RoleColumn[],
  columns: readonly Column[],
  what: string,
): void {
  const taken = roles.find(({ column }) => columns.includes(column));
  if (!taken) return;
  throw new InputError(
    phrase`${quote(taken.column.name)} cannot be both ${what} and the column of ${option(taken.role)}.`,
  );
}

/** The rows that are in use: their numbers in the table, unless that is all of them, and their targets. */
interface UsedRows {
  readonly kept?: Uint32Array;
  readonly target: Column;
  readonly expected: Float64Array;
}

/** Reads the rows that are in use. One that was left out may lack its weight or its fold. */
export function readRoles(
  roles: readonly RoleColumn[],
  used: UsedRows,
  onNotice: OnNotice | undefined,
): RoleValues {
  const found: RoleValues = {};
  for (const marked of roles) {
    if (marked.role === 'query') {
      const names = readQueryNames(marked.table, marked.column);
      found.queries = used.kept ? Array.from(used.kept, (row) => names[row]) : names;
      continue;
    }
    const { field, noun, meaningful, read } = READERS[marked.role];
    const whole = { ...marked, column: unmarked(marked.column, meaningful) };
    const { table, column } = used.kept ? onlyRows(whole, used.kept) : whole;
    const gap = column.values.findIndex(
      (value, row) => Number.isNaN(value) && isMissing(cellText(column, row)),
    );
    if (gap >= 0) {
      const fault = `the ${noun} is missing (${whyMissing(column, gap)}). Fill it in, or take the row out.`;
      throw badCell(table, column, gap, fault);
    }
    found[field] = read(table, column, onNotice);
    if (field === 'weights') checkClassesWeigh(table, column, used);
  }
  return found;
}

/** The column as it is written, if markers have emptied only cells such as fold 0. */
function unmarked(column: Column, meaningful: readonly number[]): Column {
  const written = asWritten(column);
  if (written === column) return column;
  const stands = (value: number, row: number): boolean =>
    meaningful.includes(value) ||
    (Object.is(value, column.values[row]) && written.texts[row] === column.texts[row]);
  return written.values.every(stands) ? written : column;
}

function onlyRows({ role, table, column }: RoleColumn, kept: Uint32Array): RoleColumn {
  const placesOf = ({ places }: Pick<Table, 'places'>): Uint32Array =>
    kept.map((row) => places[row]);
  const cut = ({ values, texts, origin, ...rest }: Column): Column => ({
    ...rest,
    values: Float64Array.from(kept, (row) => values[row]),
    texts: texts.length === 0 ? [] : Array.from(kept, (row) => texts[row]),
    origin: origin && { ...origin, places: placesOf(origin), key: origin.key.map(cut) },
  });
  return {
    role,
    table: { ...table, rows: kept.length, places: placesOf(table) },
    column: cut(column),
  };
}

function readWeights(table: Table, column: Column): Float64Array {
  checkFinite(table, column);
  checkNumbers(table, column);
  const row = column.values.findIndex((weight) => weight < 0);
  if (row < 0) return column.values.slice();
  throw badCell(table, column, row, `the weight is ${column.values[row]}, and cannot be negative.`);
}

function checkClassesWeigh(
  table: Table,
  column: Column,
  { kept, target, expected }: UsedRows,
): void {
  const weighed = expected.filter((_, row) => column.values[row] > 0);
  if (weighed.length === 0) {
    throw new InputError(`Every weight in the column ${quote(column.name)} of ${table.name} is 0.`);
  }
  if (!hasTwoClasses(expected) || hasTwoClasses(weighed)) return;
  const row = expected.findIndex((value) => value !== weighed[0]);
  const label = quote(cellText(target, kept?.[row] ?? row));
  const fault = `the class ${label} has no weight, since this and all its other rows weigh 0.`;
  throw badCell(table, column, row, fault);
}

/** Numbers stand for themselves. Texts are numbered from 1 in their order, whatever their case. */
function readNames(_: Table, column: Column): Float64Array {
  const { values, texts } = column;
  // A number keeps its text where a double would round it, as with a long identifier.
  const rounded = texts.some((_text, row) => Math.abs(values[row]) > Number.MAX_SAFE_INTEGER);
  if (!rounded && firstText(column) < 0) return values.slice();
  const keys = Array.from(values, (_value, row) => cellText(column, row).normalize().toLowerCase());
  const inOrder = [...new Set(keys)].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const numbers = new Map(inOrder.map((key, at) => [key, at + 1]));
  return values.map((_value, row) => numbers.get(keys[row]) ?? NaN);
}
