import type { BackendUse, ScoringProblem } from '../../backends/backend.js';
import { exactDistance } from '../../models/tree/line.js';
import { openObjectives } from './objectives.js';
import { openRecovering } from './recovery.js';
import { regularised, type Setup } from './setup.js';

/** Gives the objectives of genomes, on a backend that it holds until it is disposed. */
export interface ObjectiveScorer {
  readonly evaluate: (genomes: Float32Array) => Promise<Float64Array>;
  /** Whether a GPU does the scoring at present. */
  readonly onGpu: () => boolean;
  readonly dispose: () => void;
}

/** Scores on the rows of `problem`, and tells `used` of each backend that does it. */
export async function openScoring(
  setup: Setup,
  problem: ScoringProblem,
  used: (use: BackendUse) => unknown,
): Promise<ObjectiveScorer> {
  const { objectives, settings, population } = setup;
  const evaluator = await openRecovering(
    (backend) => openObjectives(problem, objectives, { ...settings, population, backend }),
    settings,
  );
  // Scaled formulas that are exact but for rounding tie, so that the shortest of them can win.
  const floor = problem.scaling && exactDistance(problem.dataset);
  return {
    async evaluate(genomes) {
      const fitness = await evaluator.evaluate(genomes);
      used(evaluator.use);
      for (let at = 0; floor && at < fitness.length; at += objectives.length)
        fitness[at] = Math.max(fitness[at], floor);
      return regularised(setup, genomes, fitness);
    },
    onGpu: () => evaluator.use.backend === 'gpu',
    dispose: () => evaluator.dispose(),
  };
}
