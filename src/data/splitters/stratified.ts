import { indices, sum } from '../../support/arrays.js';
import { formatCount, InputError } from '../../support/errors.js';
import { type Random, shuffle } from '../../support/random.js';
import { hasTwoClasses, toLabels } from '../classes.js';

/** Row numbers on each side of one fold, in the data's order. */
export interface Split {
  readonly training: Uint32Array;
  readonly heldOut: Uint32Array;
}

/**
 * The fold of every row. Rows are ordered by target and dealt out in shuffled rounds, so each fold
 * gets its share of each class, or of each stretch of a numeric target.
 */
export function assignFolds(expected: Float64Array, folds: number, random: Random): Uint32Array {
  checkFoldCount(expected, folds);
  const order = indices(expected.length);
  shuffle(order, random);
  order.sort((a, b) => expected[a] - expected[b]);

  const seats = indices(folds);
  const classes = hasTwoClasses(expected);
  const foldOf = new Uint32Array(expected.length);
  order.forEach((row, position) => {
    // Two classes keep one seating: a new one could skip a fold where the classes meet.
    if (!classes && position % folds === 0) shuffle(seats, random);
    foldOf[row] = seats[position % folds];
  });
  return foldOf;
}

export function splitAt(foldOf: Uint32Array, fold: number): Split {
  const rows = indices(foldOf.length);
  return {
    training: rows.filter((row) => foldOf[row] !== fold),
    heldOut: rows.filter((row) => foldOf[row] === fold),
  };
}

function checkFoldCount(expected: Float64Array, folds: number): void {
  let available = expected.length;
  let holder = 'the data';
  if (hasTwoClasses(expected)) {
    const positives = sum(toLabels(expected, 'A stratified fold'));
    available = Math.min(positives, expected.length - positives);
    holder = 'the rarer class';
  }
  if (folds <= available) return;
  throw new InputError(
    `Cannot make ${formatCount(folds)} folds: ${holder} has only ${formatCount(available)} ` +
      `row${available === 1 ? '' : 's'}, and every fold needs one.`,
  );
}
