// What a category needs beyond the joint fit: worths for its rarer values, and a guard against its labels.
import type { Loss } from '../../metrics/loss.js';
import type { FittedTerms } from '../inputs.js';
import type { Dataset, Matrix } from '../../data/dataset.js';
import { placeOf, rangeOfCurve } from '../../data/preparation/curve.js';
import { inputValues } from '../../data/preparation/statistics.js';
import { FEWEST_ROWS } from '../../data/table/categories.js';
import { clamp, sum } from '../../support/arrays.js';
import { dot } from '../../support/linear.js';
import type { Axis } from './axis.js';
import { tallyOf } from './codes.js';
import { CATEGORY_PRIOR } from './prior.js';
import type { Regression } from './regression.js';

const NEWTON_STEPS = 4;
const VARIANCE_ROUNDS = 30;
/** In log-odds or in deviations of the target. A longer step could overshoot. */
const LONGEST_STEP = 2;

/**
 * The axes and heights of a regression, in which each category lists every value of `all` rows. One
 * with few of the regression's `rows` stays at the neutral height, so that it cannot tell their labels.
 */
export function withAllValues(
  { design, coefficients, loss, noise }: Regression,
  rows: Matrix,
  all: Matrix,
): { axes: Axis[]; heights: number[][] } {
  const axes = design.blocks.map(({ axis }) => axis);
  const heights = design.blocks.map((block) => design.heightsOf(block, coefficients));
  let scores: Float64Array | undefined;
  design.blocks.forEach(({ axis }, input) => {
    if (axis.role !== 'category') return;
    const codes = tallyOf(inputValues(all, input)).map(({ value }) => value);
    if (codes.length === axis.codes.length) return;
    const column = inputValues(rows, input);
    const open = tallyOf(column)
      .filter(({ value, rows: count }) => count >= FEWEST_ROWS && placeOf(axis.codes, value) < 0)
      .map(({ value }) => value);
    const places = Int32Array.from(column, (value) => placeOf(open, value));
    const worths = new Float64Array(open.length);
    const now = (scores ??= design.scores(coefficients));
    const [slopes, curvatures] = [now.slice(), now.slice()];
    for (let step = 0; step < NEWTON_STEPS && open.length > 0; step++) {
      const [pulls, masses] = [worths.map(() => 0), worths.map(() => 0)];
      loss.at(now, slopes, curvatures);
      places.forEach((place, row) => {
        if (place < 0) return;
        pulls[place] += (curvatures[row] * worths[place] - slopes[row]) / noise;
        masses[place] += curvatures[row] / noise;
      });
      const moves = shrunken(pulls, masses).worths.map((worth, at) =>
        clamp(worth - worths[at], -LONGEST_STEP, LONGEST_STEP),
      );
      moves.forEach((move, at) => (worths[at] += move));
      places.forEach((place, row) => (now[row] += place < 0 ? 0 : moves[place]));
    }
    const [blank, ...own] = heights[input];
    const worthOf = (value: number): number =>
      own[placeOf(axis.codes, value)] ?? worths[placeOf(open, value)] ?? 0;
    heights[input] = [blank, ...codes.map(worthOf), 0];
    axes[input] = { ...axis, codes };
  });
  return { axes, heights };
}

/** Each `pull` over its `mass`, drawn toward 0 by the variance that MacKay's rule finds for them all. */
function shrunken(
  pulls: Float64Array,
  masses: Float64Array,
): { worths: Float64Array; variance: number } {
  const [priorVariance, pseudoCount] = CATEGORY_PRIOR;
  let [variance, worths]: [number, Float64Array] = [priorVariance, pulls];
  for (let round = 0; round < VARIANCE_ROUNDS; round++) {
    const precisions = masses.map((mass) => mass + 1 / variance);
    worths = pulls.map((pull, at) => pull / precisions[at]);
    const determined = sum(masses.map((mass, at) => mass / precisions[at]));
    variance = (dot(worths, worths) + pseudoCount * priorVariance) / (determined + pseudoCount);
  }
  return { worths, variance };
}

/**
 * The rows, in which each category has the worth that it would have had without that row. A search
 * would otherwise find that the worths tell the labels, and lean on them. One Newton step gives it.
 */
export function leavingOut(
  raw: Dataset,
  learned: FittedTerms,
  lossOf: (rows: Dataset) => Loss,
): Dataset {
  const { terms, dataset, weights, logOdds } = learned;
  if (!terms.some(({ shape }) => shape === 'category')) return dataset;
  const { rows, inputs } = dataset;
  const loss = lossOf(dataset);
  const { slope = 1 / loss.unit, intercept = -loss.origin / loss.unit } = logOdds ?? {};
  const scores = new Float64Array(rows).map(
    (_, row) => intercept + slope * dot(weights.p, dataset.values, row * inputs),
  );
  const [slopes, curvatures] = [scores.slice(), scores.slice()];
  const total = loss.at(scores, slopes, curvatures);
  const noise = loss.classes ? 1 : (2 * total) / sum(loss.counts) || 1;
  const values = dataset.values.slice();
  terms.forEach((term, at) => {
    const unit = slope * weights.p[at];
    if (term.shape !== 'category' || unit === 0) return;
    const { from, to } = term.codes;
    const [neutral] = term.scaling.to;
    const places = Int32Array.from(inputValues(raw, term.columns[0]), (cell) =>
      placeOf(from, cell),
    );
    const [pulls, masses] = [0, 1].map(() => new Float64Array(from.length));
    const fitted = [...places.keys()].filter((row) => (to[places[row]] ?? neutral) !== neutral);
    for (const row of fitted) {
      const place = places[row];
      pulls[place] += (curvatures[row] * unit * (to[place] - neutral) - slopes[row]) / noise;
      masses[place] += curvatures[row] / noise;
    }
    const { variance } = shrunken(pulls, masses);
    const [low, high] = rangeOfCurve(term);
    for (const row of fitted) {
      // Of a row that counts several times, one is left out.
      const share = Math.min(1, 1 / loss.counts[row]) / noise;
      const precision = masses[places[row]] + 1 / variance - share * curvatures[row];
      const cell = row * inputs + at;
      values[cell] = clamp(values[cell] + (share * slopes[row]) / precision / unit, low, high);
    }
  });
  return { ...dataset, values };
}
