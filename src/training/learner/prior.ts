// A Gaussian prior on the curves: a sum of basis vectors, each with a normally distributed weight. The
// rows then decide the variance of each component, which is a set of vectors that share one.
import { JOINS, type Pair } from '../../data/preparation/pair.js';
import type { Axis } from './axis.js';
import { cholesky, dot, inverseOf, multiply, solveCholesky } from '../../support/linear.js';
import type { Block, Design, Quadratic } from './design.js';

/** A pattern of coefficients, from `first` on. */
interface BasisVector {
  readonly first: number;
  readonly coefficients: readonly number[];
}

interface Component {
  readonly basis: readonly BasisVector[];
  /** The variance that is assumed. */
  readonly priorVariance: number;
  /** For how many well-determined weights that assumption counts. */
  readonly pseudoCount: number;
}

/** Of a pair's effect, in squared log-odds. */
const PAIR_VARIANCE = 4;
/** A category's variance and its pseudo-count. It is held lightly, so that it can all but vanish on noise. */
export const CATEGORY_PRIOR = [0.25, 0.1] as const;

/** `scale` turns squared log-odds into the squared units of the scores. */
function componentsOf({ blocks, size }: Design, scale: number): Component[] {
  const component = (basis: BasisVector[], variance: number, pseudoCount: number): Component => ({
    basis,
    priorVariance: scale * variance,
    pseudoCount,
  });
  const having = (role: Axis['role']): Block[] => blocks.filter(({ axis }) => axis.role === role);
  const curved = having('input').filter(({ pieces }) => pieces > 0);
  // Where every curve is one piece, all components are the same.
  const bendable = curved.some(({ pieces }) => pieces > 1) ? curved : [];
  const widest = Math.max(...curved.map(({ axis }) => axis.spread));
  const byRank = curved.map((block) => basisOf(block, () => 1 / block.pieces));
  const byValue = bendable.map((block) => straight(block, block.axis.spread));
  const together = (basis: readonly BasisVector[]): BasisVector[] => {
    const all = Array.from({ length: size }, () => 0);
    for (const { first, coefficients: own } of basis) all.splice(first, own.length, ...own);
    return [{ first: 0, coefficients: all }];
  };
  return [
    // The intercept, which is as good as free.
    component([{ first: 0, coefficients: [1] }], 1e4, 1e9),
    // Each input straight in its ranks, straight in its values, and bent.
    component(byRank, 2, 1),
    component(byValue, 0.2, 1),
    component(bendable.flatMap(waves), 9, 1),
    // The plain means of the ranks and of the raw inputs, which a few rows are enough to measure.
    component(together(byRank), 1, 0.5),
    component(together(curved.map((block) => straight(block, widest))), 0.2, 0.5),
    // Missing cells and special codes, then each category, and then each kind of pair.
    component(having('input').flatMap(offLine), 1, 1),
    ...having('category').map((block) => component(offLine(block), ...CATEGORY_PRIOR)),
    ...JOINS.map((join) => component(having(join).flatMap(rises), PAIR_VARIANCE, 2)),
  ];
}

function basisOf({ first, pieces }: Block, rise: (piece: number) => number): BasisVector {
  return { first, coefficients: Array.from({ length: pieces }, (_, piece) => rise(piece)) };
}

function offLine({ first, pieces, end }: Block): BasisVector[] {
  const length = end - first - pieces;
  return Array.from({ length }, (_, at) => ({ first: first + pieces + at, coefficients: [1] }));
}

function rises({ first, axis }: Block): BasisVector[] {
  return riseSizes(axis).map((size, piece) => ({ first: first + piece, coefficients: [size] }));
}

/** How much each piece of a pair's curve is expected to rise, for a variance of 1. */
export function riseSizes({ knots, role }: Axis): number[] {
  const pieces = knots.length - 1;
  return knots.slice(1).map((knot, at) => (role === 'product' ? knot - knots[at] : pieces ** -0.5));
}

