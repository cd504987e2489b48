import type { MetricKind } from '../../metrics/metric.js';
import type { RulesLayout } from '../../models/rules/spec.js';
import type { Grammar } from '../../models/tree/symbols.js';
import type { MergedRows } from '../packing/rows.js';
import type { DirectForm, TableForm } from '../packing/wowa.js';
import type { Address } from './machine.js';

/** Individuals that share one pass over the data: four vectors of four lanes. */
export const GROUP = 16;

/** What a metric needs of the rows. */
export interface TaskRows {
  readonly metric: MetricKind;
  readonly rate: number;
  readonly count: number;
  readonly anchors: number;
  readonly weights: Float64Array;
  readonly targets: Float32Array;
}

/** The arrays of a packed form (see packing/wowa.ts). */
export type WowaTask = { kind: 'wowa'; inputs: number; interpolation: number } & (
  | Omit<DirectForm, 'rows'>
  | Omit<TableForm, 'rows'>
  | { form: 'factor'; subsets: Uint32Array; factor: Float32Array; panels: number }
);

/** The inputs of the rows, a column every `pitch` bytes. */
interface Columns {
  readonly columns: Float32Array;
  readonly pitch: number;
}

export type TreeTask = Columns & { kind: 'tree'; grammar: Grammar };
export type RulesTask = Columns & { kind: 'rules'; layout: RulesLayout };

/** A packed problem as plain data, which any thread can take. */
export interface Task {
  readonly genes: number;
  readonly rows: TaskRows;
  readonly model: WowaTask | TreeTask | RulesTask;
}

/** A task, with what only the calling thread needs. */
export interface PlannedTask {
  readonly task: Task;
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

export function taskRows({ metric, count, anchors, weights, targets }: MergedRows): TaskRows {
  const { kind, rate } = metric;
  return { metric: kind, rate, count, anchors, weights, targets: new Float32Array(targets) };
}
