// How well probabilities fit two classes. A row counts by its weight.
import { toLabels } from '../data/classes.js';
import type { Targets } from '../data/dataset.js';

/** How well probabilities fit two classes. Lower is better for both. */
export interface ProbabilityMeasures {
  /** The mean of −ln of the probability that each row's own class was given. */
  logLoss: number;
  /** The mean squared difference between each row's probability and its class, as 0 or 1. */
  brier: number;
}

export function measureProbabilities(
  probabilities: Float64Array,
  { expected, weights }: Targets,
): ProbabilityMeasures {
  const labels = toLabels(expected, 'A probability');
  let [logLoss, brier, total] = [0, 0, 0];
  for (let row = 0; row < labels.length; row++) {
    const weight = weights ? weights[row] : 1;
    const own = labels[row] === 1 ? probabilities[row] : 1 - probabilities[row];
    // As in scikit-learn, one certain mistake does not make the mean infinite.
    logLoss -= weight * Math.log(Math.max(own, Number.EPSILON));
    brier += weight * (1 - own) ** 2;
    total += weight;
  }
  return { logLoss: logLoss / total, brier: brier / total };
}