/** A line that rises by 1 for each `unit` of the raw values. */
function straight(block: Block, unit: number): BasisVector {
  const { knots } = block.axis;
  return basisOf(block, (piece) => (unit > 0 ? knots[piece + 1] / unit - knots[piece] / unit : 0));
}

/** Cosines in a curve's slope, the shorter the smaller. Together they can make any curve. */
function waves(block: Block): BasisVector[] {
  const { pieces } = block;
  return Array.from({ length: pieces }, (_, wave) => {
    const size = 1 / pieces / Math.sqrt(Math.max(wave, 1));
    return basisOf(block, (piece) => size * Math.cos((Math.PI * wave * (piece + 0.5)) / pieces));
  });
}

export class Prior {
  readonly #components: readonly Component[];
  readonly #basis: readonly BasisVector[];
  readonly #size: number;
  /** One for each component. */
  #learned: number[];

  /** It goes on from the variances of an `earlier` prior, whose design may have had fewer pairs. */
  constructor(design: Design, scale: number, earlier?: Prior) {
    this.#components = componentsOf(design, scale);
    this.#basis = this.#components.flatMap(({ basis }) => basis);
    this.#learned = earlier ? earlier.#learned : this.#components.map((it) => it.priorVariance);
    this.#size = design.size;
  }

  get #variances(): number[] {
    return this.#components.flatMap(({ basis }, at) => basis.map(() => this.#learned[at]));
  }

  /** What it expects of a further pair. */
  pairVariance(join: Pair['join']): number {
    return this.#learned[this.#learned.length - JOINS.length + JOINS.indexOf(join)];
  }

  /** The inverse of the coefficients' covariance, which is the matrix of the penalty. */
  precision(): Float64Array {
    const [size, variances] = [this.#size, this.#variances];
    const covariance = new Float64Array(size * size);
    this.#basis.forEach(({ first, coefficients }, at) => {
      for (let row = 0; row < coefficients.length; row++) {
        const scaled = variances[at] * coefficients[row];
        const from = (first + row) * size + first;
        for (let column = 0; column <= row; column++)
          covariance[from + column] += scaled * coefficients[column];
      }
    });
    return inverseOf(cholesky(covariance, size), size);
  }

  /**
   * Moves the variances toward those of the highest evidence, for a loss that is quadratic around
   * `coefficients`. Returns the effective number of parameters. The rule is MacKay's (Bayesian
   * interpolation, 1992), as in Tipping's Sparse Bayesian learning (2001), equations 16 and 17.
   */
  reestimate({ gradient, hessian }: Quadratic, coefficients: Float64Array): number {
    const [basis, variances] = [this.#basis, this.#variances];
    const count = basis.length;
    const system = new Float64Array(count * count);
    basis.forEach((vector, row) => {
      const bent = coefficients.map((_, at) => along(vector, hessian, at * this.#size));
      for (let column = 0; column <= row; column++)
        system[row * count + column] = along(basis[column], bent);
      system[row * count + row] += 1 / variances[row];
    });
    const rhs = multiply(hessian, coefficients).map((value, index) => value - gradient[index]);
    const factor = cholesky(system, count);
    const projected = basis.map((vector) => along(vector, rhs));
    const posteriorMean = solveCholesky(factor, count, projected);
    const posteriorCovariance = inverseOf(factor, count);
    let [at, effectiveParameters] = [0, 0];
    this.#learned = this.#components.map(({ basis: own, priorVariance, pseudoCount }) => {
      let [squares, determined] = [0, 0];
      for (const end = at + own.length; at < end; at++) {
        squares += posteriorMean[at] ** 2;
        determined += Math.max(1 - posteriorCovariance[at * count + at] / variances[at], 0);
      }
      effectiveParameters += determined;
      return (squares + pseudoCount * priorVariance) / (determined + pseudoCount);
    });
    return effectiveParameters;
  }
}

function along({ first, coefficients }: BasisVector, values: Float64Array, from = 0): number {
  return dot(coefficients, values, from + first);
}
