import type { WordRows } from '../data/word-rows.js';
import type { KindOf, ModelOption } from '../models/kinds.js';
import { explained } from '../support/errors.js';
import { notifyAll } from '../support/notices.js';
import type { TrainOptions } from './options.js';
import { localDriver } from './search/local.js';
import { profiledResultOf } from './search/result.js';
import { search, type StartDriver } from './search/search.js';
import { setUp, type Setup } from './search/setup.js';
import { type TrainingRun, startTraining } from './start.js';
import type { TrainResult } from './train-result.js';
import { noticesOfGain, warnOfChance } from './warnings.js';

/** Learns a model from rows and their targets, by evolutionary search. */
export function train<Option extends ModelOption = 'wowa'>(
  options: TrainOptions<WordRows> & { model?: Option },
): Promise<TrainResult<KindOf<Option>>>;
export async function train(options: TrainOptions<WordRows>): Promise<TrainResult> {
  try {
    return await trainOnAllRows(await startTraining(options));
  } catch (error) {
    throw explained(error, 'training');
  }
}

/** The search on all the rows of a run, wherever `startDriver` has it done. `ready` is its setup, if that exists. */
export async function trainOnAllRows(
  { problem, settings, inputs, journal }: TrainingRun,
  startDriver: StartDriver = localDriver,
  ready?: Setup,
): Promise<TrainResult> {
  settings.signal?.throwIfAborted();
  const setup = ready ?? setUp(problem, settings, inputs);
  if (settings.auto && settings.onNotice) {
    notifyAll(settings.onNotice, noticesOfGain(setup.learned.missed?.() ?? [], inputs.columns));
  }
  const outcome = await search(setup, startDriver, journal?.hooksFor('all'));
  const result = await profiledResultOf(setup, outcome);
  if (result.stopped !== 'aborted') await warnOfChance(result.model, problem.dataset, settings);
  return result;
}
