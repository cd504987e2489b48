// The terms that two inputs can form, and a rough measure of each that takes one pass over the rows.
import { type Curve, curveAt, type Monotonicity } from '../../data/preparation/curve.js';
import { joined, type Pair } from '../../data/preparation/pair.js';
import { interpolate } from '../../data/preparation/scaling.js';
import { cholesky, dot, solveLower } from '../../support/linear.js';
import { type Axis, evenAxis } from './axis.js';
import type { Derivatives } from './regression.js';

/** An input as the pairs see it: a place from 0 to `steps` for each value, by its rank. */
export interface Ranked {
  readonly column: number;
  readonly cells: Float64Array;
  readonly steps: number;
  /** Each row's place, rounded. */
  readonly bins: Uint8Array;
  readonly monotone: Monotonicity;
  /** From 0 at the first place to 1 at the second, which may be the lower, and level beyond. */
  ramp(from: number, to: number): Curve;
  /** From 0 to 1, by rank. */
  readonly rank: Curve;
  /** Its distance from the median, in standard deviations. A category has none. */
  readonly straight?: Curve;
}

/** A pair whose curve is still to be fitted. */
export interface Candidate extends Omit<Pair, 'scaling'> {
  readonly axis: Axis;
  /** Each row's joined number. */
  readonly values: Float64Array;
}

/** Forms that are alike, with about what the best of them would gain. */
export interface Prospect {
  readonly gain: number;
  candidates(): Candidate[];
}

type Ramp = readonly [from: number, to: number];

/** The share of the ranks over which a condition fades in. A sharp one fits worse. */
const FADE = 0.3;
const JOINED_PIECES = 6;
/** The curvature that a few rows have, which keeps a nearly empty cell from looking good. */
const DAMPING = 0.3;

function candidateOf(
  inputs: readonly [Ranked, Ranked],
  sides: Pair['sides'],
  join: Pair['join'],
  knots?: readonly number[],
): Candidate {
  const [first, second] = inputs;
  const values = first.cells.map((cell, row) =>
    joined({ join }, curveAt(sides[0], cell), curveAt(sides[1], second.cells[row])),
  );
  const axis = evenAxis(knots ?? quantilesOf(values), join);
  return { columns: [first.column, second.column], sides, join, axis, values };
}

function quantilesOf(values: Float64Array): number[] {
  const sorted = values.toSorted();
  const at = (piece: number): number =>
    (0.005 + (0.99 * piece) / JOINED_PIECES) * (sorted.length - 1);
  return [
    ...new Set(Array.from({ length: JOINED_PIECES + 1 }, (_, it) => sorted[Math.round(at(it))])),
  ];
}

function rampsOf({ steps }: Ranked): Ramp[] {
  const width = Math.ceil(FADE * steps);
  const ramps = Array.from({ length: steps + width - 1 }, (_, end): Ramp => [
    Math.max(0, end + 1 - width),
    Math.min(steps, end + 1),
  ]);
  return steps > width ? [...ramps, [0, steps]] : ramps;
}

/** Looks at one pair of inputs again and again, as the rest of the model changes. */
export class PairScout {
  readonly #ramps: Ramp[][];
  /** The height of each ramp at each place. */
  readonly #heights: Float64Array[][];
  /** A curve of the difference of their ranks, with each row's nearest knot. */
  readonly #contrast?: { candidate: Candidate; bins: Uint8Array };

