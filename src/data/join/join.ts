import * as v from 'valibot';
import { counted, formatCount, InputError, quoteAll } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { option, phrase } from '../../support/phrases.js';
import { check } from '../../support/schema.js';
import { copyInto } from '../read/spellings.js';
import { checkSize } from '../read/store.js';
import type { Column, Table } from '../table/table.js';
import { cellEntries, isTable, targetEntries } from '../table/target.js';
import { joinColumns } from './columns.js';
import { withFirstRow } from './first-row.js';
import { isJudgments, withJudgments } from './judgments.js';
import { namedKey, noSuchKey, pairRows, type Pairing, type Side } from './pairing.js';
import { asKey, type Destinations, joinedTable, placer, withMoreRows } from './placing.js';
import { checkQueries, runsOf } from './runs.js';
import { checkDistinct, type Source, sourceNames } from './sources.js';

/** Options of {@link joinTables}. */
export interface JoinOptions {
  /** The columns that name a row. Default: found from the values. `'none'` pairs rows by position. */
  key?: readonly string[] | 'none';
  /** For each table, what its inputs are called. Default: its run's tag, or its file's name without the extension. */
  names?: readonly (string | undefined)[];
  /** Told the key, and how many rows of each table matched. */
  onNotice?: OnNotice;
}

const tablesSchema = v.pipe(v.array(v.custom(isTable)), v.nonEmpty());
const schema = v.strictObject({
  key: targetEntries.key,
  names: v.optional(v.array(v.optional(v.pipe(v.string(), v.nonEmpty('must not be empty'))))),
  onNotice: cellEntries.onNotice,
});

/** The rows of all files, and where each file's rows are among them. */
interface JoinedRows {
  readonly key: readonly Column[];
  readonly rows: number;
  readonly files: readonly { readonly key: readonly Column[]; readonly to: Destinations }[];
}

/**
 * One table from a file for each system. Rows are joined by their key, and a row that a file lacks is
 * a missing cell. Inputs are named after their files, so `predictTable` finds them in any order.
 * TREC runs are joined by query and document, are named after their tags, and may come with judgments.
 */
export function joinTables(tables: readonly Table[], options: JoinOptions = {}): Table {
  const { key: wanted, names = [], onNotice } = check(schema, options);
  if (!v.is(tablesSchema, tables as unknown))
    throw new InputError('The tables to join must be a list of one or more from readTable.');
  const runs = tables.filter(({ trecRun }) => trecRun);
  if (runs.length === 0) {
    const sources = sourcesOf(tables, wanted, onNotice).map((it, at) => ({
      ...it,
      name: names[at],
    }));
    const keyed = wanted === 'none' ? undefined : joinByKey(sources);
    return tableOf(sources, keyed ?? joinByPosition(sources.map(({ table }) => table)), onNotice);
  }
  if (wanted)
    notify(
      onNotice,
      'unused-option',
      phrase`Runs are joined by query and document, so ${option('key')} is not used.`,
    );
  const judgments = tables.filter((table) => !runs.includes(table) && isJudgments(table));
  if (judgments.length > 1)
    throw new InputError(
      `${judgments[0].name} and ${judgments[1].name} both hold judgments. Give one file of them.`,
    );
  const sources = tables.flatMap((table, at): Source[] => {
    if (judgments.includes(table)) return [];
    const own = runs.includes(table) ? runsOf(table) : [{ table, isList: true }];
    return own.map((source) => ({ ...source, name: own.length === 1 ? names[at] : undefined }));
  });
  const [first, ...others] = sources.filter(({ key }) => key).map(({ table }) => table);
  for (const other of others) checkQueries(first, other);
  const joined = tableOf(sources, joinByKey(sources) ?? alone(sources[0]), onNotice, true);
  return judgments.length > 0 ? withJudgments(joined, judgments[0], onNotice) : joined;
}

function sourcesOf(
  tables: readonly Table[],
  wanted: JoinOptions['key'],
  onNotice?: OnNotice,
): Source[] {
  const hasNumbers = ({ columns }: Table): boolean => columns.some(({ kind }) => kind === 'number');
  const scored = tables.find(hasNumbers);
  const names = wanted === 'none' ? undefined : wanted;
  const sources = tables.map((read, at) => {
    const table = scored && !hasNumbers(read) ? withFirstRow(scored, read, onNotice) : read;
    return { table, key: names && namedKey(table, names, at === 0) };
  });
  if (names && !sources.some(({ key }) => key)) throw noSuchKey(names, tables[0]);
  return sources;
}

