// Sorts the anchors, which are the first rows, by way of buckets. The buckets then take each other
// row to within a few anchors of its place, and comparisons do the rest: no result is binned.
// Buckets and places are byte offsets into arrays of words.

import { splat } from '../lanes';
import { assignBuckets, PADDING } from './buckets';
import { MOST_COMPARED, RADIX_COUNT_BYTES, radixSort, rankNearby } from './sort';

const MOST_BUCKETS = 1 << 21;
/** A bucket with more anchors than this is a crowd, which takes a pass of its own. */
const FEW = 7;
/** Room for infinities on either side of the anchors, as far as comparisons reach. */
const MARGIN_BYTES: usize = 4 * (MOST_COMPARED + PADDING);
/** Tied anchors are merged when about one in so many, or more, repeats a score. */
const MANY_TIES = 16;
/** The other rows are placed this many bytes of scores at a time. */
export const BLOCK_BYTES: usize = 4096;

// The arrays of the individual in hand, which `layOut` places in the workspace.
export let bucketOfRow: usize = 0;
/** The place of each bucket's first anchor. */
export let bucketStarts: usize = 0;
/** Room for a word a bucket: what the metric knows of a row from its bucket alone. */
export let bucketAnswers: usize = 0;
export let bucketBytes: usize = 0;
/** Room to list a block's rows that lie in occupied buckets. */
export let undecided: usize = 0;
/** The anchors' scores in rising order, between two infinities. */
export let sortedScores: usize = 0;
/** Room for a word at each place. */
export let anchorWords: usize = 0;
/** The anchors' scores by bucket and, `pitch` bytes on, the offsets of their rows. */
let grouped: usize = 0;
let pitch: usize = 0;
let radixCounts: usize = 0;

/** Whether so many rows lie in empty buckets that it pays to answer for each bucket first. */
export function answersPay(rows: i32, anchors: i32): bool {
  return rows >= 6 * anchors;
}

function bucketCount(rows: i32, anchors: i32, forAnswers: bool): i32 {
  return min(MOST_BUCKETS, 2 + (forAnswers ? 2 : 1) * anchors + (rows >> 3));
}

function layOut(workspace: usize, rows: i32, anchors: i32, buckets: i32): usize {
  bucketBytes = 4 * (buckets + 1);
  bucketOfRow = workspace;
  bucketStarts = bucketOfRow + 4 * (rows + PADDING);
  bucketAnswers = bucketStarts + bucketBytes + 4 * PADDING;
  undecided = bucketAnswers + bucketBytes + 4 * PADDING;
  pitch = 4 * anchors + MARGIN_BYTES;
  grouped = undecided + BLOCK_BYTES + MARGIN_BYTES;
  sortedScores = grouped + 2 * pitch;
  anchorWords = sortedScores + pitch;
  radixCounts = anchorWords + pitch;
  return radixCounts + RADIX_COUNT_BYTES;
}

/** Enough for any part of these rows too. */
export function sortingBytes(rows: i32, anchors: i32): usize {
  return (layOut(0, rows, anchors, bucketCount(rows, anchors, true)) + 7) & ~7;
}

/** Gives each row its bucket, and finds each anchor's place. `weighAnchors` has to follow. */
export function sortAnchors(scores: usize, rows: i32, anchors: i32, workspace: usize): void {
  const buckets = bucketCount(rows, anchors, answersPay(rows, anchors));
  layOut(workspace, rows, anchors, buckets);
  const end = <usize>anchors * 4;
  assignBuckets(scores, rows, anchors, buckets, bucketOfRow);
  countAnchors(end);
  const crowdsEnd = sumCounts(i32x4.splat(0), i32x4.splat(4 * FEW));
  groupAnchors(scores, end);
  for (let at: usize = 0; at < MARGIN_BYTES; at += 16) {
    v128.store(grouped - MARGIN_BYTES + at, splat(-Infinity));
    v128.store(grouped + end + at, splat(Infinity));
  }
  // The anchors' places overwrite their buckets. The last vector spills onto those of other rows.
  const firstOthers = v128.load(bucketOfRow + end);
  rankNearby(grouped, 0, end, 4 * (FEW - 1), bucketOfRow);
  for (let listed = bucketAnswers; listed < crowdsEnd; listed += 4) {
    const four = load<usize>(listed);
    for (let bucket = four; bucket < four + 16; bucket += 4) {
      const first = load<i32>(bucket);
      if (load<i32>(bucket, 4) - first > 4 * FEW) rankCrowd(first, load<usize>(bucket, 4));
    }
  }
  v128.store(bucketOfRow + end, firstOthers);
}

/** Also notes, in place of the sorted scores, how far into its bucket each anchor comes. */
function countAnchors(end: usize): void {
  const buckets = bucketOfRow;
  const counts = bucketStarts;
  const turns = sortedScores;
  memory.fill(counts, 0, bucketBytes + 4 * PADDING);
  for (let at: usize = 0; at < end; at += 4) {
    const count = counts + load<usize>(buckets + at);
    const turn = load<usize>(count);
    store<usize>(count, turn + 4);
    store<usize>(turns + at, turn);
  }
}

