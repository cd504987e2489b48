// Inputs that give the target away. A score that merely separates the classes is a good score.
import { pick, sum } from '../../support/arrays.js';
import { quote } from '../../support/errors.js';
import { ranksOf } from '../preparation/ranks.js';
import { distinctNumbers } from '../table/labels.js';
import type { Column } from '../table/table.js';
import type { Reason } from './leave-out.js';
import { sampleLabelled } from './sample.js';
import { CLAIM, claimOf, isOutputName } from './words.js';

/** With fewer rows, or fewer in a class, an honest input can agree with the target throughout. */
const FEWEST_ROWS = 12;
const FEWEST_IN_CLASS = 3;
/** A good detector can be right on a handful of rare rows, so `auto` asks for more, or for a telling name. */
const SURE_IN_CLASS = 10;
/** The most codes in a finer label, such as the kind of attack. */
const MOST_CODES = 32;
/** The share of each class on which a second label agrees, despite some corrections. */
const NEARLY_ALL = 0.95;

/** The target as numbers, and what is known of it. */
export interface Answers {
  readonly column: Column;
  readonly values: Float64Array;
  /** Its first few distinct values, in rising order. */
  readonly classes: readonly number[];
  readonly sample: Uint32Array;
}

export const MOST_CLASSES = 10;

export function answersOf(column: Column, values: Float64Array): Answers {
  const classes = distinctNumbers(values, MOST_CLASSES + 1).sort((a, b) => a - b);
  return { column, values, classes, sample: sampleLabelled(values) };
}

interface Copy {
  readonly how: string;
  readonly sure: boolean;
}

export function whyCopy(column: Column, answers: Answers): Reason | undefined {
  if (answers.sample.length < FEWEST_ROWS) return undefined;
  const plain =
    answers.classes.length === 2
      ? (copiesByGaps(column, answers) ?? copiesClasses(column, answers))
      : copiesQuantity(column, answers);
  const copy = plain ?? (column.category && settlesTarget(column, answers));
  if (!copy) return undefined;
  const cause = `${copy.how} the target ${quote(answers.column.name)}, so a model would only look good`;
  return { kind: 'label-copy', cause, sure: copy.sure };
}

/** Such as an amount that was recovered: it is known only once a case has turned out to be of one class. */
function copiesByGaps({ values }: Column, answers: Answers): Copy | undefined {
  if (!values.includes(NaN)) return undefined;
  const counts = [0, 1].map(() => ({ rows: 0, filled: 0 }));
  answers.values.forEach((label, row) => {
    if (Number.isNaN(label)) return;
    const count = counts[Number(label === answers.classes[1])];
    count.rows++;
    if (!Number.isNaN(values[row])) count.filled++;
  });
  const fewest = Math.min(...counts.map(({ rows }) => rows));
  const [low, high] = counts.map(({ rows, filled }) => filled / rows).sort((a, b) => a - b);
  if (low === 0 && high === 1 && fewest >= FEWEST_IN_CLASS)
    return { how: 'is filled in exactly one class of', sure: fewest >= SURE_IN_CLASS };
  const nearly = (low <= 1 - NEARLY_ALL && high >= NEARLY_ALL) || (low === 0 && high >= 0.5);
  return nearly && fewest >= SURE_IN_CLASS
    ? { how: 'is filled in hardly more than one class of', sure: false }
    : undefined;
}

/** The first rows rule nearly every input out, so that few are read to the end. */
function copiesClasses({ name, values }: Column, answers: Answers): Copy | undefined {
  const named = claimOf(name, true) >= CLAIM.subject || /(?:type|cat|category|family)$/i.test(name);
  if (!named && distinctNumbers(values, 3).length > 2) return undefined;
  const codes = distinctNumbers(values, MOST_CODES + 1);
  if (codes.length < 2 || codes.length > MOST_CODES) return undefined;
  // For each class, how many of its rows have each code.
  const counts = [0, 1].map(() => codes.map(() => 0));
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row]) || Number.isNaN(answers.values[row])) continue;
    const label = Number(answers.values[row] === answers.classes[1]);
    const code = codes.indexOf(values[row]);
    if (!named && counts[1 - label][code] > 0) return undefined;
    counts[label][code]++;
  }
  const sizes = counts.map((ofClass) => ofClass.reduce((total, count) => total + count));
  if (Math.min(...sizes) < FEWEST_IN_CLASS) return undefined;
  const exact = codes.every((_, code) => counts[0][code] === 0 || counts[1][code] === 0);
  if (codes.length > 2) {
    return exact && named && codes.every(Number.isInteger)
      ? { how: 'holds codes that settle', sure: true }
      : undefined;
  }
  const sure = named || (Math.min(...sizes) >= SURE_IN_CLASS && !isOutputName(name));
  if (exact) return { how: 'is a copy of', sure };
  const [low, high] = counts.map(([first], label) => first / sizes[label]).sort((a, b) => a - b);
  const nearly = low <= 1 - NEARLY_ALL && high >= NEARLY_ALL;
  return nearly && named ? { how: 'is nearly a copy of', sure: false } : undefined;
}

/** A category in which all rows of a value have one target. Only a value's later rows are evidence of that. */
function settlesTarget({ name, values }: Column, answers: Answers): Copy | undefined {
  const targets = new Map<number, number>();
  const repeats = new Map<number, number>();
  for (let row = 0; row < values.length; row++) {
    const target = answers.values[row];
    if (Number.isNaN(values[row]) || Number.isNaN(target)) continue;
    if (!targets.has(values[row])) targets.set(values[row], target);
    else if (targets.get(values[row]) !== target) return undefined;
    else repeats.set(target, (repeats.get(target) ?? 0) + 1);
  }
  // Rows of the commonest target may well agree by chance.
  const evidence = sum([...repeats.values()].sort((a, b) => b - a).slice(1));
  if (evidence < FEWEST_IN_CLASS) return undefined;
  return { how: 'has values that settle', sure: evidence >= SURE_IN_CLASS && !isOutputName(name) };
}

/** The same numbers, or the same in another unit or as logarithms. */
function copiesQuantity({ name, values }: Column, answers: Answers): Copy | undefined {
  if (answers.classes.length < 2) return undefined;
  const rows = answers.sample.filter((row) => !Number.isNaN(values[row]));
  if (rows.length < FEWEST_ROWS) return undefined;
  const [ours, theirs] = [pick(values, rows), pick(answers.values, rows)];
  const sure = !isOutputName(name);
  if (ours.every((value, row) => value === theirs[row])) return { how: 'is a copy of', sure };
  if (rows.length < 4 * FEWEST_ROWS || distinctNumbers(theirs, 2).length < 2) return undefined;
  const [ranks, targetRanks] = [ranksOf(ours), ranksOf(theirs)];
  const same = ranks.every((rank, row) => rank === targetRanks[row]);
  return same ? { how: 'is in exactly the order of', sure } : undefined;
}
