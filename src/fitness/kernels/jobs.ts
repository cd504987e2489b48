// Small seeded jobs that between them run every kernel, in the shapes for hardware and for software.
import type { ScoringProblem } from '../../backends/backend.js';
import type { PackedWowa } from '../../backends/packing/wowa.js';
import { type Dataset, toDataset } from '../../data/dataset.js';
import { type Metric, metricNamed } from '../../metrics/metric.js';
import { type ModelOption, specOf } from '../../models/kinds.js';
import { below, randomStream, type Seed } from '../../support/random.js';

export interface KernelJob extends Pick<ScoringProblem, 'scaling'> {
  readonly name: string;
  readonly metric: Metric;
  readonly rows: number;
  readonly inputs: number;
  readonly model?: ModelOption;
  readonly form?: PackedWowa['form'];
  /** The share of positive rows. Default a half. */
  readonly positives?: number;
  readonly weighted?: boolean;
  /** The rows of each query. */
  readonly listLength?: number;
  /** For a model that only a GPU runs: its scores in f64. */
  readonly twin?: (genes: Float32Array, dataset: Dataset) => Float64Array;
}

const WEIGHTED_SUM = `
fn score(genes: array<f32, GENES>, row: array<f32, INPUTS>) -> f32 {
  var total = 0.0;
  for (var input = 0u; input < INPUTS; input++) {
    total += genes[input] * row[input];
  }
  return total;
}`;

function weightedSums(genes: Float32Array, { rows, inputs, values }: Dataset): Float64Array {
  return Float64Array.from({ length: rows }, (_, row) =>
    genes.reduce((total, gene, input) => total + gene * values[row * inputs + input], 0),
  );
}

export const KERNEL_JOBS: readonly KernelJob[] = [
  { name: 'WOWA by factor', metric: 'distance', rows: 4000, inputs: 6, form: 'factor' },
  { name: 'WOWA by groups', metric: 'distance', rows: 4000, inputs: 4, form: 'table' },
  { name: 'WOWA by table', metric: 'distance', rows: 2000, inputs: 9, form: 'table' },
  { name: 'WOWA, wide', metric: 'distance', rows: 1000, inputs: 24 },
  { name: 'WOWA, few rows', metric: 'auc', rows: 2000, inputs: 8 },
  { name: 'WOWA, rare class', metric: 'average-precision', rows: 6000, inputs: 4, positives: 0.02 },
  { name: 'WOWA, more rows', metric: 'equal-error-rate', rows: 6000, inputs: 4 },
  { name: 'WOWA, weighted', metric: 'recall@0.1', rows: 20_000, inputs: 4, weighted: true },
  { name: 'WOWA, wide', metric: 'partial-auc@0.2', rows: 1000, inputs: 24 },
  { name: 'WOWA, short lists', metric: 'ndcg@10', rows: 1000, inputs: 24, listLength: 20 },
  {
    name: 'WOWA, long lists',
    metric: 'mrr@30',
    rows: 10_000,
    inputs: 4,
    positives: 0.02,
    listLength: 5000,
  },
  { name: 'formulas', metric: 'distance', rows: 4000, inputs: 8, model: 'tree' },
  {
    name: 'formulas, scaled',
    metric: 'distance',
    rows: 4000,
    inputs: 8,
    model: { kind: 'tree', linearScaling: true },
    scaling: { rising: false },
  },
  { name: 'rules', metric: 'auc', rows: 10_000, inputs: 8, model: 'rules' },
  {
    name: 'a model in WGSL',
    metric: 'distance',
    rows: 2000,
    inputs: 8,
    model: { kind: 'custom', wgsl: WEIGHTED_SUM, genes: 8, min: -1, max: 1 },
    twin: weightedSums,
  },
];

/** A fitness of one's own, with its twin. */
export const FITNESS_JOB = {
  genes: 32,
  min: -1,
  max: 1,
  wgsl: `
fn fitness(genes: array<f32, GENES>) -> f32 {
  var total = 0.0;
  for (var at = 0u; at < GENES; at++) {
    total += genes[at] * genes[at];
  }
  return total;
}`,
  fitness: (genes: number[]): number => genes.reduce((total, gene) => total + gene * gene, 0),
};

/** Inputs are multiples of a power of two, so that they tie, and f32 holds them exactly. */
const STEPS = 1024;

export function problemFor(job: KernelJob, seed: Seed): ScoringProblem {
  const { rows, inputs, positives = 0.5, weighted, listLength, scaling } = job;
  const random = randomStream(seed, 'kernel rows');
  const each = (value: (row: number) => number): Float64Array =>
    Float64Array.from({ length: rows }, (_, row) => value(row));
  const labels = each((row) => Math.floor((row + 1) * positives) - Math.floor(row * positives));
  const data = Float64Array.from(
    { length: rows * inputs },
    (_, at) => below(STEPS, random) / STEPS + labels[Math.floor(at / inputs)] / 8,
  );
  const metric = metricNamed(job.metric);
  // A distance from noisy labels is mostly their noise, beside which a wrong score would not show.
  const expected = metric.euclidean ? each((row) => data[row * inputs]) : labels;
  const dataset = toDataset(data, expected, {
    weights: weighted ? each(() => 1 + below(9, random)) : undefined,
    queries: listLength ? each((row) => Math.floor(row / listLength)) : undefined,
  });
  return { dataset, metric, model: specOf(job.model), scaling };
}
