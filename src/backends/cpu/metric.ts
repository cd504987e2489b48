import type { MetricKind } from '../../metrics/metric.js';
import { roundUp } from '../../support/arrays.js';
import type { Address, Machine } from './machine.js';
import { GROUP, type ScoreGroup, type TaskRows, type TotalGroup } from './task.js';

/** Joins any model's scores to the metric of its rows. */
export function withMetric(machine: Machine, rows: TaskRows, score: ScoreGroup): TotalGroup {
  // An odd number of cache lines, so that a group's scores do not compete for the same cache sets.
  const pitch = roundUp(4 * rows.count, 128) + 64;
  const scores = machine.allocate(GROUP * pitch);
  const reduce = REDUCTIONS[rows.metric](machine, rows);
  return (genomes, count, totals, at) => {
    score(genomes, count, scores, pitch);
    for (let member = 0; member < count; member++)
      totals[at + member] = reduce(scores + member * pitch);
  };
}

/** The rough cost of the metric for one individual. */
export function metricNanoseconds({ count, anchors }: TaskRows): number {
  return anchors === 0 ? 0.5 * count : 3 * count + 15 * anchors;
}

/** Makes the function from one individual's scores to the metric's total. */
type Reduction = (machine: Machine, rows: TaskRows) => (scores: Address) => number;

const REDUCTIONS: Record<MetricKind, Reduction> = {
  distance(machine, rows) {
    const weights = machine.upload(new Float32Array(rows.weights));
    const targets = machine.upload(rows.targets);
    return (scores) => machine.kernels.sumSquares(scores, targets, weights, rows.count);
  },
  auc: byRanking('countPairs'),
  'average-precision': byRanking('sumPrecision'),
  recall: unavailable,
  'partial-auc': unavailable,
  'equal-error-rate': unavailable,
};

function byRanking(kernel: 'countPairs' | 'sumPrecision'): Reduction {
  return (machine, { count, anchors, weights: whole }) => {
    const weights = machine.upload(new Uint32Array(whole));
    const workspace = machine.allocate(machine.kernels.rankingBytes(count, anchors));
    const rank = machine.kernels[kernel];
    return (scores) => rank(scores, weights, count, anchors, workspace);
  };
}

function unavailable(_: Machine, { metric }: TaskRows): never {
  throw new Error(`The cpu backend has no reduction for ${metric}.`);
}
