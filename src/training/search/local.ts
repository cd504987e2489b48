import type { Evaluator } from '../../backends/backend.js';
import { createReferenceEvaluator } from '../../backends/reference/evaluator.js';
import type { Evolution } from '../../evolution/engine/engine.js';
import { polish } from '../../evolution/polish/polish.js';
import { type Evaluate, runGeneration } from '../../evolution/engine/run.js';
import { kindOf } from '../../models/kinds.js';
import { finalistsOf, refine } from './refine.js';
import { openScoring, watched } from './scoring.js';
import type { Finish, LiveSearch, SearchDriver } from './search.js';
import { regularised, type Setup } from './setup.js';
import { tuneAndPrune } from './tune.js';

export async function localDriver({ setup, evolution, used }: LiveSearch): Promise<SearchDriver> {
  const evaluator = await openScoring(setup, used);
  const evaluate = watched(evaluator, setup, 'generations');
  return {
    atRest: true,
    advance: () => runGeneration(evolution, evaluate),
    async finish() {
      const finish = await finishSearch(setup, evolution, evaluator, used);
      // A polish that was cut short is no result: a resumed run does it again.
      return setup.settings.signal?.aborted ? undefined : finish;
    },
    confirm: evaluator.confirm,
    dispose: () => evaluator.dispose(),
  };
}

/** What follows the last generation. It depends only on its arguments, so a worker can do it. */
export async function finishSearch(
  setup: Setup,
  evolution: Evolution<Float32Array>,
  evaluator: Evaluator,
  used: LiveSearch['used'],
): Promise<Finish> {
  const { settings, plan, population, problem, sample } = setup;
  const evaluate = watched(evaluator, setup, 'polish');
  const best = evolution.champion.held;
  const [direction, ...others] = plan.directions;
  const precisely = rankingInF64(setup);
  const budget = (settings.evaluations ?? Infinity) - evolution.evaluations;
  if (sample && others.length === 0) {
    const rounding: typeof precisely =
      precisely &&
      (async (genomes) => {
        const rounded = await evaluate(genomes);
        return Array.from(await precisely(genomes), (fitness, at) => fitness - rounded[at]);
      });
    return refine(setup, evolution, budget, rounding, used);
  }
  const scope = {
    direction,
    population,
    evaluations: budget,
    generations: evolution.generation,
    tolerance: setup.tolerance,
    precisely,
    // Large rounds score more individuals, which repays where each round waits, or the start is good.
    stepwise: problem.metric.ordinal && (evaluator.backend === 'gpu' || settings.auto === true),
  };
  let evaluations = 0;
  if (settings.polish && others.length === 0) {
    evaluations += await polish(best, evaluate, { ...settings, ...scope });
    const finalists = setup.leastSquares ? finalistsOf(evolution, best) : best;
    evaluations += await tuneAndPrune(finalists, setup, evaluate, budget - evaluations);
    best.overwrite(0, finalists, 0);
  }
  return { best: best.genesOf(0), cost: best.costs[0], evaluations };
}

/** A weight too small for f32 to see still breaks ties in the saved model, and so moves its AUC. */
function rankingInF64(setup: Setup): Evaluate<Float32Array> | undefined {
  const problem = { ...setup.problem, dataset: setup.sample ?? setup.problem.dataset };
  if (!kindOf(problem.model).weights || !problem.metric.ordinal) return undefined;
  return async (genomes) => {
    const fitness = await createReferenceEvaluator(problem).evaluate(genomes);
    return regularised(setup, genomes, fitness);
  };
}
