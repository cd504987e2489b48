// A Gaussian prior on the curves: a sum of basis vectors, each with a normally distributed weight. The
// rows then decide the variance of each component, which is a set of vectors that share one.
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

/** `scale` turns squared log-odds into the squared units of the scores. */
function componentsOf({ blocks, size }: Design, scale: number): Component[] {
  const component = (basis: BasisVector[], variance: number, pseudoCount: number): Component => ({
    basis,
    priorVariance: scale * variance,
    pseudoCount,
  });
  const curved = blocks.filter(({ pieces }) => pieces > 0);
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
  const blanks = blocks
    .filter(({ axis }) => axis.hasGaps)
    .map(({ first, pieces }) => ({ first: first + pieces, coefficients: [1] }));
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
    component(blanks, 1, 1),
  ];
}

function basisOf({ first, pieces }: Block, rise: (piece: number) => number): BasisVector {
  return { first, coefficients: Array.from({ length: pieces }, (_, piece) => rise(piece)) };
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
  #variances: number[];

  constructor(design: Design, scale: number) {
    this.#components = componentsOf(design, scale);
    this.#basis = this.#components.flatMap(({ basis }) => basis);
    this.#variances = this.#components.flatMap((it) => it.basis.map(() => it.priorVariance));
    this.#size = design.size;
  }

  /** The inverse of the coefficients' covariance, which is the matrix of the penalty. */
  precision(): Float64Array {
    const size = this.#size;
    const covariance = new Float64Array(size * size);
    this.#basis.forEach(({ first, coefficients }, at) => {
      for (let row = 0; row < coefficients.length; row++) {
        const scaled = this.#variances[at] * coefficients[row];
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
    this.#variances = this.#components.flatMap(({ basis: own, priorVariance, pseudoCount }) => {
      let [squares, determined] = [0, 0];
      for (const end = at + own.length; at < end; at++) {
        squares += posteriorMean[at] ** 2;
        determined += Math.max(1 - posteriorCovariance[at * count + at] / variances[at], 0);
      }
      effectiveParameters += determined;
      return own.map(() => (squares + pseudoCount * priorVariance) / (determined + pseudoCount));
    });
    return effectiveParameters;
  }
}

function along({ first, coefficients }: BasisVector, values: Float64Array, from = 0): number {
  return dot(coefficients, values, from + first);
}
