// A model and its baselines, on the same rows.
import type { Dataset, Targets } from '../../data/dataset.js';
import { distance } from '../../metrics/distance.js';
import { measureAll, type Measures } from '../../metrics/metric.js';
import type { Baseline } from '../../metrics/needs.js';
import { measureProbabilities, type ProbabilityMeasures } from '../../metrics/probability.js';
import { type Model, probabilitiesOf } from '../model/model.js';
import {
  type BaselineScores,
  baselinesOf,
  type Criteria,
  scoreBaselines,
  type Scored,
} from './baselines.js';

export type Contender = 'model' | Baseline;

export function contendersFor({ metric }: Criteria): Contender[] {
  return ['model', ...baselinesOf(metric)];
}

export function forEachContender<T>(
  criteria: Criteria,
  make: (contender: Contender) => T,
): Record<Contender, T> {
  return Object.fromEntries(contendersFor(criteria).map((it) => [it, make(it)])) as Record<
    Contender,
    T
  >;
}

export type Figures = Measures & Partial<ProbabilityMeasures>;

/** Scores `rows` by the model, and by baselines that are fitted on `training`. Both have raw inputs. */
export async function scoreWithBaselines(
  model: Model,
  training: Dataset,
  rows: Dataset,
  criteria: Criteria,
): Promise<BaselineScores & { model: Scored }> {
  const scores = await model.predictAsync(rows.values, rows);
  const probabilities =
    criteria.classes && model.calibration ? probabilitiesOf(model, scores) : undefined;
  return {
    model: { scores, probabilities },
    ...scoreBaselines(model, training, rows, criteria),
  };
}

export function measureScored(
  { scores, estimates = scores, probabilities }: Scored,
  targets: Targets,
  { metric, classes }: Criteria,
): Figures {
  return {
    ...((classes || metric.ordinal) && measureAll(scores, targets, [metric])),
    distance: distance(estimates, targets.expected, targets.weights),
    ...(probabilities && measureProbabilities(probabilities, targets)),
  };
}
