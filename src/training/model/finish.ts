import type { Dataset, Targets } from '../../data/dataset.js';
import { sortScores } from '../../metrics/sorted-scores.js';
import {
  chooseThreshold,
  scarcityOfGoal,
  shortfallOf,
  type ThresholdGoal,
} from '../../metrics/threshold-goal.js';
import { measureThreshold, type Threshold, thresholdLabels } from '../../metrics/thresholds.js';
import { notify, notifyAll, type OnNotice } from '../../support/notices.js';
import { type Calibration, type Model, versionOf, withFields } from './model.js';
import { typicalTerms } from './typical.js';

/**
 * Gives a trained model its calibration, its threshold and its typical row. A model that version 1 of the file can
 * hold goes without that row, so that every release still opens it. `prepared` has the training rows'
 * values of the terms.
 */
export function finishModel(
  model: Model,
  scores: Float64Array,
  prepared: Dataset,
  calibration: Calibration | undefined,
  goal: ThresholdGoal | number | undefined,
  onNotice?: OnNotice,
): { model: Model; threshold?: Threshold } {
  if (goal === undefined && !calibration && (model.typical || versionOf(model) === 1))
    return { model };
  const threshold = goal === undefined ? undefined : fitThreshold(goal, scores, prepared, onNotice);
  const parts = {
    typical: model.typical ?? typicalTerms(model, prepared),
    calibration,
    threshold: threshold?.value,
  };
  return {
    model: withFields(model, parts),
    ...(threshold && { threshold }),
  };
}

/** The threshold for a model with these training scores. A goal out of reach must not lose the run. */
function fitThreshold(
  goal: ThresholdGoal | number,
  scores: Float64Array,
  targets: Targets,
  onNotice?: OnNotice,
): Threshold {
  const labels = thresholdLabels(targets);
  if (typeof goal === 'number') return measureThreshold(goal, scores, labels, targets.weights);
  const sorted = sortScores(scores, labels, targets.weights);
  const chosen = chooseThreshold(sorted, goal);
  const shortfall = shortfallOf(goal, chosen);
  if (shortfall)
    notify(onNotice, 'threshold', `${shortfall} The model has the threshold that gives it.`);
  notifyAll(onNotice, scarcityOfGoal(goal, chosen, sorted));
  return chosen;
}
