// Learns a curve for each input.
import type { ScoringProblem } from '../../backends/backend.js';
import type { Dataset } from '../../data/dataset.js';
import type { Scaling } from '../../data/preparation/scaling.js';
import { inputValues } from '../../data/preparation/statistics.js';
import type { Monotonicity } from '../../data/preparation/terms.js';
import type { Loss } from '../../metrics/loss.js';
import { optionsOf } from '../../models/kinds.js';
import { clamp, sum } from '../../support/arrays.js';
import { randomStream } from '../../support/random.js';
import { type Additive, fitAdditive } from './additive.js';
import { type Axis, layAxis } from './axis.js';
import { type Block, Design } from './design.js';
import { refitJointly } from './joint.js';
import { type MergedCurves, plainSum } from './plain-sum.js';

interface Curves extends Omit<MergedCurves, 'heights'> {
  readonly curves: { scaling: Scaling; blank: number }[];
}

/** More cells than this move the curves too little to repay their time. */
const MOST_CELLS = 800_000;
const FEWEST_ROWS = 10_000;
/** The fit takes time in the cube of this, so many inputs get fewer pieces each. */
const MOST_COEFFICIENTS = 256;
/** How often a numeric curve's pieces may be halved, if they hide this share of the noise. */
const MOST_SPLITS = 4;
const VISIBLE = 0.01;
const CLASS_PIECES = 10;
const MOST_NUMERIC_PIECES = 20;
/** The outer knots for classes, so that no outlier stretches a piece. */
const END = 0.005;
/** A numeric target is often decided in a long tail, which gets these knots too. */
const TAIL = [0, 0.004, 0.02];
/** A curve goes on past its knots with the slope of this many of its outer pieces. */
const END_PIECES = 2;

/** The rows that the fits of `auto` see. They do not depend on the run's seed. */
export function fittingRows({ dataset, metric }: ScoringProblem): Dataset {
  const count = Math.max(FEWEST_ROWS, Math.floor(MOST_CELLS / dataset.inputs));
  return metric.sample(dataset, count, randomStream(0, 'curves'));
}

export function fitCurves(problem: ScoringProblem, monotone: readonly Monotonicity[]): Curves {
  const rows = fittingRows(problem);
  const loss = problem.metric.loss(rows);
  const levels = levelsFor(loss, rows.inputs);
  const byRank = loss.classes && levels.length <= CLASS_PIECES / 2;
  let axes = monotone.map((_, input) => layAxis(inputValues(rows, input), loss, levels, byRank));
  let design = new Design(axes, rows);
  let fit = fitAdditive(design, loss, monotone);
  for (
    let round = 0;
    round < MOST_SPLITS && !loss.classes && design.size < MOST_COEFFICIENTS;
    round++
  ) {
    const splits = design.blocks.map((block) => splitsOf(block, fit));
    if (splits.flat().length === 0) break;
    axes = axes.map((axis, input) => {
      const finer = [...axis.levels, ...splits[input]].sort((a, b) => a - b);
      return splits[input].length === 0 ? axis : layAxis(inputValues(rows, input), loss, finer);
    });
    design = new Design(axes, rows);
    fit = fitAdditive(design, loss, monotone);
  }
  const plain = plainSum(design, fit, loss);
  const { interpolation } = optionsOf(problem.model);
  const joint =
    interpolation && !loss.classes
      ? refitJointly(rows, design, fit, loss, plain, interpolation)
      : undefined;
  const { heights, ...merge } = joint ?? plain;
  const curves = axes.map((axis, input) => {
    const [blank, ...atKnots] = heights[input];
    return { scaling: scalingOf(axis, atKnots), blank };
  });
  return { curves, ...merge };
}

/** The middle of each piece that rises so much more than its neighbours that it may hide a step. */
function splitsOf(
  { axis: { levels }, first, pieces }: Block,
  { coefficients, noise }: Additive,
): number[] {
  const widths = levels.slice(1).map((level, piece) => level - levels[piece]);
  const slopes = widths.map((width, piece) => Math.abs(coefficients[first + piece]) / width);
  return widths.flatMap((width, piece) => {
    const beside = Math.min(slopes[piece - 1] ?? Infinity, slopes[piece + 1] ?? Infinity);
    const excess = (slopes[piece] - 2 * beside) * width;
    // A straight line across a step of that height leaves this much squared error.
    const error = (width * excess ** 2) / 12;
    return pieces > 2 && excess > 0 && error > VISIBLE * noise ? [levels[piece] + width / 2] : [];
  });
}

/** The quantiles that get a knot. */
function levelsFor({ classes, counts }: Loss, inputs: number): number[] {
  const room = Math.max(1, Math.floor(MOST_COEFFICIENTS / inputs));
  const wanted = classes ? CLASS_PIECES : clamp(Math.cbrt(sum(counts)), 4, MOST_NUMERIC_PIECES);
  const pieces = Math.min(Math.round(wanted), room);
  const end = classes ? END : 0;
  const even = Array.from({ length: pieces + 1 }, (_, at) => end + ((1 - 2 * end) * at) / pieces);
  if (classes || room < pieces + TAIL.length) return even;
  return [...TAIL, ...even.slice(1, -1), ...TAIL.map((level) => 1 - level).reverse()];
}

/** The line through the heights, without the points that lie in the midst of a level stretch. */
function scalingOf(axis: Axis, heights: readonly number[]): Scaling {
  const { places } = axis;
  const inner = places.to.map((place) => {
    const knot = Math.floor(place);
    return (
      heights[knot] + (place === knot ? 0 : (place - knot) * (heights[knot + 1] - heights[knot]))
    );
  });
  const [before, after] = [onward(axis, heights, 0), onward(axis, heights, 1)];
  const from = [...before.from.toReversed(), ...places.from, ...after.from];
  const to = [...before.to.toReversed(), ...inner, ...after.to];
  const matters = (_: number, at: number): boolean =>
    to[at] !== (to[at - 1] ?? to[at]) || to[at] !== (to[at + 1] ?? to[at]);
  if (!to.some(matters)) return { from: [from[0]], to: [to[0]] };
  return { from: from.filter(matters), to: to.filter(matters) };
}

/**
 * The points past the lower or the upper end. A value beyond all those of the training rows is more
 * extreme than they are, so from there the curve goes on as it ended. It stops within its own width
 * and height again, so that no outlier is unbounded.
 */
function onward({ knots, extremes }: Axis, heights: readonly number[], side: 0 | 1): Scaling {
  const last = knots.length - 1;
  const end = side * last;
  const back = Math.abs(end - Math.min(END_PIECES, knots.length >> 1));
  const [run, rise] = [knots[end] - knots[back], heights[end] - heights[back]];
  const times = Math.min(
    Math.abs((knots[last] - knots[0]) / run),
    Math.abs((heights[last] - heights[0]) / rise),
  );
  const from = [extremes[side], extremes[side] + times * run];
  if (rise === 0 || !Number.isFinite(from[1]) || from[1] === from[0]) return { from: [], to: [] };
  const skipped = Number(from[0] === knots[end]);
  return {
    from: from.slice(skipped),
    to: [heights[end], heights[end] + times * rise].slice(skipped),
  };
}
