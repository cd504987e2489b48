import { type Rows, selectRows } from '../../data/dataset.js';
import { type Folds, splitAt } from '../../data/splitters/splitter.js';
import type { WordRows } from '../../data/word-rows.js';
import type { KindOf, ModelOption } from '../../models/kinds.js';
import { refusal } from '../../support/errors.js';
import { randomStream } from '../../support/random.js';
import type { TrainOptions, TrainProgress } from '../options.js';
import { localDriver } from '../search/local.js';
import { backendFields, type Outcome, resultOf } from '../search/result.js';
import { search, TrainingError } from '../search/search.js';
import { setUp, type Setup } from '../search/setup.js';
import { type TrainingRun, startRun } from '../start.js';
import type { CrossValidation } from './results.js';
import { Scoreboard } from './scoreboard.js';

/** Progress within one fold, counted from 0. */
export type FoldProgress = TrainProgress & { fold: number };

/** Options of {@link crossValidate}. */
export interface CrossValidateOptions<Data extends WordRows = Rows> extends Omit<
  TrainOptions<Data>,
  'onGeneration'
> {
  /** Default 5, or as many as `foldLabels` names. */
  folds?: number;
  /** Called after each generation of each fold. The run waits for a promise that it returns. */
  onGeneration?: (progress: FoldProgress) => unknown;
}

/** A cross-validation whose rows have been dealt out. */
export interface FoldsRun extends TrainingRun {
  readonly dealt: Folds;
  /** For each fold, its search if that is finished already. */
  readonly outcomes: (Outcome | undefined)[];
}

/** Trains once for each fold, and scores each model on the rows that it did not see. */
export function crossValidate<Option extends ModelOption = 'wowa'>(
  options: CrossValidateOptions<WordRows> & { model?: Option },
): Promise<CrossValidation<KindOf<Option>>>;
export async function crossValidate(
  options: CrossValidateOptions<WordRows>,
): Promise<CrossValidation> {
  return finishFolds(await startFolds(options));
}

export async function startFolds(options: CrossValidateOptions<WordRows>): Promise<FoldsRun> {
  const run = await startRun(options, { takesFolds: true });
  const { settings, problem, journal } = run;
  if (settings.from) {
    throw refusal(
      'from',
      'cannot be used with folds: it may have been trained on their held-out rows',
    );
  }
  const random = randomStream(settings.seed, 'folds');
  const dealt = problem.metric.folds(problem.dataset, settings.folds as number, random);
  if (dealt.count !== (options.folds ?? dealt.count)) {
    throw refusal(
      'folds',
      `is ${options.folds}, but the fold labels name ${dealt.count}. Leave it out`,
    );
  }
  const outcomes = Array.from({ length: dealt.count }, (_, fold) => journal?.outcomeOf(fold));
  return { ...run, dealt, outcomes };
}

/** Searches the folds that have no outcome yet, and scores them all. */
export async function finishFolds(run: FoldsRun): Promise<CrossValidation> {
  const { settings, problem, journal, outcomes, dealt, kept } = run;
  const { seed, signal } = settings;
  const { queries, expected } = settings;
  const rows = { dataset: problem.dataset, dealt, kept, given: expected.length, queries };
  const board = new Scoreboard(rows, problem.metric);
  // A callback that throws the signal's reason gives up the fold under way, and no other.
  const unlessAborted = (error: unknown): undefined => {
    const cause = error instanceof TrainingError ? error.cause : error;
    if (!signal?.aborted || cause !== signal.reason) throw error;
  };
  for (let fold = 0; fold < outcomes.length; fold++) {
    if (!outcomes[fold] && signal?.aborted) continue;
    const setup = setUpFold(run, fold);
    const outcome =
      outcomes[fold] ??
      (await search(setup, localDriver, journal?.hooksFor(fold)).catch(unlessAborted));
    if (!outcome || outcome.stopped === 'aborted') continue;
    // Doubts about a threshold are for the final model to raise.
    const quiet = { ...setup, settings: { ...setup.settings, onNotice: undefined } };
    await board.add(fold, await resultOf(quiet, outcome), setup.rawRows);
  }
  await journal?.flush();
  if (board.folds.length === 0) signal?.throwIfAborted();
  const used = backendFields(board.folds.flatMap((fold) => fold.backends ?? fold));
  return { ...board.summary(), ...used, seed };
}

export function setUpFold({ problem, dealt, settings }: FoldsRun, fold: number): Setup {
  return setUp(
    { ...problem, dataset: selectRows(problem.dataset, splitAt(dealt, fold).training) },
    {
      ...settings,
      seed: `${settings.seed}/fold/${fold}`,
      onGeneration: (progress) => settings.onGeneration?.(Object.assign(progress, { fold })),
      onScoring: settings.onScoring && ((progress) => settings.onScoring?.({ ...progress, fold })),
    },
  );
}