/** Turns counts into starts, and lists among the answers each four buckets that hold a crowd. */
function sumCounts(zero: v128, few: v128): usize {
  const lastStart = bucketStarts + bucketBytes + 16;
  let listed = bucketAnswers;
  let passed = zero;
  for (let four = bucketStarts; four <= lastStart; four += 16) {
    const counts = v128.load(four);
    store<usize>(listed, four);
    listed += (<usize>v128.any_true(i32x4.gt_s(counts, few))) << 2;
    let sums = i32x4.add(counts, v128.shuffle<i32>(zero, counts, 3, 4, 5, 6));
    sums = i32x4.add(sums, v128.shuffle<i32>(zero, sums, 2, 3, 4, 5));
    v128.store(four, i32x4.add(i32x4.sub(sums, counts), passed));
    passed = i32x4.add(passed, v128.shuffle<i32>(sums, sums, 3, 3, 3, 3));
  }
  return listed;
}

function groupAnchors(scores: usize, end: usize): void {
  const buckets = bucketOfRow;
  const starts = bucketStarts;
  const turns = sortedScores;
  const toScores = grouped;
  const toRows = grouped + pitch;
  for (let at: usize = 0; at < end; at += 4) {
    const place = load<usize>(starts + load<usize>(buckets + at)) + load<usize>(turns + at);
    store<usize>(toRows + place, at);
  }
  // Scattered loads cost less than scattered stores.
  for (let at: usize = 0; at < end; at += 4)
    store<u32>(toScores + at, load<u32>(scores + load<usize>(toRows + at)));
}

function rankCrowd(first: usize, end: usize): void {
  const size = end - first;
  if (size <= 4 * MOST_COMPARED) {
    rankNearby(grouped, first, end, size - 4, bucketOfRow);
    return;
  }
  radixSort(grouped + first, size, pitch, sortedScores, radixCounts);
  const places = bucketOfRow;
  for (let at = first; at < end; at += 4) store<usize>(places + at, at);
}

/** The offset in an array of `Weight` that goes with an offset in an array of words. */
export function widened<Weight>(offset: usize): usize {
  return offset * (sizeof<Weight>() / 4);
}

/**
 * Lists the sorted scores, and in `weightBelow` the weight under each, counted on from `weight`.
 * Returns the last place, which is above them all.
 */
export function weighAnchors<Weight extends number>(
  weights: usize,
  anchors: i32,
  weightBelow: usize,
  weight: Weight,
): usize {
  const end = <usize>anchors * 4;
  const keys = sortedScores;
  placeAnchors<Weight>(weights, end, weightBelow + sizeof<Weight>());
  store<Weight>(weightBelow, weight);
  const lastWeight = weightBelow + widened<Weight>(end);
  for (let at = weightBelow + sizeof<Weight>(); at <= lastWeight; at += sizeof<Weight>()) {
    weight += load<Weight>(at);
    store<Weight>(at, weight);
  }
  store<f32>(keys - 4, -Infinity);
  v128.store(keys + end, splat(Infinity));
  const tiesEnd = listTies(end);
  let last = end;
  if (tiesEnd - grouped > end / MANY_TIES) last = mergeTies<Weight>(end, weightBelow);
  else levelTies<Weight>(tiesEnd, weightBelow);
  v128.store(keys + last, splat(Infinity));
  return last;
}

function placeAnchors<Weight>(weights: usize, end: usize, toWeights: usize): void {
  const places = bucketOfRow;
  const scores = grouped;
  const rows = grouped + pitch;
  const keys = sortedScores;
  for (let at: usize = 0; at < end; at += 4) {
    const place = load<usize>(places + at);
    const weight = load<Weight>(weights + widened<Weight>(load<usize>(rows + at)));
    store<u32>(keys + place, load<u32>(scores + at));
    store<Weight>(toWeights + widened<Weight>(place), weight);
  }
}

/** Lists, over the grouped scores, each four places among which one may repeat the score before it. */
function listTies(end: usize): usize {
  const keys = sortedScores;
  let listed = grouped;
  for (let four: usize = 0; four < end; four += 16) {
    store<usize>(listed, four);
    const tied = f32x4.eq(v128.load(keys + four), v128.load(keys + four - 4));
    listed += (<usize>v128.any_true(tied)) << 2;
  }
  return listed;
}

/** Moves the weight of tied anchors onto the first of them. */
function levelTies<Weight>(tiesEnd: usize, weightBelow: usize): void {
  for (let listed = tiesEnd - 4; listed >= grouped; listed -= 4) {
    for (let lane = 3; lane >= 0; lane--) {
      const at = load<usize>(listed) + 4 * lane;
      const score = load<f32>(sortedScores + at);
      if (score !== load<f32>(sortedScores + at - 4) || score === Infinity) continue;
      const own = weightBelow + widened<Weight>(at);
      store<Weight>(own, load<Weight>(own + sizeof<Weight>()));
    }
  }
}

/** Keeps one anchor for each score, so that no row has to search through a run of ties. */
function mergeTies<Weight>(end: usize, weightBelow: usize): usize {
  const keys = sortedScores;
  const moved = grouped;
  let place: usize = 0;
  for (let at: usize = 0; at < end; at += 4) {
    const score = load<f32>(keys + at);
    store<usize>(moved + at, place);
    store<f32>(keys + place, score);
    const reached = load<Weight>(weightBelow + widened<Weight>(at + 4));
    store<Weight>(weightBelow + widened<Weight>(place + 4), reached);
    place += (<usize>(score !== load<f32>(keys + at, 4))) << 2;
  }
  store<usize>(moved + end, place);
  const lastStart = bucketStarts + bucketBytes;
  for (let bucket = bucketStarts; bucket <= lastStart; bucket += 4)
    store<usize>(bucket, load<usize>(moved + load<usize>(bucket)));
  return place;
}
