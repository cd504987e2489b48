// From a population to the fitness that the search sees.
import type {
  BackendSettings,
  BackendUse,
  CheckedEvaluator,
  Evaluator,
  ScoringProblem,
} from '../../backends/backend.js';
import { openEvaluator } from '../../backends/open.js';
import type { Dataset } from '../../data/dataset.js';
import { exactDistance } from '../../models/tree/line.js';
import { metricsAmong, type Objective } from '../objectives.js';
import type { ScoringProgress } from '../options.js';
import { openRecovering } from './recovery.js';
import { regularised, type Setup } from './setup.js';

/** Slices take about this long, which makes the cost of starting each one small. */
const SLICE_MS = 250;
const SMALLEST_SLICE = 256;
const MOST_GROWTH = 8;

/** Gives every objective of one individual, then the next. It tells `used` of each backend that scores. */
export async function openScoring(
  setup: Setup,
  used: (use: BackendUse) => unknown,
  dataset: Dataset = setup.sample ?? setup.problem.dataset,
): Promise<Required<CheckedEvaluator>> {
  const { settings, population } = setup;
  const problem = { ...setup.problem, dataset };
  const evaluator = await openRecovering(
    (backend) => openObjectives(setup, problem, { ...settings, population, backend }),
    settings,
  );
  const judgeScaled = scaledJudge(setup, dataset);
  return {
    get backend() {
      return evaluator.use.backend;
    },
    get adapter() {
      return evaluator.use.adapter;
    },
    async evaluate(genomes) {
      const fitness = await evaluator.evaluate(genomes);
      used(evaluator.use);
      judgeScaled?.(genomes, fitness);
      return regularised(setup, genomes, fitness);
    },
    confirm: evaluator.confirm,
    dispose: () => evaluator.dispose(),
  };
}

/** Turns the distances of scaled formulas on `dataset`, in place, into those that they compete with. */
function scaledJudge(
  { objectives, problem, family, leastSquares }: Setup,
  dataset: Dataset,
): ((genomes: Float32Array, fitness: Float64Array) => void) | undefined {
  if (!leastSquares?.scales) return undefined;
  // Those that are exact but for rounding tie, so that the shortest of them can win.
  const floor = exactDistance(dataset);
  const handicapOf = leastSquares.handicapOn(problem.dataset);
  const column = objectives.indexOf(problem.metric.name);
  return (genomes, fitness) => {
    for (let at = 0, cell = column; at < genomes.length; at += family.genome.length) {
      fitness[cell] = Math.max(fitness[cell], floor) * handicapOf(genomes, at);
      cell += objectives.length;
    }
  };
}

/** One evaluator for each metric, all on the backend that the first gets. */
async function openObjectives(
  { objectives, family, leastSquares }: Setup,
  problem: ScoringProblem,
  settings: BackendSettings,
): Promise<CheckedEvaluator> {
  const leading = await openEvaluator(problem, settings);
  if (objectives.length === 1) return leading;
  const { backend, adapter } = leading;
  const evaluators = new Map<Objective, CheckedEvaluator>([[problem.metric.name, leading]]);
  const dispose = (): void => evaluators.forEach((evaluator) => evaluator.dispose());
  try {
    for (const metric of metricsAmong(objectives).slice(1))
      evaluators.set(
        metric.name,
        await openEvaluator({ ...problem, metric }, { ...settings, backend }),
      );
  } catch (error) {
    dispose();
    throw error;
  }
  const { length } = family.genome;
  const sized = leastSquares?.scales ? leastSquares : family;
  return {
    backend,
    adapter,
    dispose,
    async confirm(best) {
      for (const evaluator of evaluators.values()) await evaluator.confirm?.(best);
    },
    async evaluate(genomes) {
      const count = genomes.length / length;
      const fitness = new Float64Array(count * objectives.length);
      for (const [column, objective] of objectives.entries()) {
        const measured = await evaluators.get(objective)?.evaluate(genomes);
        for (let index = 0; index < count; index++) {
          fitness[index * objectives.length + column] =
            measured?.[index] ?? sized.size(genomes, index * length);
        }
      }
      return fitness;
    },
  };
}

/**
 * Scores a long batch in slices, and tells `onScoring` of each. A fitness depends on its genome
 * alone, so the slices change no result.
 */
export function watched(
  evaluator: Evaluator,
  { settings: { onScoring }, plan }: Setup,
  stage: ScoringProgress['stage'],
): Evaluator['evaluate'] {
  if (!onScoring) return (genomes) => evaluator.evaluate(genomes);
  const genes = plan.genome.length;
  const objectives = plan.directions.length;
  let slice = SMALLEST_SLICE;
  return async (genomes) => {
    const batch = genomes.length / genes;
    const fitness = new Float64Array(batch * objectives);
    await onScoring({ stage, scored: 0, batch });
    for (let from = 0; from < batch;) {
      const to = Math.min(from + slice, batch);
      const started = performance.now();
      const some = genomes.subarray(from * genes, to * genes);
      fitness.set(await evaluator.evaluate(some), from * objectives);
      const fitting = ((to - from) * SLICE_MS) / Math.max(performance.now() - started, 1);
      slice = Math.max(SMALLEST_SLICE, Math.round(Math.min(fitting, slice * MOST_GROWTH)));
      from = to;
      await onScoring({ stage, scored: to, batch });
    }
    return fitness;
  };
}