function tableOf(
  sources: readonly Source[],
  joined: JoinedRows,
  onNotice?: OnNotice,
  ranks = false,
): Table {
  const { key, rows } = joined;
  const tables = sources.map(({ table }) => table);
  const name = tables.length === 1 ? tables[0].name : `${tables.length} joined files`;
  const widths = tables.reduce((total, table) => total + table.columns.length - key.length, 0);
  checkSize(rows, key.length + widths, name);
  const names = sourceNames(sources);
  noticeMatches(tables, joined, onNotice);

  const files = tables.map((table, at) => {
    const { key: own, to } = joined.files[at];
    const columns = table.columns.filter((column) => !own.includes(column));
    return { table, ...names[at], columns: columns.map(placer(table, to, key, rows)) };
  });
  const others = joinColumns(files, key, onNotice);
  const scores = others.filter(({ aliases }) => aliases);
  checkDistinct(
    scores.map((column) => column.name),
    scores.map(({ origin }) => origin?.file ?? name),
  );
  const free = key.map((column) =>
    others.some((other) => other.name === column.name)
      ? { ...column, name: `key.${column.name}` }
      : column,
  );
  const ranking = ranks ? { query: free[0].name, retrieved: rows } : undefined;
  return joinedTable(name, [...free, ...others], ranking);
}

function alone({ table: { rows }, key = [] }: Side): JoinedRows {
  return { key: key.map(asKey), rows, files: [{ key, to: inOrder(rows) }] };
}

/** Nothing if at most one of the files has ids. */
function joinByKey(sides: readonly Side[]): JoinedRows | undefined {
  const start = firstPair(sides);
  if (!start) return undefined;
  const lead = sides[start.lead].table;
  const leadKey = start.pairing.ours.map(({ column }) => column);
  let key = leadKey.map(asKey);
  let places = lead.places;
  const files = sides.map((side, at) => {
    if (at === start.lead) return { key: leadKey, to: inOrder(lead.rows) };
    // An error about a row of ours can only be about one of the lead's.
    const sofar = { ...lead, rows: places.length, places, columns: key };
    const pairing = at === start.other ? start.pairing : pairRows({ table: sofar, key }, side);
    if (!pairing) throw new Error('A settled key always gives a pairing.');
    const added: number[] = [];
    const rows = places.length;
    const to = pairing.partners.map((row, from) => (row < 0 ? rows + added.push(from) - 1 : row));
    key = withMoreRows(key, pairing.theirs, added);
    places = copyInto(new Uint32Array(rows + added.length), places);
    return { key: pairing.theirs.map(({ column }) => column), to };
  });
  return { key, rows: places.length, files };
}

/** Two files that settle the key for all. */
function firstPair(
  sides: readonly Side[],
): { lead: number; other: number; pairing: Pairing } | undefined {
  const named = sides.findIndex(({ key }) => key);
  for (let lead = Math.max(named, 0); lead < sides.length; lead++) {
    for (let other = 0; other < sides.length; other++) {
      if (other === lead || (other < lead && named < 0)) continue;
      const pairing = pairRows(sides[lead], sides[other]);
      if (pairing) return { lead, other, pairing };
    }
  }
  return undefined;
}

function joinByPosition(tables: readonly Table[]): JoinedRows {
  const [{ name, rows }] = tables;
  const other = tables.find((table) => table.rows !== rows);
  if (other) {
    throw new InputError(
      phrase`${name} has ${counted(rows, 'row')}, but ${other.name} has ${formatCount(other.rows)}, and no
        ids were found to join them by. If there are some, name their columns with ${option('key')}.`,
    );
  }
  return { key: [], rows, files: tables.map(() => ({ key: [], to: inOrder(rows) })) };
}

function inOrder(rows: number): Destinations {
  return new Int32Array(rows).map((_, row) => row);
}

function noticeMatches(
  tables: readonly Table[],
  { key, rows, files }: JoinedRows,
  onNotice?: OnNotice,
): void {
  if (!onNotice || tables.length === 1) return;
  if (key.length === 0) {
    notify(
      onNotice,
      'matching',
      `With no key to join them by, the files' ${counted(rows, 'row')} are paired by position.`,
    );
    return;
  }
  const holders = new Uint16Array(rows);
  for (const { to } of files) for (const row of to) holders[row]++;
  const by = quoteAll(key.map(({ name }) => name));
  const opening = `Joined ${counted(tables.length, 'file')} by ${by} into ${counted(rows, 'row')}.`;
  const complete = tables.every((table) => table.rows === rows);
  notify(onNotice, 'matching', complete ? `${opening} Every row of each file matched.` : opening);
  if (complete) return;
  tables.forEach(({ name, rows: own }, at) => {
    const matched = files[at].to.filter((row) => holders[row] > 1).length;
    const lacks = own < rows ? `, and it lacks ${formatCount(rows - own)}` : '';
    notify(
      onNotice,
      'matching',
      `${name}: ${formatCount(matched)} of its ${counted(own, 'row')} matched${lacks}.`,
    );
  });
}

/** What a model of joined files reads from this table: a lone run is a join of one. */
export function asJoined(table: Table, inputs: readonly string[]): Table {
  return table.trecRun && !inputs.every((name) => /^x\d+$/.test(name))
    ? joinTables([table])
    : table;
}
