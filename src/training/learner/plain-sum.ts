// A sum of curves is a WOWA model: each curve is stretched over one common range, `p` follows how
// high it was, and `w` is even.
import type { Loss } from '../../metrics/loss.js';
import type { WowaWeights } from '../../models/family.js';
import { sum } from '../../support/arrays.js';
import type { Calibration } from '../model/model.js';
import type { Additive } from './additive.js';
import type { Axis } from './axis.js';

export interface MergedCurves {
  /** For each input: what a missing cell becomes, then each code, and then each knot. */
  readonly heights: number[][];
  readonly weights: WowaWeights;
  readonly logOdds?: Calibration;
}

/** Heights keep this many steps of their range, so that a file can be read. */
const STEPS = 1e6;

/** The common range is [0, 1] for classes, and in the target's own units for numbers. */
export function plainSum(
  axes: readonly Axis[],
  fitted: readonly number[][],
  fit: Additive,
  loss: Loss,
): MergedCurves {
  const lows = fitted.map((own) => Math.min(...own));
  const ranges = fitted.map((own, input) => Math.max(...own) - lows[input]);
  const [bottom, span] = [fit.coefficients[0] + sum(lows), sum(ranges)];
  const heights = axes.map((axis, input) => {
    const pieces = axis.knots.length - 1;
    // An input that the sum does without keeps its order, since another model may have a use for it.
    const shares = fitted[input].map((height, at) => {
      if (ranges[input] > 0) return (height - lows[input]) / ranges[input];
      const knot = at - 1 - axis.codes.length;
      return knot < 0 || pieces === 0 ? 0.5 : 0.5 + fit.directions[input] * (knot / pieces - 0.5);
    });
    return shares
      .map((share) => Math.round(share * STEPS) / STEPS)
      .map((share) => (loss.classes ? share : loss.origin + loss.unit * (bottom + span * share)));
  });
  const w = ranges.map(() => 1 / ranges.length);
  return {
    heights,
    weights: { w, p: span > 0 ? ranges.map((range) => range / span) : w },
    ...(loss.classes && { logOdds: { slope: span, intercept: bottom } }),
  };
}
