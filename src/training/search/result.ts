import type { BackendUse } from '../../backends/backend.js';
import { hasLearnedTerms } from '../../data/preparation/terms.js';
import type { PopulationState } from '../../evolution/engine/population.js';
import { refusal } from '../../support/errors.js';
import { measurer } from '../../metrics/metric.js';
import { doubtsAfterSearch } from '../../metrics/scarcity.js';
import { kindOf } from '../../models/kinds.js';
import { scoreRows } from '../../models/scorer.js';
import { notifyAll, type OnNotice } from '../../support/notices.js';
import { frontOf } from './front.js';
import { fingerprintOf } from '../model/fingerprint.js';
import { finishModel } from '../model/finish.js';
import { calibrate } from '../learner/calibration.js';
import { createModel, type Model, withFields } from '../model/model.js';
import { withProfiles } from '../monitor/create.js';
import { metricsAmong } from '../objectives.js';
import type { TrainResult } from '../train-result.js';
import type { Setup } from './setup.js';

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
  return (await scoredResultOf(setup, outcome)).result;
}

/** The result of a run that is no fold, whose model has a profile under `auto`. */
export async function profiledResultOf(setup: Setup, outcome: Outcome): Promise<TrainResult> {
  const { result, scores } = await scoredResultOf(setup, outcome);
  const { settings, rawRows, problem } = setup;
  return settings.auto ? withProfiles(result, scores, rawRows, problem.metric) : result;
}

/** With its model's score for each training row. */
async function scoredResultOf(
  setup: Setup,
  outcome: Outcome,
): Promise<{ result: TrainResult; scores: Float64Array }> {
  const { rawRows, problem, learned, settings } = setup;
  const { generations, evaluations, seconds, stopped, population } = outcome;
  const front = outcome.front && (await frontOf(setup, outcome.front));
  if (setup.constraint && !setup.constraint.holds(outcome.best, 0)) {
    throw refusal(
      'increasing',
      'was kept by no model that the search found. Give it more generations',
    );
  }
  const model = front?.[0].model ?? modelOf(setup, outcome.best, problem.dataset);
  const scores = await trainingScores(model, setup);
  // A plain weighted average has too few weights to learn its rows, and keeps a file that older releases open.
  const isPlain = kindOf(model).weights && !settings.auto && !hasLearnedTerms(model);
  const trainedOn = isPlain ? undefined : fingerprintOf(rawRows);
  const finish = (
    one: Model,
    own: Float64Array,
    onNotice?: OnNotice,
  ): ReturnType<typeof finishModel> => {
    const unflattered = leavesOut(setup) ? searchedScores(one, setup) : undefined;
    const calibration = settings.auto ? calibrate(unflattered ?? own, learned) : undefined;
    const done = finishModel(one, own, problem.dataset, calibration, settings.threshold, onNotice);
    return trainedOn ? { ...done, model: withFields(done.model, { trainedOn }) } : done;
  };
  const finished = finish(model, scores, settings.onNotice);
  if (finished.threshold && typeof settings.threshold !== 'number') {
    const metrics = metricsAmong(setup.objectives);
    notifyAll(settings.onNotice, doubtsAfterSearch(metrics, finished.threshold, problem.dataset));
  }
  // Each model of a front has scores of its own, and so a threshold of its own.
  for (const member of finished.model === model ? [] : (front ?? [])) {
    const own = await member.model.predictAsync(rawRows.values, rawRows);
    member.model = member.model === model ? finished.model : finish(member.model, own).model;
  }
  const result = {
    ...finished,
    fitness: measurer(problem.metric, rawRows)(scores),
    metric: problem.metric.name,
    ...backendFields(outcome.backends),
    seed: settings.seed,
    generations,
    evaluations,
    seconds,
    stopped,
    ...(front && { front }),
    ...(settings.keepPopulation && { population }),
  };
  return { result, scores };
}

/** Whether the search saw other values than the model gives, since a category left out each row's own label. */
function leavesOut({ learned }: Setup): boolean {
  return learned.terms.some(({ shape }) => shape === 'category');
}

/** Of the rows as the search saw them, unless the model needs a device. */
function searchedScores(model: Model, { problem, family }: Setup): Float64Array | undefined {
  return kindOf(model).code ? undefined : scoreRows(family.scorer(model), problem.dataset);
}

/** The rows are prepared already, which on many rows takes as long as scoring them. */
async function trainingScores(model: Model, setup: Setup): Promise<Float64Array> {
  const known = leavesOut(setup) ? undefined : searchedScores(model, setup);
  return known ?? model.predictAsync(setup.rawRows.values, setup.rawRows);
}

/** A formula gets the line that it was judged by, fitted to `rows`. */
export function modelOf(
  setup: Setup,
  genes: Float32Array,
  rows = setup.sample ?? setup.problem.dataset,
): Model {
  const { family, leastSquares, names } = setup;
  return createModel({ ...family.decode(leastSquares?.written(genes, rows) ?? genes), ...names });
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
