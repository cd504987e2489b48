// The values of a metric that a sound device may give. It uses only the metric's definition in f64.
import { type Dataset, weightOf, withoutWeightless } from '../../../data/dataset.js';
import { measurer } from '../../../metrics/metric.js';
import { familyOf } from '../../../models/kinds.js';
import { bestLine, centreOf, momentsOf } from '../../../models/tree/line.js';
import { clamp, indices } from '../../../support/arrays.js';
import type { ScoringProblem } from '../../backend.js';
import { mergeRows } from '../../packing/rows.js';
import type { Doubt } from './witness.js';

/** What the sums of a metric may lose in f32: of a rank metric in all, and of another in proportion. */
const SUMMING = { ordinal: 1e-4, relative: 3e-4 };
/** What a sum of errors may lose beside that, as a share of the numbers that were subtracted. */
const CANCELLING = 4e-6;
/** The square of a smaller number may be flushed to 0. */
const LEAST_ROOT = 2 ** -55;

export type Range = readonly [low: number, high: number];

/** The fitness of an individual that has these scores. */
export function fitnessFrom(
  problem: ScoringProblem,
  genes: Float32Array,
  scores: Float64Array,
): number {
  const freedom = freedomOf(problem, genes);
  return freedom
    ? Math.sqrt(bestLine(momentsOf(scores, problem.dataset), freedom).squares)
    : measurer(problem.metric, problem.dataset)(scores);
}

function freedomOf(
  { model, dataset, scaling }: ScoringProblem,
  genes: Float32Array,
): number | undefined {
  const { leastSquares } = familyOf(model, dataset.inputs);
  return scaling && leastSquares?.(scaling.rising)?.freedomOf(genes, 0);
}

/** From the least of `values` to the greatest, and as much further as summing explains. */
export function around({ metric }: ScoringProblem, values: readonly number[]): Range {
  const slack = (value: number): number =>
    metric.ordinal ? SUMMING.ordinal : SUMMING.relative * Math.abs(value);
  const [low, high] = [Math.min(...values), Math.max(...values)].map((value) =>
    clamp(value, -Number.MAX_VALUE, Number.MAX_VALUE),
  );
  return [low - slack(low), high + slack(high)];
}

/** The fitness if each score in doubt errs in the model's favour, and if each errs against it. */
export function extremes(
  problem: ScoringProblem,
  genes: Float32Array,
  scores: Float64Array,
  doubt: Doubt,
): number[] {
  const { metric, dataset } = problem;
  if (metric.ordinal) {
    const errors = contested(scores, doubt);
    const weights = weightsOnDevice(problem);
    const kept = indices(dataset.rows).filter((row) => weights?.[row] !== 0);
    const measure = measurer(metric, withoutWeightless({ ...dataset, weights }));
    return [1, -1].map((favour) => {
      const ranks = ranksWhenMoved({ ...dataset, weights }, kept, scores, errors, favour);
      return measure(Float64Array.from(kept, (row) => ranks[row]));
    });
  }
  const { expected } = dataset;
  const floor =
    CANCELLING * (doubt.reach || largest(expected)) +
    LEAST_ROOT * (doubt.reach || 1 + largest(scores));
  if (freedomOf(problem, genes)) {
    const fitness = fitnessFrom(problem, genes, scores);
    const shift = shiftOfLine(dataset, scores, doubt) + floor * Math.sqrt(weightOf(dataset));
    return [fitness - shift, fitness + shift];
  }
  const gaps = scores.map((score, row) => Math.abs(score - expected[row]));
  return [1, -1].map((favour) => {
    const moved = scores.map((score, row) => {
      const gap = Math.max(gaps[row] - favour * (doubt.errors[row] + floor), 0);
      return expected[row] + (score < expected[row] ? -gap : gap);
    });
    return measurer(metric, dataset)(moved);
  });
}

function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** A line stretches the scores to the size of the targets, and their errors with them. */
function shiftOfLine({ expected, weights }: Dataset, scores: Float64Array, doubt: Doubt): number {
  const blur = doubt.errors.map((error) => error + LEAST_ROOT);
  const [score, target, error] = [scores, expected, blur].map((values) => {
    const { weight, mean, squares } = centreOf(values, weights);
    return { spread: Math.sqrt(squares), length: Math.sqrt(squares + weight * mean * mean) };
  });
  const stretched = (size: 'spread' | 'length'): number =>
    target[size] * Math.min(1, (2 * error.length) / score[size]);
  return error.length + Math.max(stretched('spread'), stretched('length'));
}

/** The errors, with 0 for rows that can change places with no row but their like, and so stay tied. */
function contested(scores: Float64Array, { errors, alike }: Doubt): Float64Array {
  const lowest = scores.map((score, row) => score - errors[row]);
  const order = indices(scores.length).sort((a, b) => lowest[a] - lowest[b]);
  const kept = new Float64Array(scores.length);
  for (let first = 0, end = 0; first < order.length; first = end) {
    let mixed = false;
    for (let top = lowest[order[first]]; end < order.length && lowest[order[end]] <= top; end++) {
      top = Math.max(top, scores[order[end]] + errors[order[end]]);
      mixed ||= !alike(order[first], order[end]);
    }
    if (mixed) for (const row of order.subarray(first, end)) kept[row] = errors[row];
  }
  return kept;
}

/** A device ranks with rounded weights, and a metric that has steps can tell. Equal rows become one. */
function weightsOnDevice(problem: ScoringProblem): Float64Array | undefined {
  const { dataset } = problem;
  if (!dataset.weights) return undefined;
  const { sources, weights, anchors, anchorsArePositive, negativeWorth } = mergeRows(problem);
  const rounded = new Float64Array(dataset.rows);
  sources.forEach((row, at) => {
    rounded[row] = weights[at] * (at < anchors === anchorsArePositive ? 1 : negativeWorth);
  });
  return rounded;
}

/**
 * The ranks of `rows` once the higher targets have moved up by their errors and the lower ones down,
 * or for a `favour` of −1 the reverse. Neighbours with one target matter to a precision: it is
 * highest if they tie, and lowest if the lighter comes first.
 */
function ranksWhenMoved(
  { expected, weights }: Dataset,
  rows: Uint32Array,
  scores: Float64Array,
  errors: Float64Array,
  favour: number,
): Float64Array {
  const grades = [...new Set(expected.toSorted())];
  const pushes = new Map(grades.map((grade, at) => [grade, 2 * at + 1 - grades.length]));
  const moved = scores.map(
    (score, row) => score + favour * (pushes.get(expected[row]) as number) * errors[row],
  );
  const order = rows.toSorted((a, b) => moved[b] - moved[a]);
  const near = (a: number, b: number): boolean =>
    expected[a] === expected[b] && Math.abs(scores[a] - scores[b]) < errors[a] + errors[b];
  const ranks = new Float64Array(scores.length);
  for (let first = 0, end = 1; first < order.length; first = end++) {
    while (end < order.length && near(order[end - 1], order[end])) end++;
    const run = order.subarray(first, end);
    const [row, above] = [run[0], order[first - 1]];
    const top = first > 0 && moved[row] === moved[above] ? ranks[above] : -first;
    if (favour < 0 && weights) run.sort((a, b) => weights[a] - weights[b]);
    run.forEach((member, at) => (ranks[member] = favour > 0 ? top : top - at));
  }
  return ranks;
}
