// How each metric reduces one individual's scores to a number.
import type { MetricKind } from '../../metrics/metric.js';
import { RATE_SLACK, standardiseArea } from '../../metrics/ranking.js';
import { roundUp, sum } from '../../support/arrays.js';
import { longestList, worthsUpTo } from '../packing/lists.js';
import type { MergedRows } from '../packing/rows.js';
import { longWeights, wholeWeights } from '../packing/weights.js';
import type { Address, Kernels } from './kernels.js';
import {
  type CpuPlan,
  GROUP,
  type MetricRows,
  type PackedProblem,
  type ScoreGroup,
  type TotalGroup,
} from './packed-problem.js';
import type { WasmInstance } from './wasm-instance.js';

// Rough costs in nanoseconds.
const PER_ROW = { classes: 2, numbers: 0.25, queries: 1.5 };
const PER_ANCHOR = 9;

/** Makes the function from scores to a ranking metric itself, its sum over the queries, or the weighted squared errors. */
type CpuReduction = (wasm: WasmInstance, rows: MetricRows) => (scores: Address) => number;

const REDUCTIONS: Record<MetricKind, CpuReduction> = {
  distance: loadSquares,
  auc: loadAuc,
  ndcg: loadNdcg,
  mrr: loadReciprocalRanks,
  'average-precision': fromCurve((kernels, _, anchorWorth) =>
    kernels.averagePrecision(1 / anchorWorth),
  ),
  recall: fromCurve((kernels, { anchorsArePositive, rate }) =>
    kernels.recallAt(anchorsArePositive, rate * RATE_SLACK),
  ),
  'partial-auc': fromCurve((kernels, { anchorsArePositive, rate }) =>
    standardiseArea(kernels.areaUpTo(anchorsArePositive, rate), rate),
  ),
  'equal-error-rate': fromCurve((kernels, { anchorsArePositive }) =>
    kernels.equalErrorRate(anchorsArePositive),
  ),
};

/** Joins a model's packed inputs, and its rough cost for one individual, to the metric of the rows. */
export function planWithMetric<Inputs extends object>(
  {
    metric,
    count,
    anchors,
    anchorsArePositive,
    realWeights,
    targets,
    bounds,
    fitnessOf,
  }: MergedRows,
  model: Omit<PackedProblem<Inputs>, 'rows'>,
  nanoseconds: number,
): CpuPlan<Inputs> {
  const rows = {
    metric: metric.kind,
    rate: metric.rate,
    depth: metric.depth,
    bounds,
    count,
    anchors,
    anchorsArePositive,
    weights: realWeights,
    targets,
  };
  return {
    packed: { ...model, rows },
    fitnessOf,
    nanoseconds: nanoseconds + PER_ROW[metric.needs] * count + PER_ANCHOR * anchors,
  };
}

/** Joins any model's scores to the metric of its rows, or to a `reduce` of its own. */
export function withMetric(
  wasm: WasmInstance,
  rows: MetricRows,
  score: ScoreGroup,
  reduce: (scores: Address, member: number) => number = REDUCTIONS[rows.metric](wasm, rows),
): TotalGroup {
  // An odd number of cache lines, so that a group's scores do not compete for the same cache sets.
  const pitch = roundUp(4 * rows.count, 128) + 64;
  const scores = wasm.allocate(GROUP * pitch);
  return (genomes, count, totals, at) => {
    score(genomes, count, scores, pitch);
    for (let member = 0; member < count; member++)
      totals[at + member] = reduce(scores + member * pitch, member);
  };
}

function loadSquares(wasm: WasmInstance, rows: MetricRows): (scores: Address) => number {
  const weights = wasm.upload(new Float32Array(rows.weights));
  const targets = wasm.upload(new Float32Array(rows.targets));
  return (scores) => wasm.kernels.sumSquares(scores, targets, weights, rows.count);
}

function loadAuc(wasm: WasmInstance, rows: MetricRows): (scores: Address) => number {
  const { count, anchors, anchorsArePositive } = rows;
  const { whole } = wholeWeights(rows.weights, anchors);
  const pairs = 2 * sum(whole.subarray(0, anchors)) * sum(whole.subarray(anchors));
  const weights = wasm.upload(new Uint32Array(whole));
  const workspace = wasm.allocate(wasm.kernels.pairsBytes(count, anchors));
  return (scores) => {
    const anchorBelow = wasm.kernels.countPairs(scores, weights, count, anchors, workspace);
    return (anchorsArePositive ? pairs - anchorBelow : anchorBelow) / pairs;
  };
}

function loadLists(
  wasm: WasmInstance,
  { bounds = new Uint32Array(1), depth }: MetricRows,
): { bounds: Address; lists: number; longest: number; depth: number } {
  const longest = longestList(bounds);
  return {
    bounds: wasm.upload(bounds.map((row) => 4 * row)),
    lists: (bounds.length - 1) / 2,
    longest,
    depth: Math.min(depth, longest),
  };
}

function loadNdcg(wasm: WasmInstance, rows: MetricRows): (scores: Address) => number {
  const { bounds, lists, longest, depth } = loadLists(wasm, rows);
  const gains = wasm.upload(rows.targets);
  const worths = wasm.upload(worthsUpTo(depth));
  const workspace = wasm.allocate(wasm.kernels.queriesBytes(longest, depth));
  return (scores) => wasm.kernels.sumNdcg(scores, bounds, lists, depth, gains, worths, workspace);
}

function loadReciprocalRanks(wasm: WasmInstance, rows: MetricRows): (scores: Address) => number {
  const { bounds, lists, depth } = loadLists(wasm, rows);
  return (scores) => wasm.kernels.sumReciprocalRanks(scores, bounds, lists, depth);
}

/** A metric that a kernel reads off the ROC curve. */
function fromCurve(
  read: (kernels: Kernels, rows: MetricRows, anchorWorth: number) => number,
): CpuReduction {
  return (wasm, rows) => {
    const { count, anchors } = rows;
    const { words, anchorWorth } = longWeights(rows.weights, anchors);
    const weights = wasm.upload(words);
    const workspace = wasm.allocate(wasm.kernels.curveBytes(count, anchors));
    return (scores) => {
      wasm.kernels.traceCurve(scores, weights, count, anchors, workspace);
      return read(wasm.kernels, rows, anchorWorth);
    };
  };
}
