// How one column's values were spread in training. It tells no row's value: a cut lies between two values,
// a value is listed only if several rows share it, and the range is rounded and leaves the extremes out.
import { placeOf } from '../../data/preparation/curve.js';
import { clamp, firstAtLeast } from '../../support/arrays.js';
import { shortestBetween } from '../../support/decimals.js';

/** No value, cut or end of a range tells of fewer rows than this. */
export const FEWEST_SHARING = 5;
/** Beyond the range by this many times its width, a value is outside it, and then far outside. */
const [OUTSIDE, FAR] = [0.1, 2];
/** The bins beyond each end of a range: far outside it, and outside it. */
export const OUTER_BINS = 2;
/** A category's values that are rarer than this share one bin. */
const COMMON_SHARE = 0.02;

/**
 * One bin for each of `values`, and then the others. A category has two more: its rare values, and
 * those that training never saw. A number has one between each two of its edges.
 */
export interface Bins {
  /** Special codes, or a category's common values, in rising order. */
  readonly values: readonly number[];
  /** Holds all but a few of the other values. Absent for a category, or if there were too few. */
  readonly range?: readonly [low: number, high: number];
  /** Rising edges within the range. A value on an edge belongs above it. */
  readonly cuts: readonly number[];
}

/** The training rows in each bin. */
export interface Histogram extends Bins {
  readonly missing: number;
  readonly counts: readonly number[];
  /** The most rows in each bin that share one value. */
  readonly ties: readonly number[];
  /** Where rows of a group are alike: how many of them tell as much as one independent row. */
  readonly designEffect?: number;
}

/** Finds the bin of a value that is not missing. */
export interface Binner {
  readonly size: number;
  binOf(value: number): number;
}

/** `seen` lists all values of a category. */
export function binnerOf(bins: Bins, seen?: readonly number[]): Binner {
  const { values } = bins;
  const first = values.length;
  const edges = Float64Array.from(edgesOf(bins));
  return {
    size: first + (seen ? 2 : edges.length + 1),
    binOf(value) {
      const own = first > 0 ? placeOf(values, value) : -1;
      if (own >= 0) return own;
      if (seen) return first + Number(placeOf(seen, value) < 0);
      // Without a branch on the value, which no processor could predict.
      let bin = first;
      for (let at = 0; at < edges.length; at++) bin += +(value >= edges[at]);
      return bin;
    },
  };
}

function edgesOf({ range, cuts }: Bins): number[] {
  if (!range) return [];
  const [low, high] = range;
  // Around a constant, the margin only has to cover rounding.
  const width = high - low || Math.abs(low) * 1e-3 || 1e-12;
  const [near, far] = [OUTSIDE * width, FAR * width];
  return [low - far, low - near, ...cuts, high + near, high + far];
}

/** Bins that hold about equal parts of these rising values, none of which is missing. */
export function numberBins(sorted: Float64Array, parts: number, codes: readonly number[]): Bins {
  const values = sharedBy(sorted, codes, FEWEST_SHARING);
  const rest = sorted.filter((it) => Number.isFinite(it) && placeOf(values, it) < 0);
  if (rest.length < 2 * FEWEST_SHARING) return { values, cuts: [] };
  const range = roundedOutwards(rest[FEWEST_SHARING - 1], rest[rest.length - FEWEST_SHARING]);
  return { values, range, cuts: cutsOf(rest, parts) };
}

export function categoryBins(sorted: Float64Array, seen: readonly number[]): Bins {
  const fewest = Math.max(FEWEST_SHARING, COMMON_SHARE * sorted.length);
  return { values: sharedBy(sorted, seen, fewest), cuts: [] };
}

function sharedBy(sorted: Float64Array, candidates: readonly number[], rows: number): number[] {
  return candidates.filter((it) => sorted[firstAtLeast(sorted, it) + Math.ceil(rows) - 1] === it);
}

/** Equal values stay together, so a value that many rows share gets a cut on each side. */
export function cutsOf(sorted: Float64Array, parts: number): number[] {
  const step = Math.max(FEWEST_SHARING, Math.floor(sorted.length / parts));
  const cuts: number[] = [];
  let opened = 0;
  for (let first = 0, end = 1; first < sorted.length; first = end++) {
    while (sorted[end] === sorted[first]) end++;
    const [before, after] = [first - opened, sorted.length - first];
    const isDue =
      (before >= step && after >= step / 2) || before >= 2 * step || end - first >= step;
    if (!isDue || Math.min(before, after) < FEWEST_SHARING) continue;
    // Clear of both values, so that rounding to f32 moves neither across.
    const [low, high] = [sorted[first - 1], sorted[first]];
    const margin = high / 4 - low / 4;
    const cut = shortestBetween(low + margin, high - margin);
    cuts.push(cut > low && cut <= high ? cut : high);
    opened = first;
  }
  return cuts;
}

/** To the leading digit of the distance between them. */
function roundedOutwards(low: number, high: number): [number, number] {
  const step = 10 ** Math.floor(Math.log10(high - low));
  if (!(step > 0 && step < Infinity)) return [low + 0, high + 0];
  const tidy = (steps: number): number =>
    clamp(Number((steps * step).toPrecision(15)), -Number.MAX_VALUE, Number.MAX_VALUE);
  const [from, to] = [tidy(Math.floor(low / step)), tidy(Math.ceil(high / step))];
  return [Math.min(from, low) + 0, Math.max(to, high) + 0];
}
