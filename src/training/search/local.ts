import type { Problem } from '../../backends/backend.js';
import { createReferenceEvaluator } from '../../backends/reference/evaluator.js';
import type { Evolution } from '../../evolution/engine/engine.js';
import { polish } from '../../evolution/polish/polish.js';
import { type Evaluate, runGeneration } from '../../evolution/engine/run.js';
import { kindOf } from '../../models/kinds.js';
import { openObjectives } from './objectives.js';
import { GAIN_TOLERANCE } from './plan.js';
import { type RecoveringEvaluator, openRecovering } from './recovery.js';
import type { Finish, LiveSearch, SearchDriver } from './driver.js';
import type { Setup } from './setup.js';
import { simplify } from './simplify.js';

export async function localDriver({ setup, evolution, used }: LiveSearch): Promise<SearchDriver> {
  const evaluator = await openScoring(setup);
  const evaluate = async (genomes: Float32Array): Promise<Float64Array> => {
    const fitness = await evaluator.evaluate(genomes);
    used(evaluator.use);
    return fitness;
  };
  return {
    atRest: true,
    advance: () => runGeneration(evolution, evaluate),
    async finish() {
      const finish = await finishSearch(setup, evolution, evaluate);
      // A polish that was cut short is no result: a resumed run does it again.
      return setup.settings.signal?.aborted ? undefined : finish;
    },
    dispose: () => evaluator.dispose(),
  };
}

export function openScoring(setup: Setup): Promise<RecoveringEvaluator> {
  const { prepared, objectives, settings, population } = setup;
  return openRecovering(
    (backend) => openObjectives(prepared, objectives, { ...settings, population, backend }),
    settings,
  );
}

/** What follows the last generation. It depends only on its arguments, so a worker can do it. */
export async function finishSearch(
  { settings, plan, population, family, prepared }: Setup,
  evolution: Evolution<Float32Array>,
  evaluate: Evaluate<Float32Array>,
): Promise<Finish> {
  const best = evolution.champion.held;
  const [direction, ...others] = plan.directions;
  const scope = {
    direction,
    population,
    generations: evolution.generation,
    tolerance: GAIN_TOLERANCE,
    precisely: rankingInF64(prepared),
  };
  const evaluations =
    settings.polish && others.length === 0
      ? (await polish(best, evaluate, { ...settings, ...scope })) +
        (await simplify(best, family, evaluate, direction))
      : 0;
  return { best: best.genesOf(0), cost: best.costs[0], evaluations };
}

/** A weight too small for f32 to see still breaks ties in the saved model, and so moves its AUC. */
function rankingInF64(problem: Problem): Evaluate<Float32Array> | undefined {
  if (!kindOf(problem.model).weights || problem.metric.needs === 'numbers') return undefined;
  return (genomes) => createReferenceEvaluator(problem).evaluate(genomes);
}
