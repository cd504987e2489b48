import { dot, multiply } from '../../support/linear.js';
import type { Design, Quadratic } from './design.js';
import type { Loss } from './loss.js';
import { solveSigned } from './signed-solve.js';

export const MOST_STEPS = 20;
/** In units of log-likelihood. */
export const SMALL_GAIN = 0.01;

interface Measured {
  readonly total: number;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
}

/** Terms on their way to the least penalised loss, by Newton's method. `noise` is a numeric target's variance. */
export class Descent {
  terms: Float64Array;
  noise = 1;
  #here: Measured;

  constructor(
    readonly design: Design,
    readonly loss: Loss,
    public penalty: Float64Array,
  ) {
    this.terms = new Float64Array(design.terms).fill(loss.intercept, 0, 1);
    this.#here = this.#measure(this.terms);
  }

  quadratic(): Quadratic {
    const { gradient, curvature } = this.design.quadratic(this.#here.slopes, this.#here.curvatures);
    const scaled = (value: number): number => value / this.noise;
    return { gradient: gradient.map(scaled), curvature: curvature.map(scaled) };
  }

  /** The matrix and the right side whose solution is the next Newton point. */
  system({ gradient, curvature }: Quadratic): [Float64Array, Float64Array] {
    return [
      curvature.map((value, at) => value + this.penalty[at]),
      multiply(curvature, this.terms).map((value, at) => value - gradient[at]),
    ];
  }

  /** Returns what the step gained. Terms with a wrong sign move whatever that costs. */
  step(local: Quadratic, signs: Int8Array): number {
    const legal = this.terms.every((term, at) => term * signs[at] >= 0);
    const before = legal ? this.#costOf(this.terms, this.#here) : Infinity;
    let next = solveSigned(...this.system(local), signs);
    for (let halving = 0; halving < MOST_STEPS; halving++) {
      const there = this.#measure(next);
      const after = this.#costOf(next, there);
      if (after <= before) {
        [this.terms, this.#here] = [next, there];
        return before - after;
      }
      next = next.map((term, at) => (term + this.terms[at]) / 2);
    }
    return 0;
  }

  estimateNoise(freedom: number): void {
    // The floor keeps a perfect fit solvable.
    this.noise = Math.max((2 * this.#here.total) / freedom, 1e-8);
  }

  #measure(terms: Float64Array): Measured {
    const scores = this.design.scores(terms);
    const [slopes, curvatures] = [scores.slice(), scores.slice()];
    return { total: this.loss.at(scores, slopes, curvatures), slopes, curvatures };
  }

  #costOf(terms: Float64Array, { total }: Measured): number {
    return total / this.noise + dot(terms, multiply(this.penalty, terms)) / 2;
  }
}
