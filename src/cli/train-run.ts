import {
  type CrossValidation,
  type Model,
  train,
  trainAndValidate,
  TrainingError,
  type TrainOptions,
  type TrainResult,
  type ValidatedResult,
} from 'wowa-gpu';
import type { ClusterOptions } from 'wowa-gpu/cluster';
import type { CheckpointFile } from './flags/checkpoints.js';
import { startProgress } from './io/progress.js';
import { notice } from './io/terminal.js';

/** The length of the progress bar when the library chooses the folds. */
const USUAL_FOLDS = 5;

/** As much as was found before the run ended, for whatever reason. */
export interface TrainedSoFar {
  model?: Model;
  result?: TrainResult;
  validation?: CrossValidation;
  failure?: unknown;
  /** All of this command's training: preparation, search, polish and folds. */
  seconds: number;
}

export async function runTraining(
  options: TrainOptions & { signal: AbortSignal },
  folds: number | undefined,
  checkpoint: CheckpointFile,
  cluster: ClusterOptions | undefined,
): Promise<TrainedSoFar> {
  const started = performance.now();
  const trainer = cluster ? await import('wowa-gpu/cluster') : { train, trainAndValidate };
  const split = options.groups ?? options.times ?? options.foldLabels;
  const validates = folds !== undefined || split !== undefined;
  const labels = options.foldLabels && new Set(Array.from(options.foldLabels));
  // A row that is labelled −1 is in no fold.
  labels?.delete(-1);
  const expectedFolds = labels?.size ?? folds ?? (validates ? USUAL_FOLDS : 0);
  const progress = await startProgress(expectedFolds, options, cluster !== undefined);
  const told = new Set<string>();
  const all: TrainOptions & ClusterOptions = {
    ...options,
    // Only the cluster's calls ask for these.
    ...(cluster as ClusterOptions),
    ...checkpoint.options,
    onNotice(message, data) {
      if (!told.has(message)) notice(message, data);
      told.add(message);
    },
    onGeneration: (state) => progress.show(state),
  };
  let trained: TrainResult | undefined;
  const seconds = (): number => (performance.now() - started) / 1000;
  try {
    const { validation, ...result }: ValidatedResult = validates
      ? await trainer.trainAndValidate({ ...all, folds, onTrained: (first) => (trained = first) })
      : await trainer.train(all);
    return { model: result.model, result, validation, seconds: seconds() };
  } catch (error) {
    const model = trained?.model ?? (error instanceof TrainingError ? error.model : undefined);
    const failure = error === options.signal.reason ? undefined : error;
    return { model, result: trained, failure, seconds: seconds() };
  } finally {
    progress.stop();
  }
}
