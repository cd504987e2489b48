// What a coordinator and a worker send each other. All of it is plain data.
import type { BackendUse } from '../backends/backend.js';
import type { RowField } from '../data/dataset.js';
import type { EvolutionState } from '../evolution/engine/engine.js';
import type { IslandReport, IslandState } from '../evolution/engine/record.js';
import type { GenerationProgress } from '../evolution/engine/run.js';
import type { PortableOptions } from '../training/checkpoint/portable.js';
import type { Defaults } from '../training/search/defaults.js';
import type { Outcome } from '../training/search/result.js';
import type { Finish, SearchState } from '../training/search/search.js';
import type { Notice } from '../support/notices.js';

/** A run, as each of its workers sets it up. */
export interface RunSpec {
  readonly options: PortableOptions;
  readonly defaults: Defaults;
  readonly data: {
    readonly rows: number;
    readonly inputs: number;
    /** What each row carries beside its inputs. */
    readonly fields: readonly RowField[];
    readonly digest: string;
  };
}

/** All that BullMQ holds of a job. The task itself is binary, and waits with its run. */
export interface JobData {
  readonly run: string;
  readonly task: number;
}

/** One generation of a fold, with the best genes so far. */
export type FoldStep = GenerationProgress & { genes: Float32Array };

export interface Tasks {
  /** One island's generations up to `until`. */
  island: { index: number; state: EvolutionState<Float32Array>; until: number };
  /** What follows the last generation. */
  finish: { state: EvolutionState<Float32Array> };
  fold: { index: number; state?: SearchState };
}

export interface Results {
  island: { state: IslandState<Float32Array>; reports: IslandReport<Float32Array>[] };
  finish: Finish;
  fold: { outcome: Outcome; state?: SearchState; history: FoldStep[] };
}

export type Kind = keyof Tasks;

export type Task = { [K in Kind]: { kind: K } & Tasks[K] }[Kind];

export interface Reply<K extends Kind = Kind> {
  readonly result: Results[K];
  readonly backends: BackendUse[];
  readonly notices: Notice[];
}
