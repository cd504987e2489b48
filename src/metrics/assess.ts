import * as v from 'valibot';
import { hasTwoClasses } from '../data/classes.js';
import { toDataset, withoutWeightless } from '../data/dataset.js';
import { rankedRows } from '../data/queries.js';
import { InputError } from '../support/errors.js';
import { notifyAll, type OnNotice } from '../support/notices.js';
import { callback, check, numberBetween } from '../support/schema.js';
import {
  checkTargets,
  measureAll,
  type Measures,
  type Metric,
  metricNamed,
  metricSchema,
} from './metric.js';
import { scarcityOfRows } from './scarcity.js';
import { type SortedScores, sortScores } from './sorted-scores.js';
import {
  bestThreshold,
  chooseThreshold,
  scarcityOfGoal,
  shortfallOf,
  type ThresholdGoal,
  thresholdSchema,
} from './threshold-goal.js';
import { cornersOf, measureThreshold, type Threshold, thresholdLabels } from './thresholds.js';

/** Options of {@link assess}. */
export interface AssessOptions {
  /** Suggest the threshold of best recall within this rate. Default: the threshold of best F1. */
  falsePositiveRate?: number;
  /** A goal to choose the threshold for, which then has the fewest digits, or a threshold to measure. */
  threshold?: ThresholdGoal | number;
  /** Metrics to measure beside the usual ones, such as `recall@0.01`. */
  metrics?: readonly Metric[];
  /** Told when the rows are too few for the rate of a goal or a metric. */
  onNotice?: OnNotice;
  /** One for each row. A weight of 3 is the row three times, and 0 leaves it out. */
  weights?: ArrayLike<number>;
  /** The query of each row, for `ndcg@K` and `mrr@K`. A score of NaN is then a document that was not retrieved. */
  queries?: ArrayLike<number | string>;
}

/** How well scores fit their targets. The threshold and the curves need two classes. */
export interface Assessment extends Measures {
  /** How many rows were measured. */
  rows: number;
  /** With `queries`: how many were measured. */
  queryCount?: number;
  /** For two classes: the suggested threshold, and what comes of it. */
  threshold?: Threshold;
  /** The ROC curve, from flagging nothing to flagging every row. */
  roc?: { threshold: number; falsePositiveRate: number; truePositiveRate: number }[];
  /** The precision-recall curve, at the same thresholds but for the one that flags nothing. */
  precisionRecall?: { threshold: number; recall: number; precision: number }[];
}

export const assessEntries = {
  falsePositiveRate: v.optional(numberBetween(0, 1)),
  threshold: v.optional(thresholdSchema),
  metrics: v.optional(v.array(metricSchema)),
};

const schema = v.strictObject({
  ...assessEntries,
  weights: v.optional(v.any()),
  queries: v.optional(v.any()),
  onNotice: v.optional(callback<OnNotice>()),
});

/** Measures scores against their targets, in f64: the metrics, the curves and a threshold. */
export function assess(
  scores: ArrayLike<number>,
  expected: ArrayLike<number>,
  options: AssessOptions = {},
): Assessment {
  const { weights, queries, metrics = [], ...settings } = check(schema, options);
  const { falsePositiveRate, threshold } = settings;
  if (falsePositiveRate !== undefined && threshold !== undefined) {
    throw new InputError('Give only one of the options "falsePositiveRate" and "threshold".');
  }
  if (scores.length !== expected.length) {
    throw new InputError(`There are ${scores.length} scores for ${expected.length} targets.`);
  }
  const given = toDataset(Float64Array.from(scores), expected, { weights, queries });
  const { dataset, notices } = rankedRows(withoutWeightless(given));
  const { rows, values, expected: targets } = dataset;
  const asked = metrics.map(metricNamed);
  for (const metric of asked) checkTargets(metric, dataset);
  const measures = { ...measureAll(values, dataset, asked), rows };
  notifyAll(settings.onNotice, [...notices, ...scarcityOfRows(asked, targets)]);
  const goal = threshold ?? (falsePositiveRate === undefined ? 'f1' : { falsePositiveRate });
  if (goal === 'f1' && queries) return { ...measures, queryCount: new Set(dataset.queries).size };
  if (goal === 'f1' && !hasTwoClasses(targets)) return measures;
  const labels = thresholdLabels(dataset);
  const sorted = sortScores(values, labels, dataset.weights);
  const corners = cornersOf(sorted);
  return {
    ...measures,
    threshold:
      typeof goal === 'number'
        ? measureThreshold(goal, values, labels, dataset.weights)
        : threshold === undefined
          ? bestThreshold(sorted, goal)
          : reachGoal(sorted, goal, settings.onNotice),
    roc: corners.map((corner) => ({
      threshold: corner.value,
      falsePositiveRate: corner.falsePositiveRate,
      truePositiveRate: corner.recall,
    })),
    precisionRecall: corners
      .slice(1)
      .map(({ value, recall, precision }) => ({ threshold: value, recall, precision })),
  };
}

function reachGoal(
  sorted: SortedScores,
  goal: ThresholdGoal,
  onNotice: AssessOptions['onNotice'],
): Threshold {
  const chosen = chooseThreshold(sorted, goal);
  const shortfall = shortfallOf(goal, chosen);
  if (shortfall) throw new InputError(shortfall);
  notifyAll(onNotice, scarcityOfGoal(goal, chosen, sorted));
  return chosen;
}
