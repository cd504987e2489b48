import * as v from 'valibot';
import { hasTwoClasses, toLabels } from '../data/classes.js';
import { toDataset, withoutWeightless } from '../data/dataset.js';
import { InputError } from '../support/errors.js';
import { check, numberBetween } from '../support/schema.js';
import { measureAll, type Measures } from './metric.js';
import { sortScores } from './sorted-scores.js';
import { cornersOf, suggestThreshold, type Threshold } from './thresholds.js';

/** Options of {@link assess}. */
export interface AssessOptions {
  /** Suggest the threshold of best recall within this rate. Default: the threshold of best F1. */
  falsePositiveRate?: number;
  /** One for each row. A weight of 3 is the row three times, and 0 leaves it out. */
  weights?: ArrayLike<number>;
}

/** How well scores fit their targets. The threshold and the curves need two classes. */
export interface Assessment extends Measures {
  /** How many rows were measured. */
  rows: number;
  /** For two classes: the suggested threshold, and what comes of it. */
  threshold?: Threshold;
  /** The ROC curve, from flagging nothing to flagging every row. */
  roc?: { threshold: number; falsePositiveRate: number; truePositiveRate: number }[];
  /** The precision-recall curve, at the same thresholds but for the one that flags nothing. */
  precisionRecall?: { threshold: number; recall: number; precision: number }[];
}

export const assessEntries = { falsePositiveRate: v.optional(numberBetween(0, 1)) };

const schema = v.strictObject({ ...assessEntries, weights: v.optional(v.any()) });

/** Measures scores against their targets, in f64: the metrics, the curves and a threshold. */
export function assess(
  scores: ArrayLike<number>,
  expected: ArrayLike<number>,
  options: AssessOptions = {},
): Assessment {
  const { falsePositiveRate, weights } = check(schema, options);
  if (scores.length !== expected.length) {
    throw new InputError(`There are ${scores.length} scores for ${expected.length} targets.`);
  }
  const dataset = withoutWeightless(toDataset(Float64Array.from(scores), expected, { weights }));
  const { rows, values, expected: targets } = dataset;
  const measures = { ...measureAll(values, dataset), rows };
  if (falsePositiveRate === undefined && !hasTwoClasses(targets)) return measures;
  const sorted = sortScores(values, toLabels(targets, 'A threshold'), dataset.weights);
  const corners = cornersOf(sorted);
  return {
    ...measures,
    threshold: suggestThreshold(sorted, falsePositiveRate),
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
