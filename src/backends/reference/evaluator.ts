import { measurer } from '../../metrics/metric.js';
import { familyOf } from '../../models/kinds.js';
import { scoreRows } from '../../models/scorer.js';
import { yieldNowAndThen } from '../../support/event-loop.js';
import type { Evaluator, Problem } from '../backend.js';

/** Scores each individual as a saved model would, in f64. The other backends are held to this one. */
export function createReferenceEvaluator({ dataset, model, metric }: Problem): Evaluator {
  const family = familyOf(model, dataset.inputs);
  const { length } = family.genome;
  const measure = measurer(metric, dataset);
  return {
    backend: 'reference',
    adapter: null,
    async evaluate(genomes) {
      const fitness = new Float64Array(genomes.length / length);
      const breathe = yieldNowAndThen();
      for (let index = 0; index < fitness.length; index++) {
        const parameters = family.decode(genomes.subarray(index * length, (index + 1) * length));
        fitness[index] = measure(scoreRows(family.scorer(parameters), dataset));
        await breathe();
      }
      return fitness;
    },
    dispose() {},
  };
}
