// From a model's scores to probabilities, by Platt scaling (Probabilistic outputs for support vector
// machines, 1999).
import { hasTwoClasses } from '../../data/classes.js';
import { thinnedRows } from '../../data/thin.js';
import { deviationOf, meanOf } from '../../data/preparation/statistics.js';
import { logLoss } from '../../metrics/loss.js';
import { pick, sum } from '../../support/arrays.js';
import { dot, logistic, logisticLoss } from '../../support/linear.js';
import { randomStream } from '../../support/random.js';
import type { FittedTerms } from '../inputs.js';
import { minimise } from '../linear-model.js';
import type { Calibration } from '../model/model.js';

/** The share of each target that comes from the learner's own probability. */
const CURVES_SHARE = 0.5;
const MOST_ROWS = 100_000;
/** In log-odds for a standard deviation of the scores. Above 0, it keeps their order. */
const LEAST_SLOPE = 1e-3;

/** Nothing for a numeric target, or with queries. `scores` are those of the rows that the learner gave. */
export function calibrate(
  scores: Float64Array,
  { dataset, weights: { p }, logOdds }: FittedTerms,
): Calibration | undefined {
  const { inputs, values, expected } = dataset;
  if (dataset.queries || !hasTwoClasses(expected)) return undefined;
  const { chosen, weights } = thinnedRows(dataset, MOST_ROWS, randomStream(0, 'calibration'));
  const { labels, counts, intercept } = logLoss({ expected: pick(expected, chosen), weights });
  const positives = dot(counts, labels);
  // Training rows flatter a model. So Platt moves each label by one row's worth toward the other, and
  // the curves' own probabilities, which their penalty has tempered, have a say.
  const smoothed = [1 / (sum(counts) - positives + 2), (positives + 1) / (positives + 2)];
  const targets = chosen.map((row, at) => {
    if (!logOdds) return smoothed[labels[at]];
    const chance = logistic(logOdds.intercept + logOdds.slope * dot(p, values, row * inputs));
    return (1 - CURVES_SHARE) * smoothed[labels[at]] + CURVES_SHARE * chance;
  });
  const sampled = pick(scores, chosen);
  const centre = meanOf(sampled, counts);
  const spread = deviationOf(sampled, counts) || 1;
  const features = new Float64Array(2 * chosen.length).fill(1);
  sampled.forEach((score, at) => (features[2 * at] = (score - centre) / spread));
  const [slope, level] = minimise({
    features: { rows: chosen.length, inputs: 2, values: features },
    ridge: 1e-6,
    start: Float64Array.of(0, intercept),
    loss: logisticLoss(targets, counts),
  });
  const line = slope > LEAST_SLOPE ? [slope, level] : [LEAST_SLOPE, intercept];
  return { slope: line[0] / spread, intercept: line[1] - (line[0] * centre) / spread };
}
