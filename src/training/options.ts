import * as v from 'valibot';
import type { Rows } from '../data/dataset.js';
import type { Finding } from '../data/findings/finding.js';
import { type ColumnReading, readingSchema } from '../data/table/reading.js';
import { preparationEntries, type PreparationOptions } from '../data/preparation/preparation.js';
import { splitEntries, type SplitOptions } from '../data/splitters/keys.js';
import type { WordRows } from '../data/word-rows.js';
import { searchEntries, type SearchOptions } from '../evolution/config/options.js';
import { limitEntries } from '../evolution/engine/limits.js';
import type { GenerationProgress } from '../evolution/engine/run.js';
import { isSavedPopulation, type SavedPopulation } from '../evolution/files/saved.js';
import type { Metric } from '../metrics/metric.js';
import { type ThresholdGoal, thresholdSchema } from '../metrics/threshold-goal.js';
import { LIMITS } from '../support/limits.js';
import type { Seed } from '../support/random.js';
import {
  callback,
  numberFrom,
  satisfying,
  seedSchema,
  signalSchema,
  wholeNumber,
} from '../support/schema.js';
import { autoEntries, type AutoOptions } from './learner/options.js';
import { evaluatorEntries, type EvaluatorOptions } from './scoring/evaluator.js';
import type { Model } from './model/model.js';
import type { Defaults } from './search/defaults.js';
import { type Objective, objectivesSchema } from './objectives.js';
import type { TrainResult } from './train-result.js';

/** What {@link train} tells `onGeneration`. */
export interface TrainProgress extends GenerationProgress {
  /** Builds the best model found by the time of the call. */
  model: () => Model;
  /** @internal Absent for a fold on a cluster. */
  readonly soFar?: SearchSoFar;
}

/** @internal What lets the app hold a search, or give it up, and lose nothing. */
export interface SearchSoFar {
  /** The result that an abort would give at the time of the call. */
  readonly result: () => Promise<TrainResult>;
  /** Writes a checkpoint whether or not one is due. Only during `onGeneration`. */
  readonly checkpoint: () => Promise<void>;
}

/** What `onScoring` is told. */
export interface ScoringProgress {
  /** Whether the generations are running, or the tuning that follows them. */
  stage: 'generations' | 'polish';
  /** Individuals of the batch under way that have been scored. Each batch starts with 0. */
  scored: number;
  /** Individuals in that batch. A generation is usually one batch. */
  batch: number;
  /** Counted from 0. The search on all rows has none. */
  fold?: number;
}

