// A penalised regression of the target on a design, whose prior and noise follow the evidence.
import type { Loss } from '../../metrics/loss.js';
import { sum } from '../../support/arrays.js';
import { dot, multiply } from '../../support/linear.js';
import { dampedNewton, type NewtonStep } from '../../support/newton.js';
import type { Design, Quadratic } from './design.js';
import { Prior } from './prior.js';
import { solveSigned, type System } from './signed-solve.js';

/** The loss, and its first two derivatives by each row's score. */
export interface Derivatives {
  readonly total: number;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
}

const MOST_STEPS = 20;
/** In units of log-likelihood. */
const SMALL_GAIN = 0.01;
const LEAST_NOISE = 1e-8;
/** A numeric target has a spread of 1, where log-odds have about 2. */
const NUMERIC_SCALE = 0.25;
/** The first steps are too far from the answer for the prior to learn from them. */
const BLIND_STEPS = 2;

export class Regression {
  readonly prior: Prior;
  coefficients: Float64Array;
  /** The prior's precision, which is the matrix of the penalty. */
  precision: Float64Array;
  /** The variance of a numeric target around the fit, in the loss's units. */
  noise: number;

  /** It goes on from a `smaller` one, whose design lacked only the last blocks. */
  constructor(
    readonly design: Design,
    readonly loss: Loss,
    smaller?: Regression,
  ) {
    this.prior = new Prior(design, loss.classes ? 1 : NUMERIC_SCALE, smaller?.prior);
    this.precision = smaller ? this.prior.precision() : new Float64Array();
    this.noise = smaller?.noise ?? 1;
    this.coefficients = new Float64Array(design.size);
    this.coefficients.set(smaller?.coefficients ?? [loss.intercept]);
  }

  measure(point = this.coefficients): Derivatives {
    const scores = this.design.scores(point);
    const [slopes, curvatures] = [scores.slice(), scores.slice()];
    return { total: this.loss.at(scores, slopes, curvatures), slopes, curvatures };
  }

  /** The loss with its penalty, in units of log-likelihood. */
  cost(point = this.coefficients, { total } = this.measure(point)): number {
    return total / this.noise + dot(point, multiply(this.precision, point)) / 2;
  }

  /** The matrix and the right side whose solution is the next Newton point. */
  system(point: Float64Array, { gradient, hessian }: Quadratic): System {
    return [
      hessian.map((value, at) => value + this.precision[at]),
      multiply(hessian, point).map((value, at) => value - gradient[at]),
    ];
  }

  quadratic({ slopes, curvatures }: Derivatives): Quadratic {
    const { gradient, hessian } = this.design.quadratic(slopes, curvatures);
    const { noise } = this;
    return { gradient: gradient.map((it) => it / noise), hessian: hessian.map((it) => it / noise) };
  }

  /** Fits the coefficients together with the prior and the noise, which takes `steps` if given. */
  learn(signs: Int8Array, steps?: number): void {
    const { loss, prior } = this;
    this.#descend(steps ?? MOST_STEPS, (point, measured, step) => {
      const local = this.quadratic(measured);
      const parameters = step < BLIND_STEPS && !steps ? 0 : prior.reestimate(local, point);
      this.precision = prior.precision();
      return this.#step(this.system(point, local), signs, (gain, { total }) => {
        const freedom = Math.max(sum(loss.counts) - parameters, 1);
        if (!loss.classes) this.noise = Math.max((2 * total) / freedom, leastNoise(loss.counts));
        return step > 2 * BLIND_STEPS && gain < SMALL_GAIN;
      });
    });
  }

  /** Fits the coefficients alone, with the signs that `choose` gives for the first step's system. */
  settle(choose: (system: System) => Int8Array, leastGain = SMALL_GAIN): void {
    let signs: Int8Array | undefined;
    this.#descend(MOST_STEPS, (point, measured) => {
      const system = this.system(point, this.quadratic(measured));
      return this.#step(system, (signs ??= choose(system)), (gain) => gain < leastGain);
    });
    // Where no step could be taken, some signs are still wrong.
    this.coefficients = this.coefficients.map((it, at) => (it * (signs?.[at] ?? 0) < 0 ? 0 : it));
  }

  #descend(
    steps: number,
    stepFrom: (point: Float64Array, measured: Derivatives, step: number) => NewtonStep<Derivatives>,
  ): void {
    this.coefficients = dampedNewton(this.coefficients, steps, (it) => this.measure(it), stepFrom);
  }

  /** Coefficients with a wrong sign cost so much that they move, whatever else that loses. */
  #step(
    system: System,
    signs: Int8Array,
    isLast: NewtonStep<Derivatives>['isLast'],
  ): NewtonStep<Derivatives> {
    const cost = (point: Float64Array, measured: Derivatives): number =>
      point.every((value, at) => value * signs[at] >= 0) ? this.cost(point, measured) : Infinity;
    return { target: solveSigned(...system, signs), cost, isLast };
  }
}

/** The floor keeps a perfect fit solvable. Heavy rows sharpen the equations as low noise does. */
export function leastNoise(counts: Float64Array): number {
  return (LEAST_NOISE * sum(counts)) / counts.length;
}
