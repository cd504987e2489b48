// Refits the curves of a numeric target together with `w` and `p`, by Gauss-Newton. Where the
// target follows the largest or the smallest input, curves that were fitted for a sum are bent to
// make up for it, and no search of the weights alone can undo that.
import type { Dataset } from '../../data/dataset.js';
import { thinRows } from '../../data/thin.js';
import type { Loss } from '../../metrics/loss.js';
import type { Scorer } from '../../models/scorer.js';
import { wowaScorer } from '../../models/wowa/operator.js';
import type { Interpolation } from '../../models/wowa/quantifier.js';
import { normalised, sum } from '../../support/arrays.js';
import { dot, mirrored, multiply } from '../../support/linear.js';
import { dampedNewton, type NewtonStep } from '../../support/newton.js';
import { randomStream } from '../../support/random.js';
import type { Additive } from './additive.js';
import { leastNoise } from './regression.js';
import { Design } from './design.js';
import type { MergedCurves } from './plain-sum.js';
import { solveSigned, type System } from './signed-solve.js';

const MOST_INPUTS = 24;
/** Rows times squared unknowns, which is the work of one step. */
const MOST_WORK = 1.5e8;
const MOST_STEPS = 30;
const DIFFERENCE = 1e-6;
/** The log-likelihood that each input's three more unknowns must earn. Luck gives about 1.5. */
const LEAST_GAIN = 4;
/** Only where the merge takes this share off the squared error is it worth leaving the sum. */
const LEAST_SHARE = 0.03;

/** Nothing, unless the rows clearly call for more than the plain sum. `gained` is a share of its squared error. */
export function refitJointly(
  all: Dataset,
  whole: Design,
  fit: Additive,
  loss: Loss,
  plain: MergedCurves,
  interpolation: Interpolation,
): (MergedCurves & { gained: number }) | undefined {
  const { inputs } = all;
  if (inputs < 2 || inputs > MOST_INPUTS) return undefined;
  const size = whole.size + 3 * inputs;
  const counted = { ...all, weights: loss.counts };
  const rows = thinRows(counted, Math.floor(MOST_WORK / size ** 2), randomStream(0, 'joint'));
  const axes = whole.blocks.map(({ axis }) => axis);
  const fitter = new JointFit(new Design(axes, rows), rows, fit, loss, plain, interpolation);
  const squares = (point: Float64Array): number => fitter.squares(point);
  const point = dampedNewton(fitter.start, MOST_STEPS, squares, (from, before, step) =>
    fitter.stepFrom(from, before, step === 0 ? LEAST_GAIN * inputs : 0.5),
  );
  const share = 1 - squares(point) / squares(fitter.start);
  // A sample's own noise can be fitted by every unknown, and not only by the new ones.
  const luck = rows === counted ? 2 * LEAST_GAIN * inputs : 2 * size;
  if (!(share > Math.max(LEAST_SHARE, luck / fitter.observations))) return undefined;
  return { ...fitter.curvesAt(point), gained: share };
}

/** The unknowns are the design's coefficients, then an offset for each curve, then `w`, then `p`. */
class JointFit {
  readonly start: Float64Array;
  readonly observations: number;
  readonly #targets: Float64Array;
  readonly #counts: Float64Array;
  readonly #signs: Int8Array;
  readonly #penalty: Float64Array;
  /** Where the penalty is 0. */
  readonly #centre: Float64Array;
  /** What each curve is multiplied by, so that the weighted mean at the start is their sum. */
  readonly #gains: number[];

  constructor(
    readonly design: Design,
    rows: Dataset,
    fit: Additive,
    readonly loss: Loss,
    readonly plain: MergedCurves,
    readonly interpolation: Interpolation,
  ) {
    const { w, p } = plain.weights;
    const { size: curves, blocks } = design;
    const kept = rows.rows / loss.counts.length;
    this.#counts = (rows.weights ?? loss.counts).map((count) => count * kept);
    this.observations = sum(this.#counts);
    this.#targets = rows.expected.map((target) => (target - loss.origin) / loss.unit);
    this.#gains = p.map((share) => (share > 0 ? 1 / share : 0));
    const offsets = blocks.map(
      ({ axis }, input) =>
        (plain.heights[input][1 + axis.codes.length] - loss.origin) / loss.unit -
        fit.coefficients[0],
    );
    this.start = Float64Array.of(...fit.coefficients, ...offsets, ...w, ...p);
    this.#centre = this.start.slice().fill(0, 0, curves);
    const size = this.start.length;
    this.#signs = new Int8Array(size).fill(1, curves + blocks.length);
    this.#signs.set(fit.signs);
    this.#penalty = new Float64Array(size * size);
    for (let index = 0; index < curves; index++) {
      this.#penalty.set(fit.precision.subarray(index * curves, (index + 1) * curves), index * size);
    }
    for (let at = curves; at < size; at++) {
      this.#penalty[at * size + at] = at < curves + blocks.length ? 1 : blocks.length ** 2;
    }
  }

  squares(point: Float64Array): number {
    const scorer = wowaScorer(...this.#weightsAt(point), this.interpolation);
    let total = 0;
    this.#forEachRow(point, (row, values) => {
      total += this.#counts[row] * (scorer(values, 0) - this.#targets[row]) ** 2;
    });
    return total;
  }

