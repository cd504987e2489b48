// Targets whose classes were not read as they were meant.
import { pick } from '../../support/arrays.js';
import { quote, quoteAll } from '../../support/errors.js';
import { phrase, setting, using } from '../../support/phrases.js';
import { directionFinder } from '../preparation/direction.js';
import { ranksOf } from '../preparation/ranks.js';
import { correlation, rangeOf } from '../preparation/statistics.js';
import { cellText, type Column } from '../table/table.js';
import { type Suspicion } from './finding.js';
import { type Answers, MOST_CLASSES } from './label-copy.js';
import { CLAIM, claimOf } from './words.js';

const ROWS_A_CLASS = 4;

/** A few whole numbers, unless they are grades that an input estimates on their own scale. */
export function suspectClassCodes(
  inputs: readonly Column[],
  answers: Answers,
): Suspicion | undefined {
  const { column, classes, sample } = answers;
  const few =
    classes.length > 2 && classes.length <= MOST_CLASSES && classes.every(Number.isInteger);
  if (!few || sample.length < ROWS_A_CLASS * classes.length) return undefined;
  if (claimOf(column.name, false) === CLAIM.subject) return undefined;
  const targets = pick(answers.values, sample);
  const scores = inputs.map(({ values }) => pick(values, sample));
  const span = classes[classes.length - 1] - classes[0];
  const estimates = (values: Float64Array): boolean => {
    const { min, max } = rangeOf(values);
    return (
      max > 1 && Math.abs(Math.log2((max - min) / span)) < 1 && correlation(values, targets) > 0.5
    );
  };
  if (scores.some(estimates)) return undefined;

  const heights = classes.map(() => ({ total: 0, rows: 0 }));
  for (const ranks of scores.map((values) => ranksOf(values))) {
    targets.forEach((target, row) => {
      const height = heights[classes.indexOf(target)];
      height.total += ranks[row];
      height.rows++;
    });
  }
  const means = heights.map(({ total, rows }) => total / Math.max(rows, 1));
  const positive = String(classes[means.indexOf(Math.max(...means))]);
  const which = inputs.length > 0 ? 'the one with the highest inputs' : 'one of them';
  return {
    kind: 'class-codes',
    column,
    warning: phrase`The target ${quote(column.name)} holds only ${quoteAll(classes.map(String))}, which look like classes
      but are fitted as a quantity. To take ${which} against the rest, ${setting({ positive })}.`,
    fix: { positive },
  };
}

/** Every input falls as the target rises: either the classes are swapped, or the inputs are all turned. */
export function suspectDirection(
  inputs: readonly Column[],
  { column, values, classes, sample }: Answers,
  { auto, besideCategories }: { auto: boolean; besideCategories: boolean },
): Suspicion | undefined {
  if (classes.length !== 2) return undefined;
  const directionOf = directionFinder({ expected: pick(values, sample) });
  const falling: Column[] = [];
  let clear = 0;
  for (const input of inputs) {
    const direction = directionOf(pick(input.values, sample));
    if (direction.correlation >= 0) return undefined;
    if (direction.correlation < 0) falling.push(input);
    if (direction.clear) clear++;
  }
  if (clear === 0) return undefined;

  const [low, high] = classes.map((value) => cellText(column, values.indexOf(value)));
  const rare = 2 * values.filter((value) => value === classes[0]).length < values.length;
  const signs = Number(low) === -1;
  // A rare −1 is how outliers are often marked, so one clear input is then enough.
  if (2 * clear <= falling.length && !(signs && rare)) return undefined;
  const cause = `Every ${besideCategories ? 'numeric ' : ''}input points the wrong way: it is higher where ${quote(column.name)} is ${quote(low)} than where it is ${quote(high)}.`;
  const swap = phrase`If ${quote(low)} marks the rows to find, ${setting({ positive: low })}.`;
  // A word such as "spam" says which class is meant, and p-values are low where there is something to find.
  if (column.kind === 'number' && (signs || rare) && !falling.every(holdsPValues)) {
    const report = phrase`${cause} So ${quote(low)} is the positive class. To undo that, ${setting({ positive: high })}.`;
    const action =
      signs && rare ? { options: { positive: low }, report, undo: { positive: high } } : undefined;
    return {
      kind: 'direction',
      column,
      warning: phrase`${cause} ${swap}`,
      fix: { positive: low },
      action,
    };
  }
  if (auto) return undefined;
  const invert = falling.map(({ name }) => name);
  const warning = phrase`${cause} To turn the inputs round, ${using('invert', invert)}. ${swap}`;
  return { kind: 'direction', column, warning, fix: { invert } };
}

function holdsPValues({ name, values }: Column): boolean {
  const { min, max } = rangeOf(values);
  return (
    min >= 0 &&
    max <= 1 &&
    /(?:^|[\W_])(?:[pqe][\W_]?val(?:ue)?s?|padj|fdr)(?:$|[\W_\d])/i.test(name)
  );
}
