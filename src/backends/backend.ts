import type { Dataset } from '../data/dataset.js';
import type { MetricDefinition } from '../metrics/metric.js';
import type { ModelSpec } from '../models/kinds.js';
import type { OnNotice } from '../support/notices.js';

export const BACKENDS = ['gpu', 'cpu', 'reference'] as const;

/** Where fitness is computed: WGSL, WebAssembly SIMD, or plain f64 code. */
export type Backend = (typeof BACKENDS)[number];

/** The WebGPU adapter behind a result. */
export interface Adapter {
  /** The product and its driver, as far as they are disclosed. */
  name: string;
  /** Whether it runs on the CPU, as lavapipe and SwiftShader do. */
  software: boolean;
}

/** A backend with its adapter. Runs on the same one agree bit for bit. */
export interface BackendUse {
  /** The backend that did the scoring. */
  backend: Backend;
  /** The adapter of the gpu backend, or null on the others. */
  adapter: Adapter | null;
}

/** What a backend is asked to score. */
export interface ScoringProblem {
  readonly dataset: Dataset;
  readonly model: ModelSpec;
  readonly metric: MetricDefinition;
  /** Asks for a formula's distance after its least-squares line, whose factor `rising` keeps from being negative. */
  readonly scaling?: { readonly rising: boolean };
}

/** Where to score, and how much. The amount tells `auto` whether a GPU repays its start. */
export interface BackendSettings {
  readonly backend: Backend | 'auto';
  /** The most threads that the CPU backend may use. */
  readonly threads?: number;
  readonly population?: number;
  readonly generations?: number;
  readonly evaluations?: number;
  readonly onNotice?: OnNotice;
  /** Takes a GPU even if it computes wrongly, in order to show how. */
  readonly unchecked?: boolean;
}

/** Scores whole populations against one data set. */
export interface Evaluator {
  /** The backend in use. */
  readonly backend: Backend;
  /** The adapter in use, or null on the other backends. */
  readonly adapter: Adapter | null;
  /**
   * One fitness for each genome, in the metric's own units. A WOWA genome is `w`, then `p`: genes
   * are non-negative, and each half is divided by its sum. docs/models.md has the other kinds.
   * Leave `genomes` alone until it resolves.
   */
  evaluate(genomes: Float32Array): Promise<Float64Array>;
  /** Frees the device or the threads. */
  dispose(): void;
}

/** An evaluator as a search holds it. */
export interface CheckedEvaluator extends Evaluator {
  /** On a GPU: throws a `WrongResultError` unless its best result so far is right, and that for `best`. */
  readonly confirm?: (best?: Float32Array) => Promise<void>;
}

/** The GPU device went away, and took the evaluator's data with it. */
export class DeviceLostError extends Error {
  override name = 'DeviceLostError';
}