  /** `before` are the squares at `point`. A step that gains less log-likelihood than `least` is the last. */
  stepFrom(point: Float64Array, before: number, least: number): NewtonStep<number> {
    const noise = Math.max(before / this.observations, leastNoise(this.#counts));
    return {
      target: solveSigned(...this.#system(point, noise), this.#signs),
      cost: (x, squares) => {
        const away = x.map((value, at) => value - this.#centre[at]);
        return squares / noise + dot(away, multiply(this.#penalty, away));
      },
      isLast: (_, after) => (before - after) / noise / 2 < least,
    };
  }

  curvesAt(point: Float64Array): MergedCurves {
    const { design, loss } = this;
    const [w, p] = this.#weightsAt(point).map(normalised);
    const heights = design.blocks.map((block, input) => {
      const base = point[0] + point[design.size + input];
      return design
        .heightsOf(block, point)
        .map((height) => loss.origin + loss.unit * (base + this.#gains[input] * height));
    });
    return { heights, weights: { w, p } };
  }

  #weightsAt(point: Float64Array): [Float64Array, Float64Array] {
    const { length } = this.#gains;
    const p = point.subarray(-length).map((share, input) => (this.#gains[input] > 0 ? share : 0));
    return [point.subarray(-2 * length, -length), p];
  }

  /** Visits each row with its curves' values, and what each coefficient counts for in it. */
  #forEachRow(
    point: Float64Array,
    visit: (row: number, values: Float64Array, parts: Float64Array) => void,
  ): void {
    const { design } = this;
    const values = new Float64Array(design.blocks.length);
    const parts = new Float64Array(point.length);
    for (let row = 0; row < this.#targets.length; row++) {
      for (let input = 0; input < values.length; input++) {
        const height = design.cell(row, input, point, parts);
        values[input] = point[0] + point[design.size + input] + this.#gains[input] * height;
      }
      visit(row, values, parts);
    }
  }

  #system(point: Float64Array, noise: number): System {
    const { blocks, size: curves } = this.design;
    const size = point.length;
    const firstWeight = curves + blocks.length;
    const scorerAt = (x: Float64Array): Scorer =>
      wowaScorer(...this.#weightsAt(x), this.interpolation);
    const scorer = scorerAt(point);
    const nudged = Array.from(point.subarray(firstWeight), (weight, at) =>
      scorerAt(point.with(firstWeight + at, weight + DIFFERENCE)),
    );
    const matrix = this.#penalty.slice();
    const rhs = multiply(this.#penalty, this.#centre);
    this.#forEachRow(point, (row, values, slopes) => {
      const score = scorer(values, 0);
      slopes[0] = 1;
      blocks.forEach(({ first, end }, input) => {
        values[input] += DIFFERENCE;
        const slope = (slopes[curves + input] = (scorer(values, 0) - score) / DIFFERENCE);
        values[input] -= DIFFERENCE;
        for (let index = first; index < end; index++) slopes[index] *= slope * this.#gains[input];
      });
      nudged.forEach(
        (other, at) => (slopes[firstWeight + at] = (other(values, 0) - score) / DIFFERENCE),
      );
      const wanted = this.#targets[row] - score + dot(slopes, point);
      for (let line = 0; line < size; line++) {
        const scaled = (this.#counts[row] / noise) * slopes[line];
        if (scaled === 0) continue;
        rhs[line] += scaled * wanted;
        for (let at = 0; at <= line; at++) matrix[line * size + at] += scaled * slopes[at];
      }
    });
    return [mirrored(matrix, size), rhs];
  }
}
