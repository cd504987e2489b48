// The metrics of two classes, in f64. A row counts by its weight.
import { forEachThreshold, type SortedScores } from './sorted-scores.js';

/** Sums of fractional weights round, which must not push a rate that is met exactly over its limit. */
export const RATE_SLACK = 1 + 1e-12;

/** The share of (positive, negative) pairs in the right order, a tie counting ½. */
export function auc(sorted: SortedScores): number {
  let pairs = 0;
  let positivesAbove = 0;
  let negativesAbove = 0;
  forEachThreshold(sorted, (_, truePositives, falsePositives) => {
    pairs += ((falsePositives - negativesAbove) * (positivesAbove + truePositives)) / 2;
    positivesAbove = truePositives;
    negativesAbove = falsePositives;
  });
  return pairs / (sorted.positives.weight * sorted.negatives.weight);
}

/** The mean precision at each positive, with tied scores forming one threshold. */
export function averagePrecision(sorted: SortedScores): number {
  let total = 0;
  let positivesAbove = 0;
  forEachThreshold(sorted, (_, truePositives, falsePositives) => {
    total += ((truePositives - positivesAbove) * truePositives) / (truePositives + falsePositives);
    positivesAbove = truePositives;
  });
  return total / sorted.positives.weight;
}

/** The largest share of positives that a threshold flags, if it may flag the share `rate` of negatives. */
export function recallAt(sorted: SortedScores, rate: number): number {
  const allowed = rate * sorted.negatives.weight * RATE_SLACK;
  let found = 0;
  forEachThreshold(sorted, (_, truePositives, falsePositives) => {
    if (falsePositives <= allowed) found = truePositives;
  });
  return found / sorted.positives.weight;
}

/** The area under the ROC curve up to the false-positive rate `rate`, stretched so that chance is ½. */
export function partialAuc(sorted: SortedScores, rate: number): number {
  let area = 0;
  forEachSegment(sorted, (fromRate, fromRecall, toRate, toRecall) => {
    const width = Math.min(toRate, rate) - fromRate;
    if (width <= 0) return;
    area += width * (fromRecall + ((toRecall - fromRecall) * width) / (toRate - fromRate) / 2);
  });
  return standardiseArea(area, rate);
}

/** Stretches an area under the ROC curve up to `rate`, so that chance is ½ and the best is 1. */
export function standardiseArea(area: number, rate: number): number {
  const chance = rate ** 2 / 2;
  return (1 + (area - chance) / (rate - chance)) / 2;
}

/** The false-positive rate at which the ROC curve meets the share of positives that are missed. */
export function equalErrorRate(sorted: SortedScores): number {
  let met = 0;
  forEachSegment(sorted, (fromRate, fromRecall, toRate, toRecall) => {
    const [before, after] = [1 - fromRecall - fromRate, 1 - toRecall - toRate];
    if (before > 0 && after <= 0)
      met = fromRate + ((toRate - fromRate) * before) / (before - after);
  });
  return met;
}

/** Visits the straight lines of the ROC curve, from (0, 0) to (1, 1). */
function forEachSegment(
  sorted: SortedScores,
  visit: (fromRate: number, fromRecall: number, toRate: number, toRecall: number) => void,
): void {
  let rate = 0;
  let recall = 0;
  forEachThreshold(sorted, (_, truePositives, falsePositives) => {
    const toRate = falsePositives / sorted.negatives.weight;
    const toRecall = truePositives / sorted.positives.weight;
    visit(rate, recall, toRate, toRecall);
    rate = toRate;
    recall = toRecall;
  });
}
