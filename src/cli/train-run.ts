import {
  crossValidate,
  type CrossValidateOptions,
  type CrossValidation,
  type Model,
  train,
  TrainingError,
  type TrainOptions,
  type TrainResult,
} from 'wowa-gpu';
import type { ClusterOptions } from 'wowa-gpu/cluster';
import type { CheckpointFile } from './flags/checkpoints.js';
import { startProgress } from './io/progress.js';
import { notice } from './io/terminal.js';

export interface TrainRun {
  readonly options: TrainOptions & { signal: AbortSignal };
  readonly folds: number | undefined;
  readonly checkpoint: CheckpointFile;
  readonly cluster: ClusterOptions | undefined;
}

/** As much as was found before the run ended, for whatever reason. */
export interface Found {
  model?: Model;
  result?: TrainResult;
  validation?: CrossValidation;
  failure?: unknown;
}

/** Trains on all rows, and then on the folds, so that an interrupt always leaves a model of all rows. */
export async function runTraining({
  options,
  folds,
  checkpoint,
  cluster,
}: TrainRun): Promise<Found> {
  const trainer = await trainerFor(cluster, folds !== undefined);
  const foldOptions = { ...options, folds, keepPopulation: false };
  if (folds !== undefined) await checkFolds({ ...foldOptions, resume: checkpoint.options.resume });
  const progress = await startProgress(folds ?? 0, options.generations, cluster !== undefined);
  const told = new Set<string>();
  const onNotice = (message: string): void => {
    if (!told.has(message)) notice(message);
    told.add(message);
  };
  let result: TrainResult | undefined;
  try {
    result = await trainer.train({
      ...options,
      ...checkpoint.options,
      onNotice,
      onGeneration: (state) => progress.show(state),
    });
    if (folds === undefined || options.signal.aborted) return { model: result.model, result };
    const validation = await trainer.crossValidate({
      ...foldOptions,
      ...checkpoint.options,
      seed: result.seed,
      onNotice,
      onGeneration: (state) => progress.show(state),
    });
    return { model: result.model, result, validation };
  } catch (error) {
    const model = result?.model ?? (error instanceof TrainingError ? error.model : undefined);
    return { model, result, failure: error === options.signal.reason ? undefined : error };
  } finally {
    progress.stop();
  }
}

interface Trainer {
  train(options: TrainOptions): Promise<TrainResult>;
  crossValidate(options: CrossValidateOptions): Promise<CrossValidation>;
}

async function trainerFor(
  cluster: ClusterOptions | undefined,
  foldsFollow: boolean,
): Promise<Trainer> {
  if (!cluster) return { train, crossValidate };
  const remote = await import('wowa-gpu/cluster');
  return {
    train: (options) => remote.train({ ...options, ...cluster, keepData: foldsFollow }),
    crossValidate: (options) => remote.crossValidate({ ...options, ...cluster }),
  };
}

/** Bad folds are refused before any training: an aborted call checks everything and runs nothing. */
async function checkFolds(options: CrossValidateOptions): Promise<void> {
  const signal = AbortSignal.abort();
  await crossValidate({ ...options, signal }).catch((error: unknown) => {
    if (error !== signal.reason) throw error;
  });
}
