// Refits the curves of a numeric target together with `w` and `p`, by Gauss and Newton. Where the
// target follows the largest or the smallest input, curves that were fitted for a sum are bent to
// make up for it, and no search of the weights alone can undo that.
import type { Dataset } from '../../data/dataset.js';
import { thinRows } from '../../data/thin.js';
import { wowaScorer } from '../../models/wowa/operator.js';
import type { Interpolation } from '../../models/wowa/quantifier.js';
import { normalised, sum } from '../../support/arrays.js';
import { dot, mirrored, multiply } from '../../support/linear.js';
import { randomStream } from '../../support/random.js';
import { type Additive, signsOf } from './additive.js';
import { Design } from './design.js';
import type { Loss } from './loss.js';
import type { MergedCurves } from './plain-sum.js';
import { solveSigned } from './signed-solve.js';

const MOST_INPUTS = 24;
/** Rows times squared unknowns, which is the work of one step. */
const MOST_WORK = 1.5e8;
const MOST_STEPS = 30;
const DIFFERENCE = 1e-6;
/** The log-likelihood that each input's three more unknowns must earn. Luck gives about 1.5. */
const PRICE = 4;
/** Only where the merge takes this share off the squared error is it worth leaving the sum. */
const LEAST_SHARE = 0.03;

/** Nothing, unless the rows clearly call for more than the plain sum. */
export function refitJointly(
  all: Dataset,
  whole: Design,
  fit: Additive,
  loss: Loss,
  plain: MergedCurves,
  interpolation: Interpolation,
): MergedCurves | undefined {
  const { inputs } = all;
  if (inputs < 2 || inputs > MOST_INPUTS) return undefined;
  const size = whole.terms + 3 * inputs;
  const counted = { ...all, weights: loss.counts };
  const rows = thinRows(counted, Math.floor(MOST_WORK / size ** 2), randomStream(0, 'joint'));
  const design = new Design(
    whole.blocks.map(({ axis }) => axis),
    rows,
  );
  const merge = new Merge(design, rows, fit, loss, plain, interpolation);
  const first = merge.squares(merge.start);
  let point = merge.start;
  for (let step = 0; step < MOST_STEPS; step++) {
    const before = merge.squares(point);
    const noise = Math.max(before / merge.observations, 1e-8);
    point = merge.improve(point, noise);
    const gained = (before - merge.squares(point)) / noise / 2;
    if (gained < (step === 0 ? PRICE * inputs : 0.5)) break;
  }
  const share = 1 - merge.squares(point) / first;
  // A sample's own noise can be fitted by every unknown, and not only by the new ones.
  const luck = rows === counted ? 2 * PRICE * inputs : 2 * size;
  if (!(share > Math.max(LEAST_SHARE, luck / merge.observations))) return undefined;
  return merge.curvesAt(point);
}

/** The unknowns are the design's terms, then an offset for each curve, then `w`, then `p`. */
class Merge {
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
    const { terms, blocks } = design;
    const kept = rows.rows / loss.counts.length;
    this.#counts = (rows.weights ?? loss.counts).map((count) => count * kept);
    this.observations = sum(this.#counts);
    this.#targets = rows.expected.map((target) => (target - loss.origin) / loss.unit);
    this.#gains = p.map((share) => (share > 0 ? 1 / share : 0));
    const offsets = blocks.map(
      (_, input) => (plain.heights[input][1] - loss.origin) / loss.unit - fit.terms[0],
    );
    this.start = Float64Array.of(...fit.terms, ...offsets, ...w, ...p);
    this.#centre = this.start.slice().fill(0, 0, terms);
    const size = this.start.length;
    this.#signs = new Int8Array(size).fill(1, terms + blocks.length);
    this.#signs.set(signsOf(design, fit.directions));
    this.#penalty = new Float64Array(size * size);
    for (let term = 0; term < terms; term++) {
      this.#penalty.set(fit.penalty.subarray(term * terms, (term + 1) * terms), term * size);
    }
    for (let at = terms; at < size; at++) {
      this.#penalty[at * size + at] = at < terms + blocks.length ? 1 : blocks.length ** 2;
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

  /** One step, shortened until it gains. */
  improve(point: Float64Array, noise: number): Float64Array {
    const costOf = (x: Float64Array): number => {
      const away = x.map((value, at) => value - this.#centre[at]);
      return this.squares(x) / noise + dot(away, multiply(this.#penalty, away));
    };
    const before = costOf(point);
    let next = solveSigned(...this.#system(point, noise), this.#signs);
    for (let halving = 0; halving < 8; halving++) {
      if (costOf(next) < before) return next;
      next = next.map((value, at) => (value + point[at]) / 2);
    }
    return point;
  }

  curvesAt(point: Float64Array): MergedCurves {
    const { design, loss } = this;
    const [w, p] = this.#weightsAt(point).map(normalised);
    const heights = design.blocks.map((block, input) => {
      const base = point[0] + point[design.terms + input];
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

  /** Visits each row with its curves' values, and what each term counts for in it. */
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
        values[input] = point[0] + point[design.terms + input] + this.#gains[input] * height;
      }
      visit(row, values, parts);
    }
  }

  #system(point: Float64Array, noise: number): [Float64Array, Float64Array] {
    const { blocks, terms } = this.design;
    const size = point.length;
    const firstWeight = terms + blocks.length;
    const scorerAt = (x: Float64Array): ReturnType<typeof wowaScorer> =>
      wowaScorer(...this.#weightsAt(x), this.interpolation);
    const scorer = scorerAt(point);
    const nudged = Array.from(point.subarray(firstWeight), (weight, at) =>
      scorerAt(point.with(firstWeight + at, weight + DIFFERENCE)),
    );
    const matrix = this.#penalty.slice();
    const aim = multiply(this.#penalty, this.#centre);
    this.#forEachRow(point, (row, values, slopes) => {
      const score = scorer(values, 0);
      slopes[0] = 1;
      blocks.forEach(({ firstTerm }, input) => {
        values[input] += DIFFERENCE;
        const slope = (slopes[terms + input] = (scorer(values, 0) - score) / DIFFERENCE);
        values[input] -= DIFFERENCE;
        const end = blocks[input + 1]?.firstTerm ?? terms;
        for (let term = firstTerm; term < end; term++) slopes[term] *= slope * this.#gains[input];
      });
      nudged.forEach(
        (other, at) => (slopes[firstWeight + at] = (other(values, 0) - score) / DIFFERENCE),
      );
      const wanted = this.#targets[row] - score + dot(slopes, point);
      for (let line = 0; line < size; line++) {
        const scaled = (this.#counts[row] / noise) * slopes[line];
        if (scaled === 0) continue;
        aim[line] += scaled * wanted;
        for (let at = 0; at <= line; at++) matrix[line * size + at] += scaled * slopes[at];
      }
    });
    return [mirrored(matrix, size), aim];
  }
}
