import type { Adapter, Backend, BackendUse } from '../backends/backend.js';
import type { StopReason } from '../evolution/engine/run.js';
import type { SavedPopulation } from '../evolution/files/saved.js';
import type { Metric } from '../metrics/metric.js';
import type { Threshold } from '../metrics/thresholds.js';
import type { ModelKind } from '../models/kinds.js';
import type { Seed } from '../support/random.js';
import type { Model } from './model/model.js';
import type { Objective } from './objectives.js';

/** What {@link train} found, and how. */
export interface TrainResult<Kind extends ModelKind = ModelKind> {
  /** The best that was found. */
  model: Model<Kind>;
  /** The model's metric on the training rows, re-scored in f64. */
  fitness: number;
  /** With the option `threshold`: what the model's threshold does on the training rows. */
  threshold?: Threshold;
  /** What `fitness` measures. */
  metric: Metric;
  /** The backend that did the scoring. */
  backend: Backend;
  /** The adapter of the gpu backend, or null on the others. */
  adapter: Adapter | null;
  /** All that took part, if there were several. `backend` and `adapter` are the last of them. */
  backends?: BackendUse[];
  /** The seed that was given, or the one that was drawn. */
  seed: Seed;
  /** Generations completed, the starting population included. */
  generations: number;
  /** Individuals scored. */
  evaluations: number;
  /** After a resume, the time up to the checkpoint is included. */
  seconds: number;
  /** Why the run ended. */
  stopped: StopReason;
  /** With several objectives: the trade-offs that were found. The first is `model`. */
  front?: FrontModel<Kind>[];
  /** With `keepPopulation`: the last generation. */
  population?: SavedPopulation;
}

/** A model that no other beats in every objective. */
export interface FrontModel<Kind extends ModelKind = ModelKind> {
  /** Ready to predict or to save. */
  model: Model<Kind>;
  /** Each objective on the training rows, re-scored in f64. */
  fitness: Partial<Record<Objective, number>>;
}
