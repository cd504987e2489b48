// Newton's method, damped by halving each step until it gains (Nocedal and Wright, Numerical
// Optimization, section 3.1). The caller solves for the step, so it may be inexact or constrained.

/** One step. `Measured` is what a pass over the rows tells of a point. */
export interface NewtonStep<Measured> {
  /** The minimum of the quadratic approximation. */
  readonly target: Float64Array;
  /** What has to fall. It may change from step to step. */
  readonly cost: (point: Float64Array, measured: Measured) => number;
  /** Whether to stop, once the step is taken. The gain is 0 if no length of it helped. */
  readonly isLast: (gain: number, measured: Measured) => boolean;
}

const MOST_HALVINGS = 30;

/** `stepFrom` may give the answer in place of a step, where that is too short to need a check. */
export function dampedNewton<Measured>(
  start: Float64Array,
  mostSteps: number,
  measure: (point: Float64Array) => Measured,
  stepFrom: (
    point: Float64Array,
    measured: Measured,
    step: number,
  ) => NewtonStep<Measured> | Float64Array,
): Float64Array {
  let [point, measured] = [start, measure(start)];
  for (let step = 0; step < mostSteps; step++) {
    const proposed = stepFrom(point, measured, step);
    if (proposed instanceof Float64Array) return proposed;
    const { target, cost, isLast } = proposed;
    const before = cost(point, measured);
    let gain = 0;
    for (let halvings = 0, next = target; halvings < MOST_HALVINGS; halvings++) {
      const there = measure(next);
      const after = cost(next, there);
      if (after <= before) {
        [point, measured, gain] = [next, there, before - after];
        break;
      }
      next = next.map((value, at) => (value + point[at]) / 2);
    }
    if (isLast(gain, measured)) break;
  }
  return point;
}
