import type { MetricKind } from '../../metrics/metric.js';
import type { ModelKind } from '../../models/kinds.js';
import type { MergedRows } from '../packing/rows.js';
import type { Address } from './kernels.js';

/** Individuals that share one pass over the data: four vectors of four lanes. */
export const GROUP = 16;

/** What a metric needs of the rows. See {@link MergedRows}. */
export interface MetricRows extends Pick<
  MergedRows,
  'count' | 'anchors' | 'anchorsArePositive' | 'bounds'
> {
  readonly metric: MetricKind;
  readonly rate: number;
  readonly depth: number;
  /** Neither is rounded. */
  readonly weights: Float64Array;
  readonly targets: Float64Array;
}

/** A problem as plain data, which any thread can take. */
export interface PackedProblem<Inputs extends object = object> {
  readonly kind: ModelKind;
  readonly genes: number;
  readonly rows: MetricRows;
  /** The rows' inputs and the model's settings, as its kernels read them. */
  readonly inputs: Inputs;
}

/** A packed problem, with what only the calling thread needs. */
export interface CpuPlan<Inputs extends object = object> {
  readonly packed: PackedProblem<Inputs>;
  readonly fitnessOf: (total: number) => number;
  /** A rough cost of one individual, which decides how work is shared and never what it gives. */
  readonly nanoseconds: number;
}

/** Writes the finite scores of `count` genomes, at most a group, each `pitch` bytes after the last. */
export type ScoreGroup = (genomes: Address, count: number, scores: Address, pitch: number) => void;

/** Writes the metric's total for each of `count` genomes, at most a group, from `totals[at]` on. */
export type TotalGroup = (
  genomes: Address,
  count: number,
  totals: Float64Array,
  at: number,
) => void;
