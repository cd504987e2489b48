import { counted, formatCount, InputError } from '../../support/errors.js';
import { type Folds, NO_FOLD, type RowsWith } from './splitter.js';

/** More labels than this are ids or measurements, and would start as many searches. */
const MOST_FOLDS = 1000;

/** One fold for each label, in rising order. As in scikit-learn, a row labelled −1 is never held out. */
export function givenFolds({ foldLabels }: RowsWith<'foldLabels'>): Folds {
  const labels = [...new Set(foldLabels)].filter((it) => it !== NO_FOLD).sort((a, b) => a - b);
  if (labels.length < 2 || labels.length > MOST_FOLDS) {
    throw new InputError(
      `The fold labels name ${counted(labels.length, 'fold')}, ` +
        `and there must be from 2 to ${formatCount(MOST_FOLDS)}.`,
    );
  }
  const places = new Map(labels.map((label, fold) => [label, fold]));
  const foldOf = Int32Array.from(foldLabels, (label) => places.get(label) ?? NO_FOLD);
  return { count: labels.length, foldOf, labels };
}
