export const SCALES = ['none', 'minmax', 'rank', 'curve'] as const;

/** `minmax` stretches an input's range over [0, 1], `rank` gives its quantile, and `curve` is learned from the target. */
export type Scale = (typeof SCALES)[number];

/** A line through the points (`from[i]`, `to[i]`). It rises, but a learned curve may be level or fall. */
export interface Scaling {
  /** Rising values of the input. */
  readonly from: readonly number[];
  /** What each of them becomes. */
  readonly to: readonly number[];
}

/** The most by which a scaled value differs from its exact quantile. It bounds the model's size. */
const RANK_STEP = 1 / 256;

export function fitScale(scale: Exclude<Scale, 'none' | 'curve'>, values: Float64Array): Scaling {
  if (scale === 'rank') return fitRanks(values.toSorted());
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0; row < values.length; row++) {
    min = Math.min(min, values[row]);
    max = Math.max(max, values[row]);
  }
  return min === max ? { from: [min], to: [0] } : { from: [min, max], to: [0, 1] };
}

/** Equal values share their middle rank. A value is kept if leaving it out would skip a step. */
function fitRanks(sorted: Float64Array): Scaling {
  if (sorted[0] === sorted[sorted.length - 1]) return { from: [sorted[0]], to: [0.5] };
  const from: number[] = [];
  const to: number[] = [];
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    while (sorted[last + 1] === sorted[first]) last++;
    const quantile = (first + last) / 2 / (sorted.length - 1);
    const at = to.length - (to.length > 1 && quantile - to[to.length - 2] <= RANK_STEP ? 1 : 0);
    from[at] = sorted[first];
    to[at] = quantile;
  }
  return { from, to };
}

/** Past its ends, `minmax` goes straight on, which keeps the order, and the others stay level. */
export function applyScale(scale: Scale, { from, to }: Scaling, value: number): number {
  if (Number.isNaN(value)) return value;
  let low = 0;
  let high = from.length - 1;
  if (high === 0 || (scale !== 'minmax' && value <= from[0])) return to[0];
  if (scale !== 'minmax' && value >= from[high]) return to[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (from[middle] <= value) low = middle;
    else high = middle;
  }
  // Halved, so that the widest range of doubles does not overflow.
  const share = (value / 2 - from[low] / 2) / (from[high] / 2 - from[low] / 2);
  return to[low] + (to[high] - to[low]) * share;
}
