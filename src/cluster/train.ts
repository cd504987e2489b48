import * as v from 'valibot';
import { rowFieldsOf } from '../data/dataset.js';
import type { WordRows } from '../data/word-rows.js';
import { withUnretrievedRows } from '../data/queries.js';
import type { KindOf, ModelOption } from '../models/kinds.js';
import { check } from '../support/schema.js';
import {
  type CrossValidateOptions,
  finishFolds,
  setUpFold,
  startFolds,
} from '../training/validation/cross-validate.js';
import type { CrossValidation } from '../training/validation/results.js';
import type { TrainOptions } from '../training/options.js';
import { digestOfData, portableOptions } from '../training/checkpoint/portable.js';
import type { StartDriver } from '../training/search/search.js';
import type { TrainResult } from '../training/train-result.js';
import { setUp } from '../training/search/setup.js';
import { type TrainingRun, startTraining } from '../training/start.js';
import { trainOnAllRows } from '../training/train.js';
import {
  finishValidated,
  startValidated,
  type TrainAndValidateOptions,
  type ValidatedResult,
} from '../training/validation/train-and-validate.js';
import { option, phrase } from '../support/phrases.js';
import { notify } from '../support/notices.js';
import { connect } from './connection.js';
import { Dispatcher } from './dispatcher.js';
import { searchFolds } from './folds.js';
import { clusterDriver } from './islands.js';
import { clusterEntries, type ClusterOptions, refuseCode } from './options.js';

/** The `train` of `wowa-gpu`, with its islands spread over the workers. */
export function train<Option extends ModelOption = 'wowa'>(
  options: TrainOptions<WordRows> & ClusterOptions & { model?: Option },
): Promise<TrainResult<KindOf<Option>>>;
export async function train(
  options: TrainOptions<WordRows> & ClusterOptions,
): Promise<TrainResult> {
  const [cluster, own] = split(options);
  const run = await startTraining(own);
  run.settings.signal?.throwIfAborted();
  // Options that make no sense are refused before anything is sent.
  const setup = setUp(run.problem, run.settings, run.inputs);
  return coordinate(run, cluster, (dispatcher) =>
    trainOnAllRows(run, onWorkers(dispatcher), setup),
  );
}

/** The `trainAndValidate` of `wowa-gpu`, with its islands and its folds spread over the workers. */
export function trainAndValidate<Option extends ModelOption = 'wowa'>(
  options: TrainAndValidateOptions<WordRows> & ClusterOptions & { model?: Option },
): Promise<ValidatedResult<KindOf<Option>>>;
export async function trainAndValidate(
  options: TrainAndValidateOptions<WordRows> & ClusterOptions,
): Promise<ValidatedResult> {
  const [cluster, own] = split(options);
  const started = await startValidated(own);
  const { run } = started;
  return coordinate(run, cluster, (dispatcher) =>
    finishValidated(started, {
      startDriver: onWorkers(dispatcher),
      searchFolds: () => searchFolds(dispatcher, run),
    }),
  );
}

/** The `crossValidate` of `wowa-gpu`, with its folds spread over the workers. */
export function crossValidate<Option extends ModelOption = 'wowa'>(
  options: CrossValidateOptions<WordRows> & ClusterOptions & { model?: Option },
): Promise<CrossValidation<KindOf<Option>>>;
export async function crossValidate(
  options: CrossValidateOptions<WordRows> & ClusterOptions,
): Promise<CrossValidation> {
  const [cluster, own] = split(options);
  const run = await startFolds(own);
  // Options that make no sense are refused here, and not by a worker.
  setUpFold(run, 0);
  // Also with no fold left to do, since an earlier call may have kept the data for this one.
  await coordinate(run, cluster, (dispatcher) => searchFolds(dispatcher, run));
  return finishFolds(run);
}

function onWorkers(dispatcher: Dispatcher): StartDriver {
  return async (live) => clusterDriver(dispatcher, live);
}

function split<Options extends ClusterOptions>(
  options: Options,
): [Required<ClusterOptions>, Omit<Options, keyof ClusterOptions>] {
  const cluster = check(v.object(clusterEntries), options);
  const { redis: _redis, waitSeconds: _waitSeconds, keepData: _keepData, ...own } = options;
  return [cluster, own];
}

async function coordinate<T>(
  { settings, problem }: TrainingRun,
  { redis, waitSeconds, keepData }: Required<ClusterOptions>,
  work: (dispatcher: Dispatcher) => Promise<T>,
): Promise<T> {
  const { keepPopulation, defaults, signal, onNotice } = settings;
  const options = { ...portableOptions(settings, problem), keepPopulation };
  refuseCode(options, problem);
  if (settings.threads !== undefined) {
    notify(
      onNotice,
      'unused-option',
      phrase`${option('threads')} has no effect in a cluster, where each worker has its own.`,
    );
  }
  const dataset = withUnretrievedRows(problem.dataset);
  const fields = rowFieldsOf(dataset).map(([field]) => field);
  const { rows, inputs } = dataset;
  const data = { rows, inputs, fields, digest: await digestOfData(dataset) };
  const dispatcher = new Dispatcher(
    await connect(redis, onNotice),
    { options, defaults, data },
    dataset,
    {
      waitSeconds,
      signal,
      onNotice,
    },
  );
  let finished = false;
  try {
    const found = await work(dispatcher);
    finished = !signal?.aborted;
    return found;
  } finally {
    await dispatcher.close(keepData && finished);
  }
}
