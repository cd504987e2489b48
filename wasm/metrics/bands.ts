// Ranking looks rows up at random, so many rows are first split into bands of scores that fit the
// caches. Tied scores share a band. Fewer rows stay where they are, as one band.

import { sortingBytes, widened } from './anchors';
import { assignBuckets, PADDING } from './buckets';
import { countsToPlaces } from './sort';

/** With fewer, the look-ups stay in the caches anyway. */
const SPLIT_ANCHORS = 1 << 16;
const ROWS_PER_BAND = 1 << 13;
/** The split writes to all bands in turn, and to more it would miss the caches itself. */
const MOST_BANDS = 256;
/** A 0, and then two byte offsets for each band: where its anchors end, and where its other rows do. */
const BOUNDS_BYTES: usize = 8 + 8 * MOST_BANDS;

// The rows of the individual in hand.
let allScores: usize = 0;
let allWeights: usize = 0;
let bounds: usize = 0;

/** The workspace of `splitIntoBands`, which begins with that of `sortAnchors`. */
export function bandsBytes<Weight>(rows: i32, anchors: i32): usize {
  const copies = anchors < SPLIT_ANCHORS ? 0 : (sizeof<Weight>() + 4) * (rows + PADDING);
  return (sortingBytes(rows, anchors) + BOUNDS_BYTES + copies + 7) & ~7;
}

/** Returns the number of bands. They rise in score, and each has its anchors first. */
export function splitIntoBands<Weight>(
  scores: usize,
  weights: usize,
  rows: i32,
  anchors: i32,
  workspace: usize,
): i32 {
  const middle = <usize>anchors * 4;
  const end = <usize>rows * 4;
  bounds = workspace + sortingBytes(rows, anchors);
  if (anchors < SPLIT_ANCHORS) {
    allScores = scores;
    allWeights = weights;
    store<usize>(bounds, middle, 4);
    store<usize>(bounds, end, 8);
    return 1;
  }
  allWeights = bounds + BOUNDS_BYTES;
  allScores = allWeights + widened<Weight>(end);
  const bands = min(MOST_BANDS, rows / ROWS_PER_BAND);
  const bandOfRow = workspace;
  assignBuckets(scores, rows, anchors, bands - 1, bandOfRow);
  memory.fill(bounds, 0, BOUNDS_BYTES);
  countRows(bandOfRow, 0, middle, bounds + 4);
  countRows(bandOfRow, middle, end, bounds + 8);
  countsToPlaces(bounds + 4, 8 * bands, 0);
  placeRows<Weight>(bandOfRow, 0, middle, bounds + 4, scores, weights);
  placeRows<Weight>(bandOfRow, middle, end, bounds + 8, scores, weights);
  return bands;
}

export function scoresOf(band: i32): usize {
  return allScores + load<usize>(bounds + 8 * band);
}

export function weightsOf<Weight>(band: i32): usize {
  return allWeights + widened<Weight>(load<usize>(bounds + 8 * band));
}

export function anchorsOf(band: i32): i32 {
  return (load<i32>(bounds + 8 * band, 4) - load<i32>(bounds + 8 * band)) >> 2;
}

export function rowsOf(band: i32): i32 {
  return (load<i32>(bounds + 8 * band, 8) - load<i32>(bounds + 8 * band)) >> 2;
}

/** The weight of all of a band's rows. */
export function totalOf<Weight>(band: i32): u64 {
  const first = weightsOf<Weight>(band);
  const end = first + sizeof<Weight>() * rowsOf(band);
  let total: u64 = 0;
  for (let at = first; at < end; at += sizeof<Weight>()) total += <u64>load<Weight>(at);
  return total;
}

function countRows(bandOfRow: usize, first: usize, end: usize, counts: usize): void {
  for (let at = first; at < end; at += 4) {
    const count = counts + 2 * load<usize>(bandOfRow + at);
    store<usize>(count, load<usize>(count) + 4);
  }
}

/** Each place moves on as its run fills, which leaves it at the run's end. */
function placeRows<Weight>(
  bandOfRow: usize,
  first: usize,
  end: usize,
  places: usize,
  scores: usize,
  weights: usize,
): void {
  const toScores = allScores;
  const toWeights = allWeights;
  for (let at = first; at < end; at += 4) {
    const next = places + 2 * load<usize>(bandOfRow + at);
    const place = load<usize>(next);
    store<usize>(next, place + 4);
    store<f32>(toScores + place, load<f32>(scores + at));
    store<Weight>(toWeights + widened<Weight>(place), load<Weight>(weights + widened<Weight>(at)));
  }
}
