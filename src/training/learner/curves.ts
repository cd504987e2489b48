// For two classes a curve has 11 knots, at quantiles in which both classes weigh alike. A numeric
// target gets up to 25, and more around a step. With more than 25 inputs each gets fewer, and of a
// large file the fit sees a sample of 800,000 cells that keeps a rare class whole.
//
// Learns a curve for each input, and then any terms over pairs.
import type { ScoringProblem } from '../../backends/backend.js';
import type { Dataset } from '../../data/dataset.js';
import type { Curve } from '../../data/preparation/curve.js';
import type { Pair } from '../../data/preparation/pair.js';
import { inputValues } from '../../data/preparation/statistics.js';
import type { Loss } from '../../metrics/loss.js';
import { optionsOf } from '../../models/kinds.js';
import { clamp, sum } from '../../support/arrays.js';
import { randomStream } from '../../support/random.js';
import { type Additive, fitAdditive, signsOf } from './additive.js';
import { type Axis, evenAxis, layAxis } from './axis.js';
import { withAllValues } from './categories.js';
import { commonValues, specialValues, tellingSpikes } from './codes.js';
import { type Block, Design } from './design.js';
import { type Freedom, missedBy, tempered, withPairs } from './flexible.js';
import { refitJointly } from './joint.js';
import { outline } from './outline.js';
import { type MergedCurves, plainSum } from './plain-sum.js';
import { Regression } from './regression.js';

interface Curves extends Omit<MergedCurves, 'heights'> {
  readonly curves: Curve[];
  readonly pairs: Pair[];
  readonly missed?: () => number[];
}

/** Terms with their heights, whether those were fitted together with `w`, and the loss that they leave. */
type Merged = MergedCurves & {
  readonly axes: readonly Axis[];
  readonly joint: boolean;
  readonly total: number;
};

/** The log-likelihood that each pair must still gain, once `w` has been fitted too. */
const PAIR_WORTH = 4;
/** The log-likelihood that a curve must gain by turning. */
const TURN_PRICE = 3;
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

/** The rows that the fits of `auto` see. They do not depend on the run's seed. */
export function fittingRows({ dataset, metric }: ScoringProblem): Dataset {
  const count = Math.max(FEWEST_ROWS, Math.floor(MOST_CELLS / dataset.inputs));
  return metric.sample(dataset, count, randomStream(0, 'curves'));
}

export function fitCurves(problem: ScoringProblem, freedom: Freedom): Curves {
  const { flexible } = freedom;
  const { loss: lossOf } = problem.metric;
  const seen = fittingRows(problem);
  const [rows, loss] = flexible ? tempered(seen, lossOf) : [seen, lossOf(seen)];
  const { interpolation } = optionsOf(problem.model);

  function merged(regression: Regression, fit: Additive, features: Dataset): Merged {
    const { axes, heights } = withAllValues(regression, features, problem.dataset);
    const plain = plainSum(axes, heights, fit, loss);
    const joint =
      interpolation &&
      !loss.classes &&
      axes.every((it, at) => it === regression.design.blocks[at].axis)
        ? refitJointly(features, regression.design, fit, loss, plain, interpolation)
        : undefined;
    const { total } = regression.measure(fit.coefficients);
    return {
      axes,
      ...(joint ?? plain),
      joint: Boolean(joint),
      total: total * (1 - (joint?.gained ?? 0)),
    };
  }

  const { regression, fit, free } = fitSingles(rows, loss, freedom);
  const missed = flexible ? undefined : (): number[] => missedBy(regression, fit, rows, freedom);
  let [result, chosen]: [Merged, Omit<Pair, 'scaling'>[]] = [merged(regression, fit, rows), []];
  const paired = flexible && withPairs(regression, free, rows, freedom);
  if (paired) {
    const signed = fitAdditive(paired.regression, paired.monotone, TURN_PRICE);
    const wider = merged(paired.regression, signed, { ...rows, ...paired.rows });
    // Pairs that only imitate what `w` can say by itself are not worth their lines.
    const gain = (sum(loss.counts) * Math.log(result.total / wider.total)) / 2;
    if (!result.joint || gain > PAIR_WORTH * paired.pairs.length)
      [result, chosen] = [wider, paired.pairs];
  }
  const { axes, heights, weights, logOdds } = result;
  const outlines = axes.map((axis, term) => outline(axis, heights[term]));
  const pairs = chosen.map(({ columns, sides, join }, at) => {
    return { columns, sides, join, scaling: outlines[rows.inputs + at].scaling };
  });
  return { curves: outlines.slice(0, rows.inputs), pairs, weights, logOdds, missed };
}

/** The curves of single inputs. `free` are their coefficients from before their directions were fixed. */
function fitSingles(
  rows: Dataset,
  loss: Loss,
  { monotone, categorical, flexible }: Freedom,
): { regression: Regression; fit: Additive; free: Float64Array } {
  const levels = levelsFor(loss, rows.inputs);
  const byRank = loss.classes && levels.length <= CLASS_PIECES / 2;
  const coded = (input: number): boolean => flexible && !monotone[input] && !categorical[input];
  const specials = monotone.map((_, input) =>
    coded(input) ? specialValues(inputValues(rows, input)) : { plain: [], spikes: [] },
  );
  let axes = monotone.map((_, input): Axis => {
    const cells = inputValues(rows, input);
    if (!categorical[input])
      return layAxis(cells, loss, levels, { byRank, codes: specials[input].plain });
    return {
      ...evenAxis([0], 'category'),
      hasGaps: cells.includes(NaN),
      codes: commonValues(cells),
    };
  });
  for (let round = 0; ; round++) {
    const regression = new Regression(new Design(axes, rows), loss);
    const { design } = regression;
    regression.learn(signsOf(design, monotone));
    const free = regression.coefficients;
    const measured = flexible && round === 0 ? regression.measure() : undefined;
    const fit = fitAdditive(regression, monotone, flexible ? TURN_PRICE : Infinity);
    const splitting = round < MOST_SPLITS && !loss.classes && design.size < MOST_COEFFICIENTS;
    const finer = design.blocks.map((block, input) => {
      const { axis } = block;
      const splits = splitting ? splitsOf(block, fit) : [];
      const spikes = measured
        ? tellingSpikes(specials[input].spikes, inputValues(rows, input), measured, fit.noise)
        : [];
      if (splits.length + spikes.length === 0) return axis;
      const codes = [...axis.codes, ...spikes].sort((a, b) => a - b);
      const knots = spikes.length > 0 ? levels : [...axis.levels, ...splits].sort((a, b) => a - b);
      return layAxis(inputValues(rows, input), loss, knots, { byRank, codes });
    });
    if (finer.every((axis, input) => axis === axes[input])) return { regression, fit, free };
    axes = finer;
  }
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
