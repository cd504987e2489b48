// From a model's scores to probabilities, by Platt's logistic line.
import { hasTwoClasses } from '../../data/classes.js';
import { thinRows } from '../../data/thin.js';
import { meanOf } from '../../data/preparation/statistics.js';
import { sum } from '../../support/arrays.js';
import { dot, logistic, logisticLoss } from '../../support/linear.js';
import { randomStream } from '../../support/random.js';
import type { FittedInputs } from '../inputs.js';
import type { Calibration } from '../model/model.js';
import { minimise } from '../validation/newton.js';
import { lossFor } from './loss.js';

const CURVES_SAY = 0.5;
const MOST_ROWS = 100_000;
/** In log-odds for a standard deviation of the scores. Above 0, it keeps their order. */
const LEAST_SLOPE = 1e-3;

/** Nothing for a numeric target. `scores` are those of the rows that `fitted` holds. */
export function calibrate(
  scores: Float64Array,
  { dataset, average, odds }: FittedInputs,
): Calibration | undefined {
  const { rows, inputs, values, expected, weights } = dataset;
  if (!hasTwoClasses(expected)) return undefined;
  const numbered = { rows, inputs: 1, values: scores.map((_, row) => row), expected, weights };
  const sample = thinRows(numbered, MOST_ROWS, randomStream(0, 'calibration'));
  const { labels, counts, intercept } = lossFor(sample, true);
  const positives = dot(counts, labels);
  // Training rows flatter a model. So Platt moves each label by one row's worth toward the other, and
  // the curves' own probabilities, which their penalty has tempered, have a say.
  const doubted = [1 / (sum(counts) - positives + 2), (positives + 1) / (positives + 2)];
  const targets = sample.values.map((row, at) => {
    if (!odds) return doubted[labels[at]];
    const chance = logistic(odds.intercept + odds.slope * dot(average.p, values, row * inputs));
    return (1 - CURVES_SAY) * doubted[labels[at]] + CURVES_SAY * chance;
  });
  const chosen = sample.values.map((row) => scores[row]);
  const centre = meanOf(chosen, counts);
  const spread =
    Math.sqrt(
      meanOf(
        chosen.map((score) => (score - centre) ** 2),
        counts,
      ),
    ) || 1;
  const features = new Float64Array(2 * sample.rows).fill(1);
  chosen.forEach((score, at) => (features[2 * at] = (score - centre) / spread));
  const [slope, level] = minimise({
    features: { rows: sample.rows, inputs: 2, values: features },
    ridge: 1e-6,
    start: Float64Array.of(0, intercept),
    loss: logisticLoss(targets, counts),
  });
  const line = slope > LEAST_SLOPE ? [slope, level] : [LEAST_SLOPE, intercept];
  return { slope: line[0] / spread, intercept: line[1] - (line[0] * centre) / spread };
}
