// A suspect is left out if it says nothing about the target, if it splits the classes outright, or
// if both its name and its values are those of bookkeeping.
//
// Columns of numbers that keep track of rows and measure nothing: ids, times, folds and weights.
// A name only raises the suspicion. A column is left out if its values bear that out.
import { quote } from '../../support/errors.js';
import { naming, phrase, setting } from '../../support/phrases.js';
import { rangeOf } from '../preparation/statistics.js';
import { isIdName } from '../read/kinds.js';
import { distinctNumbers } from '../table/labels.js';
import type { SelectOptions } from '../table/options.js';
import type { Column, Table } from '../table/table.js';
import { referenceTo, type Suspicion } from './finding.js';
import { leaveOut, type Reason } from './leave-out.js';
import {
  alwaysRises,
  comesInRuns,
  dealsRows,
  isWhole,
  looksDrawn,
  MOST_FOLDS,
  mostlyRises,
  varietyOf,
} from './patterns.js';
import {
  CLEAR,
  evidenceOf,
  evidenceOverGroups,
  FAINT,
  separates,
  type Target,
} from './relation.js';
import { CLAIM, claimOf, isOutputName, wordSet, wordsOf } from './words.js';

const THINGS =
  'query|topic|doc|document|passage|user|item|customer|client|account|patient|subject|session|' +
  'group|row|record|sample|case|event|transaction|order|product|movie|image|file|speaker|trial|member';
const ID_ENDS = wordSet('id ids uid uuid guid idx');
/** Run together, as in `docid`. Any word that ends in "id" would take in `valid` and `hybrid`. */
const ID = new RegExp(
  `^(?:[cgpqrstu]id|level0|unnamed\\d+|id(?:${THINGS})|(?:${THINGS})(?:id|no|nr|number|key|index))$`,
);
/** These may be counts as well, or the name of a detector. */
const THING = new RegExp(`^(?:${THINGS})(?:num|code)?$`);
const OFTEN_ID = /^(?:query|topic|user|customer|patient|subject|session|group|speaker)$/;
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

/** 1927 as a spreadsheet's day number. Dates as 20240131 and as seconds are larger still. */
const EARLIEST_TIME = 10_000;
/** With this share of different values, whole numbers name their rows one by one. */
const UNIQUE = 0.9;
/** A column with fewer values may well hold categories. */
const FEWEST_IDS = 20;

/** What a column seems to keep track of. Where it is not `sure`, the target may settle that. */
interface Clue extends Reason {
  /** It is sure too if its evidence about the target stays below this, since nothing is then lost. */
  readonly unlessAbove?: number;
  /** It is not worth a warning where it is not sure. */
  readonly faint?: boolean;
}

/** What the column keeps track of, by its name and its own values. With `byNameOnly`, the name has to say so. */
export function bookkeepingIn(table: Table, column: Column, byNameOnly = false): Clue | undefined {
  const { name, values } = column;
  if (column.kind !== 'number' || claimOf(name, false) !== CLAIM.none) return undefined;
  const words = wordsOf(name);
  const key = words.join('');
  const reference = referenceTo(table, column);
  if (isWeight(table, key)) {
    return { kind: 'weight', cause: 'looks like row weights', sure: false, unlessAbove: CLEAR };
  }
  if (TIME.test(key) || words.at(-1) === 'timestamp') {
    const { min, max } = rangeOf(values);
    const hint = phrase`To test on later rows, ${naming('time', reference)}.`;
    // Moments lie close together and far from 0. How long something took does not.
    const sure = max < 2 * min;
    if (min > EARLIEST_TIME)
      return { kind: 'time', cause: 'looks like a date or a time', sure, unlessAbove: CLEAR, hint };
  }
  const namedId = namesIds(name);
  const deals = !byNameOnly && !namedId && dealsRows(values);
  if (FOLD.test(key) || deals) {
    const few = isWhole(values) && distinctNumbers(values, MOST_FOLDS + 1).length <= MOST_FOLDS;
    const hint = phrase`To test on those folds, ${naming('foldColumn', reference)}.`;
    const sure = deals && FOLD.test(key);
    if (few && !(key === 'index' && deals))
      return { kind: 'fold', cause: 'looks like fold numbers', sure, unlessAbove: CLEAR, hint };
  }
  const strength = idStrength(key, values, namedId, byNameOnly);
  if (!strength || !isWhole(values) || distinctNumbers(values, 3).length < 3) return undefined;
  return {
    kind: 'identifier',
    cause: 'looks like an id, which names rows and measures nothing',
    ...strength,
    hint:
      varietyOf(values) < 0.5
        ? phrase`To keep the rows of each id in one fold, ${naming('group', reference)}.`
        : undefined,
  };
}

function namesIds(name: string): boolean {
  const words = wordsOf(name);
  return ID.test(words.join('')) || ID_ENDS.has(words.at(-1) ?? '') || isIdName(name);
}

/** Whether a column of text with this name and so many values holds ids, folds or times. */
export function namesBookkeeping(name: string, values: number): boolean {
  const key = wordsOf(name).join('');
  if (namesIds(name) || FOLD.test(key)) return true;
  return values >= FEWEST_IDS && (OFTEN_ID.test(key) || TIME.test(key));
}

function idStrength(
  key: string,
  values: Float64Array,
  named: boolean,
  byNameOnly: boolean,
): Pick<Clue, 'sure' | 'unlessAbove' | 'faint'> | undefined {
  if (named) return { sure: namesRows(values), unlessAbove: CLEAR };
  if (key === 'index' && mostlyRises(values)) return { sure: true };
  if (THING.test(key)) {
    const many = comesInRuns(values) || distinctNumbers(values, FEWEST_IDS).length === FEWEST_IDS;
    const faint = !OFTEN_ID.test(key) && varietyOf(values) < 0.5;
    return { sure: false, unlessAbove: many ? CLEAR : 0, faint };
  }
  if (byNameOnly) return undefined;
  // A file may be sorted by a measurement, and a measurement may be spread evenly.
  if (alwaysRises(values)) return { sure: false, unlessAbove: FAINT };
  return looksDrawn(values) ? { sure: false, unlessAbove: FAINT, faint: true } : undefined;
}

function namesRows(values: Float64Array): boolean {
  return varietyOf(values) >= UNIQUE || comesInRuns(values);
}

/** A column that was taken for an id by its name or its order, but whose values measure something. */
export function isMeasurement({ name, kind, values }: Column, target: Target): boolean {
  if (kind !== 'identifier') return false;
  const scores = isOutputName(name) || wordsOf(name).includes('rank');
  if (!scores && (!isIdName(name) || namesRows(values))) return false;
  return evidenceOverGroups(values, target) >= CLEAR && !separates(values, target);
}

/** The clue, once the target has had its say. Bookkeeping that splits the classes gives them away. */
function weighed(clue: Clue | undefined, { values }: Column, target?: Target): Reason | undefined {
  if (!clue || clue.sure) return clue;
  const evidence = clue.kind === 'identifier' ? evidenceOverGroups : evidenceOf;
  const idle = target && evidence(values, target) < (clue.unlessAbove ?? 0);
  if (idle || (target && !clue.faint && separates(values, target))) return { ...clue, sure: true };
  return clue.faint ? undefined : clue;
}

export function suspectBookkeeping(
  table: Table,
  column: Column,
  target: Target | undefined,
  options: SelectOptions,
): Suspicion | undefined {
  const reason = weighed(bookkeepingIn(table, column), column, target);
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
