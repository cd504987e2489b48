import { sortNumbers } from '../support/sort.js';

/** The scores of one class. */
interface SortedClass {
  /** In rising order. */
  readonly scores: Float64Array;
  /** If rows have weights: that of the scores from each place up. */
  readonly weightFrom?: Float64Array;
  /** The weight of the whole class, which without weights is its number of rows. */
  readonly weight: number;
}

/** Each class's scores in order: all that a ranking metric or a curve needs. */
export interface SortedScores {
  readonly positives: SortedClass;
  readonly negatives: SortedClass;
}

export function sortScores(
  scores: Float64Array,
  labels: Uint8Array,
  weights?: Float64Array,
): SortedScores {
  return {
    positives: sortClass(scores, labels, 1, weights),
    negatives: sortClass(scores, labels, 0, weights),
  };
}

function sortClass(
  all: Float64Array,
  labels: Uint8Array,
  label: number,
  weights: Float64Array | undefined,
): SortedClass {
  let count = 0;
  for (let row = 0; row < all.length; row++) count += labels[row] ^ label ^ 1;
  const scores = ofClass(all, labels, label, count).subarray(0, count);
  if (scores.includes(NaN)) throw new RangeError('A score is NaN, so it cannot be ranked.');
  const weightFrom = weights && ofClass(weights, labels, label, count);
  sortNumbers(scores, weightFrom);
  if (!weightFrom) return { scores, weight: count };
  for (let at = count - 1; at >= 0; at--) weightFrom[at] += weightFrom[at + 1];
  return { scores, weightFrom, weight: weightFrom[0] };
}

/** The `count` values of one class, and then a 0. */
function ofClass(
  values: Float64Array,
  labels: Uint8Array,
  label: number,
  count: number,
): Float64Array {
  const kept = new Float64Array(count + 1);
  // Each row is written, and only those of the class are kept, which leaves no branch to mispredict.
  for (let row = 0, at = 0; row < values.length; row++) {
    kept[at] = values[row];
    at += labels[row] ^ label ^ 1;
  }
  kept[count] = 0;
  return kept;
}

/** Visits each distinct score from the highest down, with the weight of each class that reaches it. */
export function forEachThreshold(
  { positives, negatives }: SortedScores,
  visit: (threshold: number, truePositives: number, falsePositives: number) => void,
): void {
  const [high, low] = [positives.scores, negatives.scores];
  let positivesBelow = high.length;
  let negativesBelow = low.length;
  while (positivesBelow + negativesBelow > 0) {
    const threshold = Math.max(
      positivesBelow > 0 ? high[positivesBelow - 1] : -Infinity,
      negativesBelow > 0 ? low[negativesBelow - 1] : -Infinity,
    );
    while (positivesBelow > 0 && high[positivesBelow - 1] === threshold) positivesBelow--;
    while (negativesBelow > 0 && low[negativesBelow - 1] === threshold) negativesBelow--;
    visit(
      threshold,
      positives.weightFrom?.[positivesBelow] ?? high.length - positivesBelow,
      negatives.weightFrom?.[negativesBelow] ?? low.length - negativesBelow,
    );
  }
}