/** Options of {@link train}. It takes those that split the rows too, and they change nothing. */
export interface TrainOptions<Data extends WordRows = Rows>
  extends
    Omit<EvaluatorOptions, 'metric' | 'data'>,
    PreparationOptions,
    AutoOptions,
    SearchOptions,
    SplitOptions {
  /** The inputs of each row. A category's may be words. A Float64Array is not copied, so leave it alone while it is in use. */
  data: Data;
  /** Default `ndcg@10` with `queries`, `auc` for a two-valued target, and else `distance`. A list of several gives a `front`. */
  metric?: Metric | readonly Objective[];
  /** With several objectives: values that are good enough. The front keeps the models nearest to them. */
  goals?: Partial<Record<Objective, number>>;
  /** For two classes: a goal to choose the model's threshold for, or that threshold itself. */
  threshold?: ThresholdGoal | number;
  /** The name of each input. Default `x1`, `x2`, and so on. */
  columns?: readonly string[];
  /** The name of the target, which the model remembers. */
  target?: string;
  /** The name of the column that `queries` came from, which the model remembers. */
  queryColumn?: string;
  /** The label that `expected` holds as 1, which the model remembers. */
  positive?: string;
  /** Cells that count as missing beside the usual ones, which the model remembers for tables. */
  na?: readonly string[];
  /** The markers, units and words of single columns, which the model remembers for tables. */
  reading?: readonly ColumnReading[];
  /** What `selectData` has told the user about the columns. Training gives no advice against it. */
  findings?: readonly Finding[];
  /** The most generations to run, the starting population included. Default 200, or no limit beside `evaluations`. */
  generations?: number;
  /** The most individuals to score in one search, its polish included. */
  evaluations?: number;
  /** Generations without a gain before the search stops. 0 turns early stopping off. Default 30, or 0 beside `evaluations`. */
  patience?: number;
  /** With one objective, ends by tuning the best individual's real genes, or by pruning its tree or rules. Default true. */
  polish?: boolean;
  /** The rows that the generations score, before the result is finished on all. `false` scores all throughout. Default: 16,000 or more, where that repays. */
  sample?: number | boolean;
  /** An earlier model or population to start from. */
  from?: Model | SavedPopulation;
  /** Returns the last generation as `result.population`. */
  keepPopulation?: boolean;
  /** The same seed on the same backend and adapter gives the same run. Default: a fresh one. */
  seed?: Seed;
  /** Ends the run after the generation under way. The result holds the best model so far. */
  signal?: AbortSignal;
  /** Called after each generation. The run waits for a promise that it returns. */
  onGeneration?: (progress: TrainProgress) => unknown;
  /** Called as individuals are scored in this process: within a long generation, and in the polish. The run waits for it. */
  onScoring?: (progress: ScoringProgress) => unknown;
  /** Gets a checkpoint after the first generation, at intervals, and at the end. The run waits for it. */
  onCheckpoint?: (checkpoint: Uint8Array) => unknown;
  /** The time between checkpoints. Default 5, or longer if they would take over 5% of the run. */
  checkpointSeconds?: number;
  /** Plain data of your own to keep in each checkpoint. {@link readCheckpoint} gives it back. */
  checkpointNote?: unknown;
  /** A checkpoint to go on from, with the same data. It supplies the options that are left out. */
  resume?: Uint8Array;
}

export const trainEntries = {
  ...evaluatorEntries,
  ...preparationEntries,
  ...autoEntries,
  ...searchEntries,
  ...splitEntries,
  metric: v.optional(objectivesSchema),
  goals: v.optional(v.record(v.string(), satisfying<number>('a number', Number.isFinite))),
  threshold: v.optional(thresholdSchema),
  columns: v.optional(v.array(v.string())),
  target: v.optional(v.string()),
  queryColumn: v.optional(v.string()),
  positive: v.optional(v.string()),
  na: v.optional(v.array(v.string())),
  reading: v.optional(readingSchema),
  findings: v.optional(v.array(v.custom<Finding>((value) => Object(value) === value))),
  population: v.optional(wholeNumber(2, LIMITS.population)),
  ...limitEntries,
  polish: v.optional(v.boolean(), true),
  sample: v.optional(
    satisfying<number | boolean>(
      'false, or a whole number of rows from 100',
      (value) => typeof value === 'boolean' || (Number.isInteger(value) && Number(value) >= 100),
    ),
  ),
  from: v.optional(
    satisfying<Model | SavedPopulation>(
      'a model or a saved population',
      (value) => isSavedPopulation(value) || typeof Object(value).predict === 'function',
    ),
  ),
  keepPopulation: v.optional(v.boolean()),
  seed: seedSchema,
  signal: signalSchema,
  onGeneration: v.optional(callback<(progress: TrainProgress & { fold?: number }) => unknown>()),
  onScoring: v.optional(callback<(progress: ScoringProgress) => unknown>()),
  onCheckpoint: v.optional(callback<(checkpoint: Uint8Array) => unknown>()),
  checkpointSeconds: v.optional(numberFrom(0)),
  checkpointNote: v.optional(v.unknown()),
  resume: v.optional(
    satisfying<Uint8Array>('the bytes of a checkpoint', (value) => value instanceof Uint8Array),
  ),
};

export const trainSchema = v.strictObject(trainEntries);
export const foldsSchema = v.strictObject({
  ...trainEntries,
  folds: v.optional(wholeNumber(2), 5),
});

/** Checked options, with the defaults filled in. */
export type TrainSettings = v.InferOutput<typeof trainSchema> & {
  folds?: number;
  defaults?: Defaults;
};
