import * as v from 'valibot';
import { counted, InputError, quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { option, phrase } from '../../support/phrases.js';
import { callback, oneOf, satisfying } from '../../support/schema.js';
import { checkComplete, columnsNamed, findColumn, firstText } from './columns.js';
import { holdsClass, isClassWord, labelsOf, readTargets, type TargetValues } from './labels.js';
import { withBothClasses } from './markers.js';
import { nameKey } from './names.js';
import { withoutEmptyRows } from './query-column.js';
import { allowsGaps, MISSING, type Missing } from '../preparation/preparation.js';
import { cellText, type Column, placeOf, type Table } from './table.js';

const TARGET_WORDS = ['label', 'class', 'target', 'expected', 'truth', 'verdict', 'outcome'];
const TARGET_NAME = new RegExp(`${TARGET_WORDS.join('|')}|^y$`, 'i');

/** What becomes of missing cells, and who is told. */
export interface CellOptions {
  /** Default: what the model was trained with, or else `error`. */
  missing?: Missing;
  /** More markers of a missing cell, such as `-999`, or `risk=99` for one column. They add to those that a model keeps. */
  na?: readonly string[];
  /** Told which columns and rows were left out, and why. */
  onNotice?: OnNotice;
}

/** Where the targets are, and how they are read. A column is given by name, or by number from 1. */
export interface TargetOptions extends CellOptions {
  /** Default: the model's, or else the last column. */
  target?: string;
  /** The label of the class that should score high. All other classes then count as one. */
  positive?: string;
  /** A second table that holds the target. If both have ids it is joined by them, and else row for row. */
  expected?: Table;
  /** The columns that `expected` is joined by, or `'none'` to go by position. Default: found from the values. */
  key?: readonly string[] | 'none';
}

export const cellEntries = {
  missing: v.optional(oneOf(MISSING)),
  na: v.optional(v.array(v.string())),
  onNotice: v.optional(callback<OnNotice>()),
};

export function isTable(value: unknown): boolean {
  return Array.isArray((Object(value) as Table).columns);
}

function isKeyOption(value: unknown): boolean {
  if (!Array.isArray(value)) return value === 'none';
  return value.length > 0 && value.every((name) => typeof name === 'string');
}

export const targetEntries = {
  ...cellEntries,
  target: v.optional(v.string()),
  positive: v.optional(v.string()),
  expected: v.optional(satisfying<Table>('a table', isTable)),
  key: v.optional(satisfying<TargetOptions['key']>('a list of columns, or none', isKeyOption)),
};

/** The target's column, in the data or in the table beside it. */
export function findTarget(table: Table, options: TargetOptions): Column {
  const { target, positive, expected, onNotice } = options;
  if (expected) checkAligned(table, expected, options.key === 'none');
  const holder = expected ?? table;
  if (target !== undefined) return findColumn(holder, target);
  const columns = holder.columns.filter(({ isKey }) => !isKey);
  if (columns.length === 0) throw new InputError(`${holder.name} holds only ids, and no target.`);
  const last = columns[columns.length - 1];
  if (!expected && last.aliases && !hasTwoClasses(last)) {
    throw new InputError(
      phrase`None of the files seems to hold a target. Name its file with ${option('expected')}, or its column with ${option('target')}.`,
    );
  }
  if (columns.length === 1) return last;
  if (canBeTarget(last)) return last;
  if (positive !== undefined && last.kind === 'text' && holdsClass(last, positive)) return last;
  // Any other guess could train on the wrong column with nothing to show for it.
  const other = columns.findLast(isLabelled) ?? columns.findLast(canBeTarget);
  if (other && hasTwoClasses(other)) {
    notify(
      onNotice,
      'target',
      `The last column, ${quote(last.name)}, is no target, so the target is ${quote(other.name)}.`,
      other.name,
    );
    return other;
  }
  if (last.kind === 'identifier' && !holder.header) return last;
  throw new InputError(
    phrase`The last column of ${holder.name}, ${quote(last.name)}, holds neither scores nor two classes.
      Name the target with ${option('target')}.`,
  );
}

export function hasTwoClasses(column: Column): boolean {
  return labelsOf(column, 3).size === 2;
}

/** Only the whole name counts, since a detector's flag may well be called `classifier_2`. */
export function isLabelled(column: Column): boolean {
  return TARGET_WORDS.includes(nameKey(column.name)) && hasTwoClasses(column);
}

/** One remark on every row is no target. One class on every row is, and gets its own message. */
function canBeTarget(column: Column): boolean {
  if (TARGET_NAME.test(column.name) && column.kind === 'identifier') return true;
  if (column.kind !== 'text' || labelsOf(column, 2).size > 1) return !namesRows(column);
  return TARGET_NAME.test(column.name) || isClassWord(cellText(column, firstText(column)));
}

/** An identifier, or text with too many values to be classes. */
function namesRows(column: Column): boolean {
  if (column.kind !== 'text') return column.kind === 'identifier';
  const many = Math.max(3, Math.min(column.values.length / 2, 20));
  return labelsOf(column, many).size >= many;
}

/** The two tables have as many rows, and where both name their rows, the same names. */
function checkAligned(table: Table, expected: Table, byPosition: boolean): void {
  if (expected.rows !== table.rows) {
    throw new InputError(
      `${table.name} has ${counted(table.rows, 'row')}, but ${expected.name} has ${counted(expected.rows, 'target')}.`,
    );
  }
  if (expected.joined || byPosition) return;
  for (const theirs of expected.columns.slice(0, -1).filter(namesRows)) {
    const [ours] = columnsNamed(table, theirs.name);
    if (!ours || !namesRows(ours)) continue;
    const row = ours.values.findIndex((_, at) => cellText(ours, at) !== cellText(theirs, at));
    if (row < 0) continue;
    throw new InputError(
      `${placeOf(expected, theirs, row)} is ${quote(cellText(theirs, row))}, but that row of ` +
        `${table.name} is ${quote(cellText(ours, row))}. Put both files in the same order.`,
    );
  }
}

/** Reads the targets. Unless missing cells are allowed, they and the inputs have to be complete. */
export function checkedTargets(
  table: Table,
  inputs: readonly Column[],
  target: Column,
  options: TargetOptions & { remembered?: string; gaps?: boolean; query?: string },
): TargetValues {
  const { expected, missing, gaps = allowsGaps(missing) } = options;
  const targets = readTargets(expected ?? table, withBothClasses(target), { ...options, gaps });
  if (gaps) return targets;
  const read = { ...target, values: targets.values };
  const needed = options.query === undefined ? inputs : withoutEmptyRows(inputs);
  checkComplete(table, expected ? needed : [...needed, read]);
  if (expected) checkComplete(expected, [read]);
  return targets;
}
