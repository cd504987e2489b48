// Adds terms over pairs of inputs, one at a time, for as long as each raises the evidence enough.
import type { Matrix } from '../../data/dataset.js';
import { type Monotonicity, monotonicityOf } from '../../data/preparation/curve.js';
import { interpolate } from '../../data/preparation/scaling.js';
import { inputValues } from '../../data/preparation/statistics.js';
import { clamp, sum } from '../../support/arrays.js';
import { cholesky, dot, solveCholesky, solveLower } from '../../support/linear.js';
import { signsOf } from './additive.js';
import { Design } from './design.js';
import { type Candidate, PairScout, type Prospect, type Ranked } from './pair-forms.js';
import { riseSizes } from './prior.js';
import { rankedOf } from './ranked.js';
import { type Derivatives, Regression } from './regression.js';

/** A candidate that has been weighed against the whole model. */
export interface Weighed {
  readonly candidate: Candidate;
  /** In log evidence, if the loss were quadratic. */
  readonly gain: number;
  /** The gain that it needs, which luck is unlikely to give any of the candidates. */
  readonly price: number;
  /** What the evidence charges for its freedom, which `gain` includes. */
  readonly occam: number;
  /** The way that its curve has to go, to keep a promise about one of its inputs. */
  readonly monotone: Monotonicity;
}

/** The log evidence that a first pair must add, beside the log of the number to choose from. */
const FIRST_PRICE = 3.5;
/** Once the rows are known to have pairs, another is less of a surprise. */
const FURTHER_PRICE = 1.5;
/** That of another term over two inputs that already have one. */
const KNOWN_PRICE = 3;
const SHORTLIST = 6;
/** Every pair of so many inputs is looked at. Of more inputs, as many pairs are picked. */
const MOST_SCOUTED = 12;
/** While pairs are tried, a fit need not be exact. */
const ROUGH_GAIN = 0.5;

export class PairSearch {
  readonly chosen: Weighed[] = [];
  readonly #scouts: PairScout[];
  readonly #possible: number;

