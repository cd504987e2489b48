import type { BackendUse } from '../../backends/backend.js';
import type { Evolution } from '../../evolution/engine/engine.js';
import type { Driver, Milestone } from '../../evolution/engine/run.js';
import type { Setup } from './setup.js';

/** A search that is under way. */
export interface LiveSearch {
  readonly setup: Setup;
  readonly evolution: Evolution<Float32Array>;
  readonly milestone: Readonly<Milestone>;
  /** Reports a backend that has scored individuals. */
  readonly used: (use: BackendUse) => unknown;
}

/** The genes to return, and the individuals that were scored to find them after the last generation. */
export interface Finish {
  readonly best: Float32Array;
  readonly cost: number;
  readonly evaluations: number;
}

/** Does the work of a search, on this machine or on others. */
export interface SearchDriver extends Driver {
  /** The work that follows the last generation. After an abort it may give nothing. */
  finish(): Promise<Finish | undefined>;
  dispose(): void;
}

export type StartDriver = (search: LiveSearch) => Promise<SearchDriver>;
