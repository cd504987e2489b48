// An input as the pairs see it. A missing cell and a special code count there as the median does.
import { type Curve, curveAt, type Monotonicity } from '../../data/preparation/curve.js';
import { interpolate, type Scaling } from '../../data/preparation/scaling.js';
import { clamp } from '../../support/arrays.js';
import type { Axis } from './axis.js';
import type { Ranked } from './pair-forms.js';

const MOST_STEPS = 10;

/** `heights` are the input's own, as fitted so far. A category's values are in the order of those. */
export function rankedOf(
  column: number,
  cells: Float64Array,
  axis: Axis,
  heights: readonly number[],
  monotone: Monotonicity,
): Ranked {
  const own = axis.role === 'category' ? ofCategory(axis, heights) : ofNumbers(axis);
  const bins = Uint8Array.from(cells, (cell) => Math.round(own.steps * curveAt(own.rank, cell)));
  return { ...own, column, cells, monotone, bins };
}

type Places = Pick<Ranked, 'steps' | 'ramp' | 'rank' | 'straight'>;

function ofNumbers({ knots, places, median, spread, extremes, codes }: Axis): Places {
  const pieces = knots.length - 1;
  const steps = Math.min(pieces, MOST_STEPS);
  const valueAt = (step: number): number => knots[Math.round((step * pieces) / steps)];
  const curveOf = (scaling: Scaling): Curve => {
    const blank = interpolate(scaling, median);
    const coded = { from: codes, to: codes.map(() => blank) };
    return { scaling, blank, ...(codes.length > 0 && { codes: coded }) };
  };
  // It goes on for a quarter of the range past the training rows, as the curves go on.
  const beyond = extremes[1] / 4 - extremes[0] / 4;
  const reach = [extremes[0] - beyond, extremes[1] + beyond];
  const deviations = reach.map((value) => (value - median) / spread);
  return {
    steps,
    rank: curveOf({ from: places.from, to: places.to.map((place) => place / (pieces || 1)) }),
    ramp: (from, to) =>
      curveOf({
        from: [valueAt(Math.min(from, to)), valueAt(Math.max(from, to))],
        to: from < to ? [0, 1] : [1, 0],
      }),
    ...(deviations.every(Number.isFinite) && {
      straight: curveOf({ from: reach, to: deviations }),
    }),
  };
}

/** A condition on a category is met by a set of its values, and half met by one that is not common. */
function ofCategory({ codes }: Axis, [, ...heights]: readonly number[]): Places {
  const order = [...codes.keys()].sort((a, b) => heights[a] - heights[b]);
  const steps = clamp(codes.length - 1, 0, MOST_STEPS);
  const stepOf = (code: number): number =>
    Math.round((order.indexOf(code) * steps) / (codes.length - 1));
  const curveOf = (valueOf: (step: number) => number): Curve => ({
    scaling: { from: [0], to: [0.5] },
    codes: { from: codes, to: codes.map((_, code) => valueOf(stepOf(code))) },
    blank: 0.5,
  });
  return {
    steps,
    rank: curveOf((step) => step / steps),
    ramp: (from, to) => curveOf((step) => Number((step - from) / (to - from) >= 0.5)),
  };
}