  constructor(readonly inputs: readonly [Ranked, Ranked]) {
    const [first, second] = inputs;
    this.#ramps = inputs.map(rampsOf);
    this.#heights = inputs.map(({ steps }, side) =>
      this.#ramps[side].map(([from, to]) =>
        new Float64Array(steps + 1).map((_, at) =>
          Math.min(1, Math.max(0, (at - from) / (to - from))),
        ),
      ),
    );
    if (inputs.some(({ monotone, straight, steps }) => monotone || !straight || steps < 4)) return;
    const candidate = candidateOf(inputs, [first.rank, second.rank], 'difference');
    const { knots, places } = candidate.axis;
    const bins = Uint8Array.from(candidate.values, (it) => Math.round(interpolate(places, it)));
    if (knots.length > 2) this.#contrast = { candidate, bins };
  }

  contrast(local: Derivatives): Prospect[] {
    if (!this.#contrast) return [];
    const { candidate, bins } = this.#contrast;
    const [slopes, curvatures] = [0, 1].map(() => new Float64Array(JOINED_PIECES + 1));
    for (let row = 0; row < bins.length; row++) {
      slopes[bins[row]] += local.slopes[row];
      curvatures[bins[row]] += local.curvatures[row];
    }
    const gain = slopes.reduce((all, it, at) => all + (it * it) / (curvatures[at] + DAMPING), 0);
    return [{ gain, candidates: () => [candidate] }];
  }

  /** Each rule is judged by what a height for each place of either input cannot express. */
  rule({ slopes, curvatures }: Derivatives): Prospect {
    const [first, second] = this.inputs;
    const [tall, wide] = [first.steps + 1, second.steps + 1];
    const size = tall + wide;
    const [pulls, masses] = [0, 1].map(() => new Float64Array(tall * wide));
    for (let row = 0; row < slopes.length; row++) {
      const cell = first.bins[row] * wide + second.bins[row];
      pulls[cell] += slopes[row];
      masses[cell] += curvatures[row];
    }
    const [margins, marginPulls] = [new Float64Array(size * size), new Float64Array(size)];
    masses.forEach((mass, cell) => {
      const [a, b] = [Math.floor(cell / wide), tall + (cell % wide)];
      margins[b * size + a] = mass;
      for (const at of [a, b]) {
        margins[at * size + at] += mass;
        marginPulls[at] += pulls[cell];
      }
    });
    for (let at = 0; at < size; at++) margins[at * size + at] += DAMPING;
    const factor = cholesky(margins, size);
    const explainedPull = solveLower(factor, size, marginPulls);
    const across = (cells: Float64Array, other: Float64Array): Float64Array =>
      new Float64Array(tall).map((_, a) => dot(other, cells, a * wide));
    const overlap = new Float64Array(size);
    let best = { gain: -1, ramps: [0, 0] };
    const downs = this.#heights[0].map((one) =>
      new Float64Array(wide).map((_, b) =>
        one.reduce((all, it, a) => all + it * masses[a * wide + b], 0),
      ),
    );
    this.#heights[1].forEach((other, right) => {
      const [pull, mass] = [across(pulls, other), across(masses, other)];
      const squares = across(
        masses,
        other.map((it) => it * it),
      );
      this.#heights[0].forEach((one, left) => {
        let own = DAMPING;
        for (let a = 0; a < tall; a++) {
          overlap[a] = one[a] * mass[a];
          own += one[a] * one[a] * squares[a];
        }
        for (let b = 0; b < wide; b++) overlap[tall + b] = other[b] * downs[left][b];
        const shared = solveLower(factor, size, overlap);
        const gain =
          (dot(one, pull) - dot(shared, explainedPull)) ** 2 / (own - dot(shared, shared));
        if (gain > best.gain) best = { gain, ramps: [left, right] };
      });
    });
    return { gain: best.gain, candidates: () => this.#rules(best.ramps) };
  }

  /** A rule's four corners differ only by curves of single inputs, but the prior minds those. */
  #rules(ramps: readonly number[]): Candidate[] {
    const [ones, others] = this.inputs.map((input, side) => {
      const [from, to] = this.#ramps[side][ramps[side]];
      return [input.ramp(from, to), input.ramp(to, from)];
    });
    return ones.flatMap((one) =>
      others.map((other) => candidateOf(this.inputs, [one, other], 'product', [0, 1])),
    );
  }

  /** The plain product, which no rule is where the inputs have long tails. */
  product(): Candidate[] {
    const [one, other] = this.inputs.map(({ straight }) => straight);
    if (!one || !other || this.inputs.some(({ monotone }) => monotone)) return [];
    const corners = one.scaling.to.flatMap((a) => other.scaling.to.map((b) => a * b));
    const knots = [Math.min(...corners), Math.max(...corners)];
    return [candidateOf(this.inputs, [one, other], 'product', knots)];
  }
}
