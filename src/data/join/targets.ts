// Puts the file of targets in the order of the data.
import { counted, formatCount, quoteAll } from '../../support/errors.js';
import { notify } from '../../support/notices.js';
import { option, phrase, setting } from '../../support/phrases.js';
import { columnsNamed } from '../table/columns.js';
import { positionsOf } from '../table/names.js';
import { rankingSettings, type SelectOptions } from '../table/options.js';
import type { Column, Table } from '../table/table.js';
import { hasTwoClasses, type TargetOptions } from '../table/target.js';
import { isCoincidence } from './coincidence.js';
import { withFirstRow } from './first-row.js';
import { joinTables } from './join.js';
import { isJudgments, withJudgments } from './judgments.js';
import { namedKey, noSuchKey, pairRows, type Side } from './pairing.js';
import { asKey, placer } from './placing.js';

type Options = TargetOptions & { weight?: string; query?: string };

/**
 * The data, and the options with a table of targets that has its rows. Where both files have ids, a
 * row's target is the one under its key. `inputs` are columns that are known to be no ids.
 */
export function withTargets<Given extends Options>(
  source: Table,
  options: Given,
  inputs: readonly string[] = [],
): [Table, Given] {
  const [table, paired] = pairTargets(source, options, inputs);
  const query = options.query ?? table.joined?.ranking?.query;
  return [table, query === undefined ? paired : { ...paired, query }];
}

/** The same for training. Runs have gaps and scales of their own, so unless an option settles those, `auto` does. */
export function forTraining(source: Table, options: SelectOptions): [Table, SelectOptions] {
  const [table, paired] = withTargets(source, options, options.columns);
  const given = rankingSettings(paired);
  if (!table.joined?.ranking || (given.auto ?? given.scale ?? given.missing) !== undefined)
    return [table, given];
  notify(given.onNotice, 'scales', phrase`The inputs are TREC runs, so ${option('auto')} is on.`);
  return [table, { ...given, auto: true }];
}

function pairTargets<Given extends Options>(
  source: Table,
  options: Given,
  inputs: readonly string[],
): [Table, Given] {
  const { key: wanted, onNotice } = options;
  if (!options.expected) return [source, options];
  const judged = wanted !== 'none' && isJudgments(options.expected);
  const table = judged && source.trecRun ? joinTables([source]) : source;
  if (judged && table.joined?.ranking)
    return [withJudgments(table, options.expected, onNotice), { ...options, expected: undefined }];
  const expected = withFirstRow(table, options.expected, onNotice);
  const unchanged: [Table, Given] = [table, { ...options, expected }];
  if (wanted === 'none') return unchanged;
  // One file whose rows are in step with its targets needs no join.
  const plain = !table.joined && !wanted;
  const pairing = pairRows(...sidesOf(table, expected, options, inputs), plain);
  if (!pairing || (pairing.inStep && plain)) return unchanged;

  const [ours, theirs] = [pairing.ours, pairing.theirs].map((key) =>
    key.map(({ column }) => column),
  );
  const key = theirs.map(({ name }) => name);
  const target = targetIn(expected, theirs, options.target);
  if (plain && target && isCoincidence(table, target, pairing)) {
    const names = ours.map(({ name }) => name);
    const text = phrase`${quoteAll(names)} of ${table.name} has the values of ${quoteAll(key)} of ${expected.name}, but the
      scores fit the target better row for row, so that is how they are paired. If those are ids, ${setting({ key: names })}.`;
    notify(onNotice, 'matching', text);
    return unchanged;
  }
  const { partners, matched } = pairing;
  notify(
    onNotice,
    'matching',
    `Joined ${expected.name} by ${quoteAll(key)}: ` +
      `${formatCount(matched)} of its ${counted(expected.rows, 'row')} matched` +
      (matched < expected.rows ? ', and the others have no scores and are left out.' : '.') +
      (matched < table.rows
        ? ` It lacks ${formatCount(table.rows - matched)} of the ${counted(table.rows, 'row')} that have scores.`
        : ''),
  );
  const place = placer(expected, partners, ours, table.rows);
  const columns = expected.columns.map((column) =>
    place(theirs.includes(column) ? asKey(column) : column),
  );
  const { rows, places } = table;
  return [
    {
      ...table,
      columns: table.columns.map((column) => (ours.includes(column) ? asKey(column) : column)),
    },
    { ...options, expected: { ...expected, columns, rows, places, joined: { key } } },
  ];
}

function targetIn({ columns }: Table, key: readonly Column[], named?: string): Column | undefined {
  if (named === undefined) return columns.findLast((column) => !key.includes(column));
  return columns.at(
    positionsOf(
      columns.map(({ name }) => name),
      named,
    )[0] ?? columns.length,
  );
}

function sidesOf(
  table: Table,
  expected: Table,
  options: Options,
  inputs: readonly string[],
): [Side, Side] {
  const { key: wanted, target, weight } = options;
  const named = ({ columns }: Table, names: readonly (string | undefined)[]): Column[] =>
    names
      .flatMap((name) =>
        name === undefined
          ? []
          : positionsOf(
              columns.map((column) => column.name),
              name,
            ),
      )
      .map((position) => columns[position]);
  const last = expected.columns[expected.columns.length - 1];
  const labelFirst =
    expected.columns.length === 2 && hasTwoClasses(expected.columns[0]) && !hasTwoClasses(last);
  const usual =
    expected.columns.length === 1 || (last.kind === 'number' && !labelFirst) ? [last] : [];
  const ours = {
    table: withPositions(table, expected),
    spared: [
      ...named(table, [...inputs, weight]),
      ...table.columns.filter(({ aliases }) => aliases),
    ],
  };
  const theirs = {
    table: withPositions(expected, table),
    spared: [...(target === undefined ? usual : []), ...named(expected, [target, weight])],
  };
  if (!wanted || wanted === 'none') return [ours, theirs];
  const joinedBy = table.columns.filter(({ isKey }) => isKey);
  const byName = wanted.every((name) => columnsNamed(table, name).length > 0);
  const ourKey =
    !byName && joinedBy.length === wanted.length ? joinedBy : namedKey(table, wanted, true);
  const theirKey = namedKey(expected, wanted, !ourKey);
  if (!ourKey && !theirKey) throw noSuchKey(wanted, table);
  return [
    { ...ours, key: ourKey },
    { ...theirs, key: theirKey },
  ];
}

/** Beside a PHP array or a JSON object that has keys, a list has the keys 0, 1, 2. */
function withPositions(table: Table, other: Table): Table {
  if (table.keys !== 'positions' || other.keys !== 'first column') return table;
  const values = Float64Array.from(table.places, (place) => place - 1);
  return {
    ...table,
    columns: [{ name: 'key', kind: 'identifier', values, texts: [] }, ...table.columns],
  };
}
