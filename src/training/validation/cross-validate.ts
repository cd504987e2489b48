import * as v from 'valibot';
import type { Adapter, Backend, BackendUse } from '../../backends/backend.js';
import { hasTwoClasses } from '../../data/classes.js';
import { selectRows } from '../../data/dataset.js';
import { makeFolds } from '../../data/splitters/folds.js';
import { type Folds, splitAt } from '../../data/splitters/splitter.js';
import { prepare } from '../../data/preparation/preparation.js';
import { measureAll, type Measures, type Metric } from '../../metrics/metric.js';
import type { KindOf, ModelKind, ModelOption } from '../../models/kinds.js';
import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { randomStream, type Seed } from '../../support/random.js';
import { callback, wholeNumber } from '../../support/schema.js';
import { bestInput, inputScores, meanScores } from './baselines.js';
import { trainEntries, type TrainOptions, type TrainProgress } from '../options.js';
import { backendFields, type Outcome, resultOf, type TrainResult } from '../search/result.js';
import { search } from '../search/search.js';
import { setUp, type Setup } from '../search/setup.js';
import { type Run, startRun } from '../start.js';

/** Progress within one fold, counted from 0. */
export type FoldProgress = TrainProgress & { fold: number };

/** Options of {@link crossValidate}. */
export interface CrossValidateOptions extends Omit<TrainOptions, 'onGeneration'> {
  /** Default 5, or as many as `foldLabels` names. */
  folds?: number;
  /** Called after each generation of each fold. The run waits for a promise that it returns. */
  onGeneration?: (progress: FoldProgress) => unknown;
}

/** A model's metrics on held-out rows, beside those of two merges that need no search. */
export interface HeldOut extends Measures {
  /** The mean of the prepared inputs. */
  plainMean: Measures;
  /** The single input that did best on the training rows. */
  bestInput: Measures;
}

/** One fold: the training run on the other rows, and its model's metrics on the held-out ones. */
export interface Fold<Kind extends ModelKind = ModelKind> extends HeldOut, TrainResult<Kind> {
  /** The held-out rows, counted from 0. */
  rows: number[];
  /** The single input that did best on the training rows, and its name. */
  bestInput: Measures & { column: string };
}

/** What {@link crossValidate} found. */
export interface CrossValidation<Kind extends ModelKind = ModelKind> {
  /** After an abort, only the folds that were finished. */
  folds: Fold<Kind>[];
  /** The held-out metrics, averaged over the folds. */
  heldOut: HeldOut;
  /** The metric that was trained for. */
  metric: Metric;
  /** The backend that did the scoring. */
  backend: Backend;
  /** The adapter of the gpu backend, or null on the others. */
  adapter: Adapter | null;
  /** All that took part, if there were several. */
  backends?: BackendUse[];
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
}

const foldsSchema = v.strictObject({
  ...trainEntries,
  folds: v.optional(wholeNumber(2), 5),
  onGeneration: v.optional(callback<(progress: FoldProgress) => unknown>()),
});

type FoldsSettings = v.InferOutput<typeof foldsSchema>;

/** A cross-validation whose rows have been dealt out. */
export interface FoldsRun extends Run<FoldsSettings> {
  readonly dealt: Folds;
  /** For each fold, its search if that is finished already. */
  readonly outcomes: (Outcome | undefined)[];
}

/** Trains once for each fold, and scores each model on the rows that it did not see. */
export function crossValidate<Option extends ModelOption = 'wowa'>(
  options: CrossValidateOptions & { model?: Option },
): Promise<CrossValidation<KindOf<Option>>>;
export async function crossValidate(options: CrossValidateOptions): Promise<CrossValidation> {
  return finishFolds(await startFolds(options));
}

export async function startFolds(options: CrossValidateOptions): Promise<FoldsRun> {
  const run = await startRun(foldsSchema, options);
  const { settings, problem, journal } = run;
  if (settings.from) {
    throw new InputError(
      'The option "from" cannot be used with folds: it may have been trained on their held-out rows.',
    );
  }
  const random = randomStream(settings.seed, 'folds');
  const dealt = makeFolds(problem.dataset, settings.folds, random);
  if (dealt.count !== (options.folds ?? dealt.count)) {
    throw new InputError(
      `The option "folds" is ${options.folds}, but the fold labels name ${dealt.count}. Leave it out.`,
    );
  }
  const outcomes = Array.from({ length: dealt.count }, (_, fold) => journal?.outcomeOf(fold));
  return { ...run, dealt, outcomes };
}

/** Searches the folds that have no outcome yet, and scores them all. */
export async function finishFolds(run: FoldsRun): Promise<CrossValidation> {
  const { settings, problem, journal, outcomes } = run;
  const { seed, signal } = settings;
  const folds: Fold[] = [];
  for (let fold = 0; fold < outcomes.length; fold++) {
    if (!outcomes[fold] && signal?.aborted) continue;
    const setup = setUpFold(run, fold);
    const outcome = outcomes[fold] ?? (await search(setup, journal?.hooksFor(fold)));
    if (outcome.stopped !== 'aborted') folds.push(await scoreFold(run, fold, setup, outcome));
  }
  await journal?.flush();
  if (folds.length === 0) signal?.throwIfAborted();
  const measured = Object.keys(folds[0].plainMean) as Metric[];
  const heldOut = {
    ...average(folds, measured),
    plainMean: average(
      folds.map((fold) => fold.plainMean),
      measured,
    ),
    bestInput: average(
      folds.map((fold) => fold.bestInput),
      measured,
    ),
  };
  const used = backendFields(folds.flatMap((fold) => fold.backends ?? fold));
  return { folds, heldOut, metric: problem.metric.name, ...used, seed };
}

export function setUpFold({ problem, dealt, settings }: FoldsRun, fold: number): Setup {
  return setUp(
    { ...problem, dataset: selectRows(problem.dataset, splitAt(dealt, fold).training) },
    {
      ...settings,
      seed: `${settings.seed}/fold/${fold}`,
      onGeneration: (progress) => settings.onGeneration?.({ ...progress, fold }),
    },
  );
}

async function scoreFold(
  { problem, dealt, kept }: FoldsRun,
  fold: number,
  setup: Setup,
  outcome: Outcome,
): Promise<Fold> {
  const split = splitAt(dealt, fold);
  const heldOut = selectRows(problem.dataset, split.heldOut);
  const result = await resultOf(setup, outcome);
  const classes = hasTwoClasses(problem.dataset.expected);
  const measure = (scores: Float64Array): Measures => {
    const measures = measureAll(scores, heldOut, [problem.metric]);
    // A small fold of a numeric target can hold two values by chance.
    return classes ? measures : { distance: measures.distance };
  };
  const input = bestInput(setup.prepared.dataset, problem.metric);
  const prepared = prepare(heldOut, result.model.preparation);
  return {
    ...result,
    ...measure(await result.model.predictAsync(heldOut.values)),
    plainMean: measure(meanScores(prepared)),
    bestInput: { ...measure(inputScores(prepared, input)), column: result.model.columns[input] },
    rows: Array.from(split.heldOut, (row) => kept?.[row] ?? row),
  };
}

function average(all: readonly Measures[], metrics: readonly Metric[]): Measures {
  const mean: Measures = { distance: 0 };
  for (const metric of metrics) {
    const values = all.flatMap((measures) => measures[metric] ?? []);
    if (values.length > 0) mean[metric] = sum(values) / values.length;
  }
  return mean;
}
