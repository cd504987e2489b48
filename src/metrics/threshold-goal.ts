// Choosing a threshold for what the user wants of it.
import * as v from 'valibot';
import { firstAtLeast } from '../support/arrays.js';
import { shortestBetween } from '../support/decimals.js';
import { notice, type Notice } from '../support/notices.js';
import { numberBetween, satisfying } from '../support/schema.js';
import { scarcityFor } from './scarcity.js';
import { forEachThreshold, type SortedScores } from './sorted-scores.js';
import { flagNothing, type Threshold, thresholdAt } from './thresholds.js';

/**
 * What a threshold is chosen for: the most recall within a false-positive rate or at a precision,
 * the fewest false alarms at a recall, the least cost of all errors, or the best F1.
 */
export type ThresholdGoal =
  | { falsePositiveRate: number }
  | { recall: number }
  | { precision: number }
  | { costs: { falsePositive: number; falseNegative: number } }
  | 'f1';

const cost = satisfying<number>(
  'a number above 0',
  (value) => Number.isFinite(value) && Number(value) > 0,
);
const share = v.optional(numberBetween(0, 1));

const goalSchema = v.pipe(
  v.strictObject({
    falsePositiveRate: share,
    recall: share,
    precision: share,
    costs: v.optional(v.strictObject({ falsePositive: cost, falseNegative: cost })),
  }),
  v.transform((goal) => Object.entries(goal).filter(([, value]) => value !== undefined)),
  v.length(1, 'must hold just one of falsePositiveRate, recall, precision and costs'),
  v.transform((entries) => Object.fromEntries(entries)),
);

/** A goal, or the threshold itself. */
export const thresholdSchema = v.lazy((input) =>
  Object(input) === input
    ? goalSchema
    : satisfying(
        'a finite number, "f1" or a goal such as { recall: 0.9 }',
        (value) => value === 'f1' || Number.isFinite(value),
      ),
) as v.GenericSchema<ThresholdGoal | number>;

/** Sums of weights are rounded, which must not put a rate on the wrong side of its limit. */
const SLACK = 1e-12;

/** A goal as two merits, of which the second only settles ties. */
function meritsFor(goal: ThresholdGoal): (at: Threshold) => [number, number] {
  if (goal === 'f1') return ({ f1 }) => [f1, 0];
  if ('falsePositiveRate' in goal) {
    const most = goal.falsePositiveRate * (1 + SLACK);
    return ({ falsePositiveRate, recall }) => [falsePositiveRate <= most ? recall : -1, 0];
  }
  if ('recall' in goal) {
    const least = goal.recall * (1 - SLACK);
    return ({ falsePositiveRate, recall }) => [recall >= least ? -falsePositiveRate : -2, recall];
  }
  if ('precision' in goal) {
    const least = goal.precision * (1 - SLACK);
    return ({ precision, recall }) => [recall > 0 ? Math.min(precision, least) : -1, recall];
  }
  const { falsePositive, falseNegative } = goal.costs;
  return (at) => [-(falsePositive * at.falsePositives + falseNegative * at.falseNegatives), 0];
}

/**
 * The best threshold for the goal, and of equals the highest. Its value is the lowest score that it
 * flags. Where none reaches a precision, it is the one that comes nearest.
 */
export function bestThreshold(sorted: SortedScores, goal: ThresholdGoal): Threshold {
  const meritsOf = meritsFor(goal);
  let best = flagNothing(sorted);
  let most = meritsOf(best);
  forEachThreshold(sorted, (value, truePositives, falsePositives) => {
    const next = thresholdAt(sorted, value, truePositives, falsePositives);
    const merits = meritsOf(next);
    if (merits[0] > most[0] || (merits[0] === most[0] && merits[1] > most[1])) {
      [best, most] = [next, merits];
    }
  });
  return best;
}

/** {@link bestThreshold}, with the value of fewest digits that flags the same rows. */
export function chooseThreshold(sorted: SortedScores, goal: ThresholdGoal): Threshold {
  return withFewestDigits(sorted, bestThreshold(sorted, goal));
}

export function withFewestDigits(sorted: SortedScores, best: Threshold): Threshold {
  const below = Math.max(
    ...[sorted.positives, sorted.negatives].map(
      ({ scores }) => scores[firstAtLeast(scores, best.value) - 1] ?? -Infinity,
    ),
  );
  // Past the highest or the lowest score, any number would do, so it stays near.
  const room = Math.abs(best.value) || 1;
  const low = below === -Infinity ? best.value - room : below;
  const flagsNone = best.truePositives + best.falsePositives === 0;
  const high = flagsNone ? below + (Math.abs(below) || 1) : best.value;
  return { ...best, value: shortestBetween(low, high) };
}

/** Why the chosen threshold does not do what was asked, if the goal was out of reach. */
export function shortfallOf(goal: ThresholdGoal, chosen: Threshold): string | undefined {
  if (goal === 'f1' || !('precision' in goal)) return undefined;
  if (chosen.precision >= goal.precision * (1 - SLACK)) return undefined;
  const best = Math.floor(chosen.precision * 1e4) / 1e4;
  return `No threshold reaches a precision of ${goal.precision} on these rows: the best is ${best}.`;
}

/** What the user should know before relying on the chosen threshold. */
export function scarcityOfGoal(
  goal: ThresholdGoal,
  chosen: Threshold,
  { positives, negatives }: SortedScores,
): Notice[] {
  const notices =
    chosen.recall === 0
      ? [notice('threshold', 'The best threshold for this goal flags no row.')]
      : [];
  if (goal === 'f1') return notices;
  if ('falsePositiveRate' in goal) {
    const rate = goal.falsePositiveRate;
    const sample = { rows: negatives.scores.length, noun: 'negative row', rate } as const;
    notices.push(...scarcityFor(`a threshold at a false-positive rate of ${rate}`, sample));
  } else if ('recall' in goal) {
    const rate = 1 - goal.recall;
    const sample = { rows: positives.scores.length, noun: 'positive row', rate } as const;
    notices.push(...scarcityFor(`a threshold at a recall of ${goal.recall}`, sample));
  }
  return notices;
}
