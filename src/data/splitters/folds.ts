import { counted, formatCount, InputError } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import type { Random } from '../../support/random.js';
import { hasTwoClasses, toLabels } from '../classes.js';
import { foldsByTime } from './by-time.js';
import { givenFolds } from './given.js';
import { groupedFolds } from './grouped.js';
import { type Folds, NO_FOLD, type SplitRows, type Splitter } from './splitter.js';
import { stratifiedFolds } from './stratified.js';

/** How the rows went into folds: evenly by class, by `groups`, by `times`, by `foldLabels`, or else by `queries`. */
export type SplitKind = 'stratified' | 'groups' | 'times' | 'foldLabels' | 'queries';

type RowSplit = Exclude<SplitKind, 'queries'>;

const SPLITTERS: Record<RowSplit, Splitter<Required<SplitRows>>> = {
  stratified: stratifiedFolds,
  groups: groupedFolds,
  times: foldsByTime,
  foldLabels: givenFolds,
};

/** Where the search for a number of folds that works begins. */
const MOST_SUGGESTED = 20;

/** The option that was given to decide the folds. */
export function splitKeyOf(rows: SplitRows): 'groups' | 'times' | 'foldLabels' | undefined {
  return (['groups', 'times', 'foldLabels'] as const).find((key) => rows[key]);
}

export function splitKindOf(rows: SplitRows): SplitKind {
  return splitKeyOf(rows) ?? (rows.queries ? 'queries' : 'stratified');
}

/** Deals the rows by what they carry. Every side of every fold has both classes, or this says why not. */
export function makeFolds(rows: SplitRows, count: number, random: Random): Folds {
  const splitter = SPLITTERS[splitKeyOf(rows) ?? 'stratified'] as Splitter;
  const folds = splitter(rows, count, random);
  if (!hasTwoClasses(rows.expected)) return folds;
  const labels = toLabels(rows.expected, 'A fold');
  const fault = oneClassIn(folds, labels);
  if (fault === undefined) return folds;
  if (folds.labels) throw new InputError(`Cannot use these fold labels: ${fault}.`);
  let fewer = Math.min(count - 1, MOST_SUGGESTED);
  while (fewer > 1 && oneClassIn(splitter(rows, fewer, random), labels)) fewer--;
  const wayOn =
    fewer > 1
      ? phrase`Set ${option('folds')} to ${fewer}, which works.`
      : 'Fewer folds do not help: both classes must occur early and late.';
  throw new InputError(
    phrase`Cannot make ${formatCount(count)} folds${folds.ordered ? ' by time' : ''}: ${fault}. ${wayOn}`,
  );
}

/** Says which fold lacks a class. If none does, each also has both to train on. */
function oneClassIn(folds: Folds, labels: Uint8Array): string | undefined {
  const tallies = Array.from({ length: folds.count + 1 }, () => [0, 0]);
  folds.foldOf.forEach((fold, row) => tallies[fold - NO_FOLD][labels[row]]++);
  const at = tallies.findIndex((tally, place) => (place > 0 || folds.ordered) && tally.includes(0));
  if (at === -1) return undefined;
  const [negatives, positives] = tallies[at];
  const rows = counted(negatives + positives, 'row');
  const lack = `no ${positives === 0 ? 'positive' : 'negative'} row among the ${rows} that`;
  if (at === 0) return `there is ${lack} the first fold trains on`;
  const name = folds.labels ? `the fold labelled ${folds.labels[at - 1]}` : `fold ${at}`;
  return `there is ${lack} ${name} holds out, so it cannot be measured`;
}
