import { indices, sum } from '../../support/arrays.js';
import { counted, formatCount, InputError } from '../../support/errors.js';
import { type Random, shuffle } from '../../support/random.js';
import { hasTwoClasses, toLabels } from '../classes.js';
import type { Folds, SplitRows } from './splitter.js';

/**
 * Rows are ordered by target and dealt out in shuffled rounds, so each fold gets its share of each
 * class, or of each stretch of a numeric target.
 */
export function stratifiedFolds({ expected }: SplitRows, folds: number, random: Random): Folds {
  checkFoldCount(expected, folds);
  const order = indices(expected.length);
  shuffle(order, random);
  order.sort((a, b) => expected[a] - expected[b]);

  const seats = indices(folds);
  const classes = hasTwoClasses(expected);
  const foldOf = new Int32Array(expected.length);
  order.forEach((row, position) => {
    // Two classes keep one seating: a new one could skip a fold where the classes meet.
    if (!classes && position % folds === 0) shuffle(seats, random);
    foldOf[row] = seats[position % folds];
  });
  return { count: folds, foldOf };
}

/** As many as there are rows, or rows of the rarer class. */
export function mostFolds(expected: Float64Array): number {
  if (!hasTwoClasses(expected)) return expected.length;
  const positives = sum(toLabels(expected, 'A stratified fold'));
  return Math.min(positives, expected.length - positives);
}

function checkFoldCount(expected: Float64Array, folds: number): void {
  const available = mostFolds(expected);
  const holder = hasTwoClasses(expected) ? 'the rarer class' : 'the data';
  if (folds <= available) return;
  throw new InputError(
    `Cannot make ${formatCount(folds)} folds: ${holder} has only ${counted(available, 'row')}, and every fold needs one.`,
  );
}
