// Columns of numbers that keep track of rows and measure nothing: ids, times, folds and weights.
import { quote } from '../../support/errors.js';
import { naming, phrase, setting } from '../../support/phrases.js';
import { rangeOf } from '../preparation/statistics.js';
import { distinctNumbers } from '../table/labels.js';
import type { SelectOptions } from '../table/options.js';
import type { Column, Table } from '../table/table.js';
import { referenceTo, type Suspicion } from './finding.js';
import { leaveOut, type Reason } from './leave-out.js';
import { CLAIM, claimOf, wordSet, wordsOf } from './words.js';

const THINGS =
  'query|topic|doc|document|passage|user|item|customer|client|account|patient|subject|session|' +
  'group|row|record|sample|case|event|transaction|order|product|movie|image|file|speaker|trial|member';
const ID_ENDS = wordSet('id ids uid uuid guid idx');
/** Run together, as in `docid`. Any word that ends in "id" would take in `valid` and `hybrid`. */
const ID = new RegExp(
  `^(?:[cgpqrstu]id|level0|unnamed\\d+|id(?:${THINGS})|(?:${THINGS})(?:id|no|nr|number|key|index))$`,
);
/** These may be counts as well, or the name of a detector. */
const MAYBE_ID = /^(?:query|topic|user|customer|patient|subject|session|group|speaker)$/;
const FOLD =
  /^(?:(?:cv|k|test|val|valid|validation|outer|inner|strat|stratified|group)*(?:folds?|split)|cv|partition|resample)(?:id|no|nr|num|number|idx|index)?\d*$|^is(?:train|test|val|holdout)$/;
const TIME = /^(?:timestamp|ts|time|date|datetime|epoch|unixtime|(?:created|updated)(?:at)?)$/;
const WEIGHT =
  /^(?:(?:sample|sampling|row|case|instance|event|class|obs|survey|freq|frequency|example)(?:weights?|wt|wgt|w)|fnlwgt|sw)$/;
const BARE_WEIGHT = /^(?:weights?|w|wt|wgt)$/;
/** Beside one of these, a weight is that of a body or a thing, and `w` is a width. */
const MEASUREMENTS = wordSet(
  'height h age bmi length width size volume horsepower hp cylinders displacement price',
);

const MOST_FOLDS = 100;
/** A pattern in fewer rows than this can be chance. */
const PATTERN_ROWS = 24;
/** 1927 as a spreadsheet's day number. Dates as 20240131 and as seconds are larger still. */
const EARLIEST_TIME = 10_000;

/** What the column keeps track of. With `byNameOnly`, a pattern in its values is not enough. */
export function bookkeepingIn(
  table: Table,
  column: Column,
  byNameOnly = false,
): Reason | undefined {
  const { name, values } = column;
  if (column.kind !== 'number' || claimOf(name, false) !== CLAIM.none) return undefined;
  const words = wordsOf(name);
  const key = words.join('');
  if (isWeight(table, key)) {
    return { kind: 'weight', cause: 'looks like row weights', sure: true };
  }
  if ((TIME.test(key) || words.at(-1) === 'timestamp') && rangeOf(values).min > EARLIEST_TIME) {
    const hint = phrase`To test on later rows, ${naming('time', referenceTo(table, column))}.`;
    return { kind: 'time', cause: 'looks like a date or a time', sure: true, hint };
  }
  const namedId = ID.test(key) || ID_ENDS.has(words.at(-1) ?? '');
  const deals = !byNameOnly && dealsRows(values);
  const sure =
    namedId || (!byNameOnly && alwaysRises(values)) || (key === 'index' && mostlyRises(values));
  if (!(sure || deals || FOLD.test(key) || MAYBE_ID.test(key))) return undefined;
  if (values.some((value) => Math.abs(value % 1) > 0)) return undefined;
  const distinct = distinctNumbers(values, MOST_FOLDS + 1).length;
  if (distinct <= MOST_FOLDS && (FOLD.test(key) || (deals && !sure))) {
    const hint = phrase`To test on those folds, ${naming('foldColumn', referenceTo(table, column))}.`;
    return { kind: 'fold', cause: 'looks like fold numbers', sure: true, hint };
  }
  if (distinct < 3 || !(sure || MAYBE_ID.test(key))) return undefined;
  const shared =
    distinctNumbers(values.subarray(0, 1000), 1000).length < Math.min(values.length, 1000) / 2;
  return {
    kind: 'identifier',
    cause: 'looks like an id, which names rows and measures nothing',
    sure: sure || comesInRuns(values),
    hint: shared
      ? phrase`To keep the rows of each id in one fold, ${naming('group', referenceTo(table, column))}.`
      : undefined,
  };
}

export function suspectBookkeeping(
  table: Table,
  column: Column,
  options: SelectOptions,
): Suspicion | undefined {
  const reason = bookkeepingIn(table, column);
  if (!reason) return undefined;
  const usable = (): boolean => column.values.every((value) => value >= 0);
  if (reason.kind !== 'weight' || options.weight !== undefined || !usable()) {
    return leaveOut(table, column, reason);
  }
  const weight = referenceTo(table, column);
  const hint = phrase`To weigh the rows by it, ${setting({ weight })}.`;
  return {
    ...leaveOut(table, column, { ...reason, hint }),
    warning: phrase`The input ${quote(column.name)} ${reason.cause}. ${hint} To leave it out, ${setting({ ignore: [weight] })}.`,
    fix: { weight },
  };
}

function isWeight({ columns }: Table, key: string): boolean {
  if (!BARE_WEIGHT.test(key)) return WEIGHT.test(key);
  // Among `u`, `v` and `w`, it is one more letter.
  const letters = columns.filter(({ name }) => /^[a-xz]$/i.test(name)).length;
  if (key === 'w' && letters > 1 && columns.some(({ name }) => /^[vx]$/i.test(name))) return false;
  return !columns.some(({ name }) => wordsOf(name).some((word) => MEASUREMENTS.has(word)));
}

/** 0, 1, 2, 0, 1, 2, and so on. */
function dealsRows(values: Float64Array): boolean {
  const hands = values.subarray(0, MOST_FOLDS + 1).indexOf(values[0], 1);
  if (hands < 3 || values.length < Math.max(PATTERN_ROWS, 3 * hands)) return false;
  return values[0] <= 1 && values.every((value, row) => value === values[0] + (row % hands));
}

function alwaysRises(values: Float64Array): boolean {
  const rises = (value: number, row: number): boolean => row === 0 || value > values[row - 1];
  return values.length >= PATTERN_ROWS && values.every(rises);
}

/** As the index of several tables does, once they are stacked. */
function mostlyRises(values: Float64Array): boolean {
  if (values.length < PATTERN_ROWS) return false;
  return values.filter((value, row) => value > values[row - 1]).length > 0.75 * values.length;
}

/** Whether the rows of each value stand together, as those of a query do. */
function comesInRuns(values: Float64Array): boolean {
  const starts = values.filter((value, row) => value !== values[row - 1]);
  return 2 * starts.length <= values.length && new Set(starts).size === starts.length;
}
