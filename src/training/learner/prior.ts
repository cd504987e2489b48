// What curves are expected to look like before the rows are seen: a sum of shapes, each of a normally
// distributed size. The rows then decide how much there is of each kind of shape.
import { cholesky, dot, inverseOf, multiply, solveCholesky } from '../../support/linear.js';
import type { Block, Design, Quadratic } from './design.js';

/** A pattern of terms, from `first` on. */
interface Shape {
  readonly first: number;
  readonly terms: readonly number[];
}

/** Shapes whose sizes share a variance. */
interface Kind {
  readonly shapes: readonly Shape[];
  /** The variance that is assumed, in squared log-odds. */
  readonly usual: number;
  /** For how many well-measured shapes that assumption counts. */
  readonly trust: number;
}

function kindsOf({ blocks, terms }: Design): Kind[] {
  const curved = blocks.filter(({ pieces }) => pieces > 0);
  // Where every curve is one piece, all kinds of shape are the same.
  const bendable = curved.some(({ pieces }) => pieces > 1) ? curved : [];
  const widest = Math.max(...curved.map(({ axis }) => axis.spread));
  const byRank = curved.map((block) => shapeOf(block, () => 1 / block.pieces));
  const together = (shapes: readonly Shape[]): Shape[] => {
    const all = Array.from({ length: terms }, () => 0);
    for (const shape of shapes) all.splice(shape.first, shape.terms.length, ...shape.terms);
    return [{ first: 0, terms: all }];
  };
  const blanks = blocks
    .filter(({ axis }) => axis.hasGaps)
    .map(({ firstTerm, pieces }) => ({ first: firstTerm + pieces, terms: [1] }));
  return [
    // The intercept, which is as good as free.
    { shapes: [{ first: 0, terms: [1] }], usual: 1e4, trust: 1e9 },
    // Each input straight in its ranks, straight in its values, and bent.
    { shapes: byRank, usual: 2, trust: 1 },
    { shapes: bendable.map((block) => straight(block, block.axis.spread)), usual: 0.2, trust: 1 },
    { shapes: bendable.flatMap(waves), usual: 9, trust: 1 },
    // The plain means of the ranks and of the raw inputs, which a few rows are enough to measure.
    { shapes: together(byRank), usual: 1, trust: 0.5 },
    { shapes: together(curved.map((block) => straight(block, widest))), usual: 0.2, trust: 0.5 },
    { shapes: blanks, usual: 1, trust: 1 },
  ];
}

function shapeOf({ firstTerm, pieces }: Block, rise: (piece: number) => number): Shape {
  return { first: firstTerm, terms: Array.from({ length: pieces }, (_, piece) => rise(piece)) };
}

/** A line that rises by 1 for each `unit` of the raw values. */
function straight(block: Block, unit: number): Shape {
  const { knots } = block.axis;
  return shapeOf(block, (piece) => (unit > 0 ? knots[piece + 1] / unit - knots[piece] / unit : 0));
}

/** Cosines in a curve's slope, the shorter the smaller. Together they can make any curve. */
function waves(block: Block): Shape[] {
  const { pieces } = block;
  return Array.from({ length: pieces }, (_, wave) => {
    const size = 1 / pieces / Math.sqrt(Math.max(wave, 1));
    return shapeOf(block, (piece) => size * Math.cos((Math.PI * wave * (piece + 0.5)) / pieces));
  });
}

export class Prior {
  readonly #kinds: readonly Kind[];
  readonly #shapes: readonly Shape[];
  readonly #terms: number;
  #variances: number[];

  /** `scale` turns squared log-odds into the squared units of the scores. */
  constructor(design: Design, scale: number) {
    this.#kinds = kindsOf(design).map((kind) => ({ ...kind, usual: scale * kind.usual }));
    this.#shapes = this.#kinds.flatMap(({ shapes }) => shapes);
    this.#variances = this.#kinds.flatMap(({ shapes, usual }) => shapes.map(() => usual));
    this.#terms = design.terms;
  }

  /** The inverse of the terms' covariance, which is the matrix of the penalty. */
  precision(): Float64Array {
    const size = this.#terms;
    const covariance = new Float64Array(size * size);
    this.#shapes.forEach(({ first, terms }, shape) => {
      for (let row = 0; row < terms.length; row++) {
        const scaled = this.#variances[shape] * terms[row];
        const from = (first + row) * size + first;
        for (let column = 0; column <= row; column++)
          covariance[from + column] += scaled * terms[column];
      }
    });
    return inverseOf(cholesky(covariance, size), size);
  }

  /**
   * Moves the variances toward those of the highest evidence, by MacKay's rule, for a loss that is
   * quadratic around `terms`. Returns how many terms the rows determine.
   */
  learn({ gradient, curvature }: Quadratic, terms: Float64Array): number {
    const [shapes, variances] = [this.#shapes, this.#variances];
    const count = shapes.length;
    const system = new Float64Array(count * count);
    shapes.forEach((shape, row) => {
      const bent = terms.map((_, term) => along(shape, curvature, term * terms.length));
      for (let column = 0; column <= row; column++)
        system[row * count + column] = along(shapes[column], bent);
      system[row * count + row] += 1 / variances[row];
    });
    const aim = multiply(curvature, terms).map((value, term) => value - gradient[term]);
    const factor = cholesky(system, count);
    const sizes = solveCholesky(
      factor,
      count,
      shapes.map((shape) => along(shape, aim)),
    );
    const doubts = inverseOf(factor, count);
    let [at, determined] = [0, 0];
    this.#variances = this.#kinds.flatMap(({ shapes: own, usual, trust }) => {
      let [squares, measured] = [0, 0];
      for (const end = at + own.length; at < end; at++) {
        squares += sizes[at] ** 2;
        measured += Math.max(1 - doubts[at * count + at] / variances[at], 0);
      }
      determined += measured;
      return own.map(() => (squares + trust * usual) / (measured + trust));
    });
    return determined;
  }
}

function along({ first, terms }: Shape, vector: Float64Array, from = 0): number {
  return dot(terms, vector, from + first);
}
