import type { Adapter, Backend, BackendUse } from '../../backends/backend.js';
import { Population, type PopulationState } from '../../evolution/engine/population.js';
import type { StopReason } from '../../evolution/engine/run.js';
import { refusal } from '../../support/errors.js';
import type { SavedPopulation } from '../../evolution/files/saved.js';
import { measurer, type Metric } from '../../metrics/metric.js';
import type { Threshold } from '../../metrics/thresholds.js';
import { kindOf, type ModelKind } from '../../models/kinds.js';
import { scoreRows } from '../../models/scorer.js';
import type { Seed } from '../../support/random.js';
import { type FrontModel, rescoreFront } from './front.js';
import { finishModel } from '../model/finish.js';
import { calibrate } from '../learner/calibration.js';
import { type Calibration, createModel, type Model } from '../model/model.js';
import type { Setup } from './setup.js';

/** What {@link train} found, and how. */
export interface TrainResult<Kind extends ModelKind = ModelKind> {
  /** The best that was found. */
  model: Model<Kind>;
  /** The model's metric on the training rows, re-scored in f64. */
  fitness: number;
  /** With the option `threshold`: what the model's threshold does on the training rows. */
  threshold?: Threshold;
  /** What `fitness` measures. */
  metric: Metric;
  /** The backend that did the scoring. */
  backend: Backend;
  /** The adapter of the gpu backend, or null on the others. */
  adapter: Adapter | null;
  /** All that took part, if there were several. `backend` and `adapter` are the last of them. */
  backends?: BackendUse[];
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
  /** Generations completed, the starting population included. */
  generations: number;
  /** Individuals scored. */
  evaluations: number;
  /** After a resume, the time up to the checkpoint is included. */
  seconds: number;
  /** Why the run ended. */
  stopped: StopReason;
  /** With several objectives: the trade-offs that were found. The first is `model`. */
  front?: FrontModel<Kind>[];
  /** With `keepPopulation`: the last generation. */
  population?: SavedPopulation;
}

/** A finished search as plain data, which a checkpoint can hold and a worker can send. */
export interface Outcome extends Pick<
  TrainResult,
  'generations' | 'evaluations' | 'seconds' | 'stopped' | 'population'
> {
  best: Float32Array;
  front?: PopulationState<Float32Array>;
  backends: BackendUse[];
}

export async function resultOf(setup: Setup, outcome: Outcome): Promise<TrainResult> {
  const { problem, settings } = setup;
  const { metric, dataset } = problem;
  const { generations, evaluations, seconds, stopped, population } = outcome;
  const front = outcome.front && (await frontOf(setup, outcome.front));
  if (setup.constraint && !setup.constraint.holds(outcome.best, 0)) {
    throw refusal(
      'increasing',
      'was kept by no model that the search found. Give it more generations',
    );
  }
  const model = front?.[0].model ?? modelOf(setup, outcome.best, setup.prepared.dataset);
  const scores = await trainingScores(model, setup);
  const calibrating = (own: Float64Array): Calibration | undefined =>
    settings.auto ? calibrate(own, setup.learned) : undefined;
  const finishing = { calibrating, goal: settings.threshold, prepared: setup.prepared.dataset };
  const finished = finishModel(model, scores, { ...finishing, onNotice: settings.onNotice });
  // Each model of a front has scores of its own, and so a threshold of its own.
  for (const member of finished.model === model ? [] : (front ?? [])) {
    const own = await member.model.predictAsync(dataset.values);
    member.model =
      member.model === model ? finished.model : finishModel(member.model, own, finishing).model;
  }
  return {
    ...finished,
    fitness: measurer(metric, dataset)(scores),
    metric: metric.name,
    ...backendFields(outcome.backends),
    seed: settings.seed,
    generations,
    evaluations,
    seconds,
    stopped,
    ...(front && { front }),
    ...(settings.keepPopulation && { population }),
  };
}

/** The rows are prepared already, which on many rows takes as long as scoring them. */
async function trainingScores(
  model: Model,
  { problem, prepared, family }: Setup,
): Promise<Float64Array> {
  if (kindOf(model).code) return model.predictAsync(problem.dataset.values);
  return scoreRows(family.scorer(model), prepared.dataset);
}

/** A formula gets the line that it was judged by, fitted to `rows`. */
export function modelOf(setup: Setup, genes: Float32Array, rows = setup.searched.dataset): Model {
  const { family, leastSquares, names } = setup;
  return createModel({ ...family.decode(leastSquares?.written(genes, rows) ?? genes), ...names });
}

/** The same for a front, in which two formulas can become one. */
function withLines(
  { family, leastSquares, prepared, learned }: Setup,
  front: Population<Float32Array>,
): Population<Float32Array> {
  if (!leastSquares?.scales) return front;
  const distinct = new Map<string, Float32Array>();
  for (let index = 0; index < front.size; index++) {
    const genes = leastSquares.written(front.genesOf(index), prepared.dataset);
    distinct.set(family.describe(family.decode(genes), learned.names).join(), genes);
  }
  const written = new Population(front.genome, front.objectives);
  for (const genes of distinct.values()) written.genesOf(written.add()).set(genes);
  return written;
}

function frontOf(setup: Setup, saved: PopulationState<Float32Array>): Promise<FrontModel[]> {
  const { objectives, plan, names, family, problem } = setup;
  const front = new Population(plan.genome, objectives.length);
  front.restore(saved);
  return rescoreFront(
    withLines(setup, front),
    family,
    problem.dataset,
    objectives,
    plan.order,
    names,
  );
}

export function describeUse({ backend, adapter }: BackendUse): string {
  return adapter ? `${backend} (${adapter.name})` : backend;
}

export function mixtureNotice(uses: readonly BackendUse[]): string {
  return (
    `This run has used ${uses.map(describeUse).join(' and ')}. They round differently, ` +
    'so its seed will not repeat it exactly.'
  );
}

/** Each backend once, at the place of its last use. */
export function distinctUses(uses: readonly BackendUse[]): BackendUse[] {
  const byName = new Map<string, BackendUse>();
  for (const { backend, adapter } of uses) {
    const name = describeUse({ backend, adapter });
    byName.delete(name);
    byName.set(name, { backend, adapter });
  }
  return [...byName.values()];
}

export function backendFields(
  uses: readonly BackendUse[],
): Pick<TrainResult, 'backend' | 'adapter' | 'backends'> {
  const backends = distinctUses(uses);
  return { ...backends[backends.length - 1], ...(backends.length > 1 && { backends }) };
}
