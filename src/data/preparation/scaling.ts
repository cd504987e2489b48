import { clamp, sum } from '../../support/arrays.js';
import { levelsOf } from './ranks.js';
import { rangeOf } from './statistics.js';

export const SCALES = ['none', 'minmax', 'rank', 'curve'] as const;

/** `minmax` stretches an input's range over [0, 1], `rank` gives its quantile, and `curve` is learned from the target. */
export type Scale = (typeof SCALES)[number];

/** A scale that is fitted to an input alone, and not learned from the target. */
export type PlainScale = Exclude<Scale, 'curve'>;

/** The one place that knows which value of the option, and of a model's field, stands for the learner. */
export function isLearned(scale: Scale | undefined): scale is Exclude<Scale, PlainScale> {
  return scale === 'curve';
}

/** A line through the points (`from[i]`, `to[i]`). It rises, but a learned curve may be level or fall. */
export interface Scaling {
  /** Rising values of the input. */
  readonly from: readonly number[];
  /** What each of them becomes. */
  readonly to: readonly number[];
}

/** The most by which a scaled value differs from its exact quantile. It bounds the model's size. */
const RANK_STEP = 1 / 256;

export function fitScale(
  scale: Exclude<PlainScale, 'none'>,
  values: Float64Array,
  weights?: Float64Array,
): Scaling {
  if (scale === 'rank') return fitRanks(values, weights);
  const { min, max } = rangeOf(values);
  return min === max ? { from: [min], to: [0] } : { from: [min, max], to: [0, 1] };
}

/** Equal values share their middle rank. A value is kept if leaving it out would skip a step. */
function fitRanks(values: Float64Array, weights: Float64Array | undefined): Scaling {
  // A model file cannot hold an infinity. The largest number ranks in the same place.
  const levels = levelsOf(
    values.map((value) => clamp(value, -Number.MAX_VALUE, Number.MAX_VALUE)),
    weights,
  );
  if (levels.values.length === 1) return { from: [levels.values[0]], to: [0.5] };
  // What one row weighs: a weight of 3 fills three ranks, and none fills less than one.
  const unit = weights ? Math.min(1, rangeOf(weights).min) : 1;
  const span = sum(levels.weights) - unit;
  const from: number[] = [];
  const to: number[] = [];
  let below = 0;
  levels.weights.forEach((weight, level) => {
    const quantile = Math.min(1, (below + (weight - unit) / 2) / span);
    below += weight;
    const at = to.length - (to.length > 1 && quantile - to[to.length - 2] <= RANK_STEP ? 1 : 0);
    from[at] = levels.values[level];
    to[at] = quantile;
  });
  return { from, to };
}

/** Past its ends the line stays level, unless it is to `extrapolate`. */
export function interpolate({ from, to }: Scaling, value: number, extrapolate = false): number {
  if (Number.isNaN(value)) return value;
  let low = 0;
  let high = from.length - 1;
  if (high === 0 || (!extrapolate && value <= from[0])) return to[0];
  if (!extrapolate && value >= from[high]) return to[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (from[middle] <= value) low = middle;
    else high = middle;
  }
  // Halved, so that the widest range of doubles does not overflow.
  const share = (value / 2 - from[low] / 2) / (from[high] / 2 - from[low] / 2);
  return to[low] + (to[high] - to[low]) * share;
}
