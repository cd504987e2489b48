import { forEachThreshold, type SortedScores } from './sorted-scores.js';

/** What comes of flagging every row whose score is `value` or more. Rows count by their weights. */
export interface Threshold {
  /** The lowest score that is flagged. */
  value: number;
  /** Positive rows that are flagged. */
  truePositives: number;
  /** Negative rows that are flagged. */
  falsePositives: number;
  /** Negative rows that are not flagged. */
  trueNegatives: number;
  /** Positive rows that are not flagged. */
  falseNegatives: number;
  /** 1 when nothing is flagged. */
  precision: number;
  /** The share of positive rows that are flagged. */
  recall: number;
  /** The harmonic mean of precision and recall. */
  f1: number;
  /** The share of negative rows that are flagged. */
  falsePositiveRate: number;
}

/** With more positives than this, a curve keeps only points about 1/2,000 of an axis apart. */
const RESOLUTION = 2000;

/**
 * The thresholds that shape the curves, from one that flags nothing to one that flags every row.
 * Within a run of negatives only its end is kept, since both curves go straight there.
 */
export function cornersOf(sorted: SortedScores): Threshold[] {
  const step = sorted.positives.scores.length > RESOLUTION ? 1 / RESOLUTION : 0;
  const corners = [flagNothing(sorted)];
  forEachThreshold(sorted, (value, truePositives, falsePositives) => {
    const next = thresholdAt(sorted, value, truePositives, falsePositives);
    const from = corners.at(-2);
    if (from && (from.recall === next.recall || travel(from, next) <= step)) corners.pop();
    corners.push(next);
  });
  return corners;
}

function travel(from: Threshold, to: Threshold): number {
  return to.recall - from.recall + (to.falsePositiveRate - from.falsePositiveRate);
}

/** The threshold of best F1, or of best recall within a false-positive rate. Of equals, the highest. */
export function suggestThreshold(sorted: SortedScores, rate: number | undefined): Threshold {
  let best = flagNothing(sorted);
  forEachThreshold(sorted, (value, truePositives, falsePositives) => {
    const next = thresholdAt(sorted, value, truePositives, falsePositives);
    const better =
      rate === undefined
        ? next.f1 > best.f1
        : next.falsePositiveRate <= rate && next.recall > best.recall;
    if (better) best = next;
  });
  return best;
}

/** Just above the top score, and not Infinity, which JSON cannot hold. */
function flagNothing(sorted: SortedScores): Threshold {
  const [positives, negatives] = [sorted.positives.scores, sorted.negatives.scores];
  const top = Math.max(positives[positives.length - 1], negatives[negatives.length - 1]);
  return thresholdAt(sorted, top + Math.max(Math.abs(top), 1) * Number.EPSILON, 0, 0);
}

function thresholdAt(
  { positives, negatives }: SortedScores,
  value: number,
  truePositives: number,
  falsePositives: number,
): Threshold {
  const flagged = truePositives + falsePositives;
  return {
    value,
    truePositives,
    falsePositives,
    trueNegatives: negatives.weight - falsePositives,
    falseNegatives: positives.weight - truePositives,
    precision: flagged === 0 ? 1 : truePositives / flagged,
    recall: truePositives / positives.weight,
    f1: (2 * truePositives) / (flagged + positives.weight),
    falsePositiveRate: falsePositives / negatives.weight,
  };
}
