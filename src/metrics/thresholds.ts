import { toLabels } from '../data/classes.js';
import type { Targets } from '../data/dataset.js';
import { firstAtLeast, sum } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { option, phrase } from '../support/phrases.js';
import { forEachThreshold, type SortedScores } from './sorted-scores.js';

/** How the rows that were flagged compare with their classes. Rows count by their weights. */
export interface Decisions {
  /** Positive rows that are flagged. */
  truePositives: number;
  /** Negative rows that are flagged. */
  falsePositives: number;
  /** Negative rows that are not flagged. */
  trueNegatives: number;
  /** Positive rows that are not flagged. */
  falseNegatives: number;
  /** The share of flagged rows that are positive. NaN when no row is flagged. */
  precision: number;
  /** The share of positive rows that are flagged. */
  recall: number;
  /** The harmonic mean of precision and recall. */
  f1: number;
  /** The share of negative rows that are flagged. */
  falsePositiveRate: number;
}

/** What comes of flagging every row whose score is `value` or more. */
export interface Threshold extends Decisions {
  /** A score of this much or more is flagged. */
  value: number;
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

/** Just above the top score, and not Infinity, which JSON cannot hold. */
export function flagNothing(sorted: SortedScores): Threshold {
  const [positives, negatives] = [sorted.positives.scores, sorted.negatives.scores];
  const top = Math.max(positives[positives.length - 1], negatives[negatives.length - 1]);
  return thresholdAt(sorted, top + Math.max(Math.abs(top), 1) * Number.EPSILON, 0, 0);
}

export function thresholdAt(
  { positives, negatives }: SortedScores,
  value: number,
  truePositives: number,
  falsePositives: number,
): Threshold {
  return thresholdOf(value, truePositives, falsePositives, positives.weight, negatives.weight);
}

/** What any threshold does, without a pass over the rows. */
export function thresholdOn(sorted: SortedScores, value: number): Threshold {
  const [hits, alarms] = [sorted.positives, sorted.negatives].map(({ scores, weightFrom }) => {
    const first = firstAtLeast(scores, value);
    return weightFrom?.[first] ?? scores.length - first;
  });
  return thresholdAt(sorted, value, hits, alarms);
}

/** The class of each row, or an error that says why these targets can have no threshold. */
export function thresholdLabels({ expected, queries }: Targets): Uint8Array {
  if (queries) {
    throw new InputError(
      phrase`A threshold cannot be used with ${option('queries')}: scores only compare within one query.`,
    );
  }
  return toLabels(expected, 'A threshold');
}

/** What a given threshold does. `labels` may hold one class only: a rate of the other is then NaN. */
export function measureThreshold(
  value: number,
  scores: Float64Array,
  labels: ArrayLike<number>,
  weights?: Float64Array,
): Threshold {
  const [flagged, all] = [new Float64Array(2), new Float64Array(2)];
  for (let row = 0; row < scores.length; row++) {
    const weight = weights?.[row] ?? 1;
    all[labels[row]] += weight;
    if (scores[row] >= value) flagged[labels[row]] += weight;
  }
  return thresholdOf(value, flagged[1], flagged[0], all[1], all[0]);
}

/** Adds up the rows, and not the rates, which a fold with few positives would make coarse. */
export function poolDecisions(parts: readonly Decisions[]): Decisions {
  const total = (key: keyof Decisions): number => sum(parts.map((part) => part[key]));
  const [hits, alarms] = [total('truePositives'), total('falsePositives')];
  const [positives, negatives] = [hits + total('falseNegatives'), alarms + total('trueNegatives')];
  const { value: _value, ...decisions } = thresholdOf(NaN, hits, alarms, positives, negatives);
  return decisions;
}

function thresholdOf(
  value: number,
  truePositives: number,
  falsePositives: number,
  positives: number,
  negatives: number,
): Threshold {
  const flagged = truePositives + falsePositives;
  return {
    value,
    truePositives,
    falsePositives,
    trueNegatives: negatives - falsePositives,
    falseNegatives: positives - truePositives,
    precision: truePositives / flagged,
    recall: truePositives / positives,
    f1: (2 * truePositives) / (flagged + positives),
    falsePositiveRate: falsePositives / negatives,
  };
}
