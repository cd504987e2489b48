import { measurer } from '../../metrics/metric.js';
import { familyOf } from '../../models/kinds.js';
import { scoreRows } from '../../models/scorer.js';
import { bestLine, momentsOf } from '../../models/tree/line.js';
import { yieldNowAndThen } from '../../support/event-loop.js';
import type { Evaluator, ScoringProblem } from '../backend.js';

/** Scores each individual as a saved model would, in f64. The other backends are held to this one. */
export function createReferenceEvaluator({
  dataset,
  model,
  metric,
  scaling,
}: ScoringProblem): Evaluator {
  const family = familyOf(model, dataset.inputs);
  const { length } = family.genome;
  const measure = measurer(metric, dataset);
  const freedomOf = scaling && family.leastSquares?.(scaling.rising)?.freedomOf;
  return {
    backend: 'reference',
    adapter: null,
    async evaluate(genomes) {
      const fitness = new Float64Array(genomes.length / length);
      const breathe = yieldNowAndThen();
      for (let index = 0; index < fitness.length; index++) {
        const parameters = family.decode(genomes.subarray(index * length, (index + 1) * length));
        const scores = scoreRows(family.scorer(parameters), dataset);
        const freedom = freedomOf?.(genomes, index * length);
        fitness[index] = freedom
          ? Math.sqrt(bestLine(momentsOf(scores, dataset), freedom).squares)
          : measure(scores);
        await breathe();
      }
      return fitness;
    },
    dispose() {},
  };
}
