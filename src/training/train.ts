import type { KindOf, ModelOption } from '../models/kinds.js';
import { type TrainOptions, trainSchema } from './options.js';
import { resultOf, type TrainResult } from './search/result.js';
import { search } from './search/search.js';
import { setUp } from './search/setup.js';
import { startRun } from './start.js';

/** Learns a model from rows and their targets, by evolutionary search. */
export function train<Option extends ModelOption = 'wowa'>(
  options: TrainOptions & { model?: Option },
): Promise<TrainResult<KindOf<Option>>>;
export async function train(options: TrainOptions): Promise<TrainResult> {
  const { problem, settings, journal } = await startRun(trainSchema, options);
  settings.signal?.throwIfAborted();
  const setup = setUp(problem, settings);
  return resultOf(setup, await search(setup, journal?.page('all')));
}
