// From a curve's fitted heights to the points that a model keeps.
import type { Curve } from '../../data/preparation/curve.js';
import type { Scaling } from '../../data/preparation/scaling.js';
import type { Axis } from './axis.js';

/** A curve goes on past its knots with the slope of this many of its outer pieces. */
const END_PIECES = 2;

/** `heights` are those of a missing cell, of the axis's codes, and of its knots. */
export function outline(axis: Axis, [blank, ...heights]: readonly number[]): Curve {
  const codes = { from: axis.codes, to: heights.splice(0, axis.codes.length) };
  return { scaling: scalingOf(axis, heights), ...(codes.to.length > 0 && { codes }), blank };
}

/** The line through the heights, without the points that lie in the midst of a level stretch. */
function scalingOf(axis: Axis, heights: readonly number[]): Scaling {
  const { places } = axis;
  const inner = places.to.map((place) => {
    const knot = Math.floor(place);
    return (
      heights[knot] + (place === knot ? 0 : (place - knot) * (heights[knot + 1] - heights[knot]))
    );
  });
  const [before, after] = ([0, 1] as const).map((side) =>
    axis.role === 'input' ? onward(axis, heights, side) : { from: [], to: [] },
  );
  const from = [...before.from.toReversed(), ...places.from, ...after.from];
  const to = [...before.to.toReversed(), ...inner, ...after.to];
  const matters = (_: number, at: number): boolean =>
    to[at] !== (to[at - 1] ?? to[at]) || to[at] !== (to[at + 1] ?? to[at]);
  if (!to.some(matters)) return { from: [from[0]], to: [to[0]] };
  return { from: from.filter(matters), to: to.filter(matters) };
}

/**
 * The points past the lower or the upper end. A value beyond all those of the training rows is more
 * extreme than they are, so from there the curve goes on as it ended. It stops within its own width
 * and height again, so that no outlier is unbounded.
 */
function onward({ knots, extremes }: Axis, heights: readonly number[], side: 0 | 1): Scaling {
  const last = knots.length - 1;
  const end = side * last;
  const back = Math.abs(end - Math.min(END_PIECES, knots.length >> 1));
  const [run, rise] = [knots[end] - knots[back], heights[end] - heights[back]];
  const times = Math.min(
    Math.abs((knots[last] - knots[0]) / run),
    Math.abs((Math.max(...heights) - Math.min(...heights)) / rise),
  );
  const from = [extremes[side], extremes[side] + times * run];
  if (rise === 0 || !Number.isFinite(from[1]) || from[1] === from[0]) return { from: [], to: [] };
  const skipped = Number(from[0] === knots[end]);
  return {
    from: from.slice(skipped),
    to: [heights[end], heights[end] + times * rise].slice(skipped),
  };
}
