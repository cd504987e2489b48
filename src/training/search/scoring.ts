import type { BackendUse, Problem } from '../../backends/backend.js';
import { openObjectives } from './objectives.js';
import { openRecovering } from './recovery.js';
import { regularised, type Setup } from './setup.js';

/** Gives the objectives of genomes, on a backend that it holds until it is disposed. */
export interface Scoring {
  readonly evaluate: (genomes: Float32Array) => Promise<Float64Array>;
  /** Whether a GPU does the scoring at present. */
  readonly onGpu: () => boolean;
  readonly dispose: () => void;
}

/** Scores on the rows of `problem`, and tells `used` of each backend that does it. */
export async function openScoring(
  setup: Setup,
  problem: Problem,
  used: (use: BackendUse) => unknown,
): Promise<Scoring> {
  const { objectives, settings, population } = setup;
  const evaluator = await openRecovering(
    (backend) => openObjectives(problem, objectives, { ...settings, population, backend }),
    settings,
  );
  return {
    async evaluate(genomes) {
      const fitness = await evaluator.evaluate(genomes);
      used(evaluator.use);
      return regularised(setup, genomes, fitness);
    },
    onGpu: () => evaluator.use.backend === 'gpu',
    dispose: () => evaluator.dispose(),
  };
}
