// Gives each value of a category that the joint fit had no room for a worth of its own.
import type { Matrix } from '../../data/dataset.js';
import { placeOf } from '../../data/preparation/curve.js';
import { inputValues } from '../../data/preparation/statistics.js';
import { clamp, sum } from '../../support/arrays.js';
import { dot } from '../../support/linear.js';
import type { Axis } from './axis.js';
import { FEWEST_ROWS, tallyOf } from './codes.js';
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
      const moves = shrunken(pulls, masses).map((worth, at) =>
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
function shrunken(pulls: Float64Array, masses: Float64Array): Float64Array {
  const [priorVariance, pseudoCount] = CATEGORY_PRIOR;
  let [variance, worths]: [number, Float64Array] = [priorVariance, pulls];
  for (let round = 0; round < VARIANCE_ROUNDS; round++) {
    const precisions = masses.map((mass) => mass + 1 / variance);
    worths = pulls.map((pull, at) => pull / precisions[at]);
    const determined = sum(masses.map((mass, at) => mass / precisions[at]));
    variance = (dot(worths, worths) + pseudoCount * priorVariance) / (determined + pseudoCount);
  }
  return worths;
}