  /** `rows` are those of the regression, and gain an input for each pair that is added. */
  constructor(
    public regression: Regression,
    public rows: Matrix,
    readonly monotone: Monotonicity[],
    /** A quick search looks only at the inputs that matter most by themselves. */
    { quick = false } = {},
  ) {
    const { design, coefficients } = regression;
    const inputs = design.blocks
      .map((block, column) => {
        const heights = design.heightsOf(block, coefficients);
        return { block, column, heights, range: Math.max(...heights) - Math.min(...heights) };
      })
      .sort((a, b) => b.range - a.range)
      .slice(0, quick ? MOST_SCOUTED : Infinity)
      .map(({ block, column, heights }) =>
        rankedOf(column, inputValues(rows, column), block.axis, heights, monotone[column]),
      )
      .filter(({ steps }) => steps > 0);
    this.#possible = (inputs.length * (inputs.length - 1)) / 2;
    this.#scouts = promisingPairs(inputs, regression.measure().slopes).map(
      (it) => new PairScout(it),
    );
  }

  /** The log evidence that a term over these columns has to add. */
  #priceOf({ columns }: Candidate): number {
    const known = this.chosen.some(
      ({ candidate }) => String(candidate.columns) === String(columns),
    );
    const surprise = this.chosen.length === 0 ? FIRST_PRICE : FURTHER_PRICE;
    return known ? KNOWN_PRICE : Math.log(this.#possible + 1) + surprise;
  }

  /** The best few candidates, the best first. */
  shortlist(): Weighed[] {
    const { regression } = this;
    const measured = regression.measure();
    const [matrix] = regression.system(regression.coefficients, regression.quadratic(measured));
    const factor = cholesky(matrix, regression.design.size);
    const [slopes, curvatures] = [measured.slopes, measured.curvatures].map((all) =>
      all.map((value) => value / regression.noise),
    );
    const local = { ...measured, slopes, curvatures };
    const rules = this.#scouts.map((scout) => ({ scout, ...scout.rule(local) }));
    const best = (all: Prospect[]): Candidate[] =>
      all
        .sort((a, b) => b.gain - a.gain)
        .slice(0, SHORTLIST)
        .flatMap((prospect) => prospect.candidates());
    return [
      ...best(rules),
      ...best(this.#scouts.flatMap((scout) => scout.contrast(local))),
      ...(rules[0]?.scout.product() ?? []),
    ]
      .flatMap((candidate) => this.#weigh(candidate, local, factor))
      .sort((a, b) => b.gain - b.price - (a.gain - a.price));
  }

  /** Adds the best pair, if it earns its price once all is fitted again, and says whether it did. */
  extend(): boolean {
    const before = this.regression.cost();
    for (const weighed of this.shortlist().slice(0, 2)) {
      const { candidate, gain, occam, price } = weighed;
      if (gain < price) break;
      const rows = withInput(this.rows, candidate.values);
      const axes = [...this.regression.design.blocks.map(({ axis }) => axis), candidate.axis];
      const wider = new Regression(new Design(axes, rows), this.regression.loss, this.regression);
      const signs = signsOf(wider.design, [...this.monotone, weighed.monotone]);
      wider.settle(() => signs, ROUGH_GAIN);
      if (before - wider.cost() - occam < price) continue;
      wider.learn(signs, 1);
      [this.regression, this.rows] = [wider, rows];
      this.chosen.push(weighed);
      this.monotone.push(weighed.monotone);
      return true;
    }
    return false;
  }

  /** Laplace's approximation, for what the model cannot already express. `factor` is that of its Hessian. */
  #weigh(candidate: Candidate, local: Derivatives, factor: Float64Array): Weighed[] {
    const { design, prior } = this.regression;
    const { axis, values, join } = candidate;
    const places = values.map((value) => interpolate(axis.places, value));
    const deviation = Math.sqrt(prior.pairVariance(join));
    const features = riseSizes(axis).map((size, piece) =>
      places.map((place) => deviation * size * clamp(place - piece, 0, 1)),
    );
    const { length } = features;
    const curved = features.map((own) => own.map((value, row) => value * local.curvatures[row]));
    const shared = curved.map((own) => solveLower(factor, design.size, design.project(own)));
    const own = new Float64Array(length * length);
    for (let row = 0; row < length; row++) {
      for (let at = 0; at <= row; at++) {
        const unexpressed = dot(curved[row], features[at]) - dot(shared[row], shared[at]);
        own[row * length + at] = unexpressed + Number(row === at);
      }
    }
    const pulls = features.map((feature) => -dot(feature, local.slopes));
    const rises = solveCholesky(cholesky(own, length), length, pulls);
    const occam = sum(features.map((_, at) => Math.log(own[at * length + at])));
    const needs = candidate.columns
      .map((column, side) => this.monotone[column] * monotonicityOf(candidate.sides[side]))
      .filter(Boolean) as Monotonicity[];
    if (needs.some((way) => way * rises[0] < 0)) return [];
    const gain = dot(pulls, rises) / 2 - occam;
    return [{ candidate, gain, price: this.#priceOf(candidate), occam, monotone: needs[0] ?? 0 }];
  }
}

/** All pairs of the first inputs, and those of the rest whose product of ranks the residuals follow most. */
function promisingPairs(inputs: readonly Ranked[], slopes: Float64Array): [Ranked, Ranked][] {
  const centred = inputs.map(({ bins }) => {
    const mean = sum(bins) / bins.length;
    return Float64Array.from(bins, (bin) => bin - mean);
  });
  const lengths = centred.map((own) => Math.sqrt(dot(own, own)));
  const pairs = inputs.flatMap((_, later) => {
    const pulled = centred[later].map((value, row) => value * slopes[row]);
    return inputs.slice(0, later).map((__, at) => {
      const pull = later < MOST_SCOUTED ? Infinity : Math.abs(dot(pulled, centred[at]));
      return { both: [inputs[at], inputs[later]], pull: pull / lengths[at] / lengths[later] || 0 };
    });
  });
  return pairs
    .sort((a, b) => (a.pull === b.pull ? 0 : b.pull - a.pull))
    .slice(0, MOST_SCOUTED * (MOST_SCOUTED - 1))
    .map(({ both }) => both.sort((a, b) => a.column - b.column) as [Ranked, Ranked]);
}

function withInput({ rows, inputs, values }: Matrix, added: Float64Array): Matrix {
  const wider = new Float64Array(rows * (inputs + 1));
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    for (const end = from + inputs; from < end;) wider[to++] = values[from++];
    wider[to++] = added[row];
  }
  return { rows, inputs: inputs + 1, values: wider };
}
