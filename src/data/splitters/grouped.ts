import { indices } from '../../support/arrays.js';
import { counted, formatCount, InputError } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import { type Random, shuffle } from '../../support/random.js';
import { hasTwoClasses, toLabels } from '../classes.js';
import { numberedByAppearance } from '../names.js';
import { balance } from './balance.js';
import type { Folds, RowsWith } from './splitter.js';

/** A numeric target is balanced as if its quarters were classes. */
const QUARTERS = 4;

/** Each group goes whole into one fold, and each fold gets as even a share of each class as that allows. */
export function groupedFolds(
  { expected, weights, groups }: RowsWith<'groups'>,
  count: number,
  random: Random,
): Folds {
  const { numbers: groupOf, distinct } = numberedByAppearance(groups);
  const classes = hasTwoClasses(expected);
  const strata = classes ? 2 : QUARTERS;
  const stratumOf = classes ? toLabels(expected, 'A grouped fold') : quarterOf(expected);

  const totals = new Float64Array(strata);
  stratumOf.forEach((stratum, row) => (totals[stratum] += weights?.[row] ?? 1));
  const shares = new Float64Array(distinct * strata);
  stratumOf.forEach((stratum, row) => {
    shares[groupOf[row] * strata + stratum] += (weights?.[row] ?? 1) / totals[stratum];
  });

  checkEnough(count, distinct, 'the data has only');
  if (classes) {
    ['negative', 'positive'].forEach((name, label) => {
      const holding = shares.filter((share, at) => at % 2 === label && share > 0).length;
      checkEnough(count, holding, `the ${name} rows are in only`);
    });
  }
  const order = indices(distinct);
  shuffle(order, random);
  const foldOfGroup = balance({ shares, strata, order, everywhere: classes }, count);
  return { count, foldOf: Int32Array.from(groupOf, (group) => foldOfGroup[group]) };
}

function quarterOf(expected: Float64Array): Uint8Array {
  const sorted = expected.toSorted();
  const cuts = [1, 2, 3].map((cut) => sorted[Math.floor((cut * sorted.length) / QUARTERS)]);
  return Uint8Array.from(expected, (target) => cuts.findLastIndex((cut) => cut <= target) + 1);
}

function checkEnough(count: number, groups: number, holder: string): void {
  if (count <= groups) return;
  throw new InputError(
    phrase`Cannot make ${formatCount(count)} folds: ${holder} ${counted(groups, 'group')}, and every
      fold needs one.${groups > 1 ? phrase` Set ${option('folds')} to ${groups} or fewer.` : ''}`,
  );
}
