import * as v from 'valibot';
import type { Rows } from '../../data/dataset.js';
import type { WordRows } from '../../data/word-rows.js';
import type { KindOf, ModelKind, ModelOption } from '../../models/kinds.js';
import { callback, check } from '../../support/schema.js';
import { withHeldOutFigures } from '../monitor/create.js';
import type { TrainProgress } from '../options.js';
import type { StartDriver } from '../search/search.js';
import type { TrainResult } from '../train-result.js';
import { trainOnAllRows } from '../train.js';
import { notify } from '../../support/notices.js';
import {
  type CrossValidateOptions,
  finishFolds,
  type FoldsRun,
  startFolds,
} from './cross-validate.js';
import type { CrossValidation } from './results.js';

/** Options of {@link trainAndValidate}. */
export interface TrainAndValidateOptions<Data extends WordRows = Rows> extends Omit<
  CrossValidateOptions<Data>,
  'onGeneration'
> {
  /** Called after each generation. `fold` counts from 0, and the search on all rows has none. */
  onGeneration?: (progress: TrainProgress & { fold?: number }) => unknown;
  /** Gets the result for all rows before the folds start, so that a failure among them cannot lose it. */
  onTrained?: (result: TrainResult) => unknown;
}

/** What {@link trainAndValidate} found. */
export interface ValidatedResult<Kind extends ModelKind = ModelKind> extends TrainResult<Kind> {
  /** How such a model does on held-out rows. It is absent if an abort came before any fold was finished. */
  validation?: CrossValidation<Kind>;
  /** @internal After an abort: the folds that were asked for, and that `validation` lacks. */
  unfinishedFolds?: number;
}

/** A run with folds whose search on all rows is still to do. */
export interface ValidatedRun extends Pick<
  TrainAndValidateOptions,
  'keepPopulation' | 'onTrained'
> {
  readonly run: FoldsRun;
}

/** Has the searches done on other machines. */
export interface RemoteSearches {
  readonly startDriver: StartDriver;
  /** Fills in the outcomes of the run's folds. */
  readonly searchFolds: () => Promise<void>;
}

const ownSchema = v.object({
  keepPopulation: v.optional(v.boolean()),
  onTrained: v.optional(callback<(result: TrainResult) => unknown>()),
});

/**
 * Trains on all rows, and then measures on folds with the same options and seed. In that order, an
 * abort always leaves a model of all rows. The folds are checked before any training.
 */
export function trainAndValidate<Option extends ModelOption = 'wowa'>(
  options: TrainAndValidateOptions<WordRows> & { model?: Option },
): Promise<ValidatedResult<KindOf<Option>>>;
export async function trainAndValidate(
  options: TrainAndValidateOptions<WordRows>,
): Promise<ValidatedResult> {
  return finishValidated(await startValidated(options));
}

export async function startValidated(
  options: TrainAndValidateOptions<WordRows>,
): Promise<ValidatedRun> {
  const own = check(ownSchema, options);
  const { keepPopulation: _keepPopulation, onTrained: _onTrained, ...shared } = options;
  return { ...own, run: await startFolds(shared) };
}

export async function finishValidated(
  { run, keepPopulation, onTrained }: ValidatedRun,
  remote?: RemoteSearches,
): Promise<ValidatedResult> {
  const { signal, onNotice } = run.settings;
  const settings = { ...run.settings, keepPopulation };
  const result = await trainOnAllRows({ ...run, settings }, remote?.startDriver);
  await onTrained?.(result);
  let validation: CrossValidation | undefined;
  try {
    if (!signal?.aborted) await remote?.searchFolds();
    validation = await finishFolds(run);
  } catch (error) {
    if (!signal?.aborted || error !== signal.reason) throw error;
  }
  const [done, all] = [validation?.folds.length ?? 0, run.outcomes.length];
  if (done === 0)
    notify(
      onNotice,
      'stopped',
      'Stopped before any fold was finished, so there are no held-out figures.',
    );
  else if (done < all)
    notify(
      onNotice,
      'stopped',
      `Stopped early, so the held-out figures are from ${done} of ${all} folds.`,
    );
  const { weights } = run.settings;
  return {
    ...(validation && done === all ? withHeldOutFigures(result, validation, weights) : result),
    ...(validation && { validation }),
    ...(done < all && { unfinishedFolds: all - done }),
  };
}
