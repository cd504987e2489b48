// Sorts the anchors, which are the first rows, by way of buckets. The buckets then take each other
// row to within a few anchors of its place, and comparisons do the rest: no result is binned.
// Buckets and places are byte offsets into arrays of words.

import { splat } from '../lanes';
import { assignBuckets, PADDING } from './buckets';
import { insertionSort, RADIX_COUNT_BYTES, radixSort } from './sort';

const MOST_BUCKETS = 1 << 21;
/** A fuller bucket would make insertion quadratic. */
const CROWD = 48;
/** Tied anchors are merged when more than one in so many repeats a score. */
const MANY_TIES = 8;
/** The other rows are placed this many bytes of scores at a time. */
export const BLOCK_BYTES: usize = 4096;
/** Marks the answer of a bucket that holds anchors, whose rows have to be compared with them. */
export const OCCUPIED: u32 = 1;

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
let entries: usize = 0;
let radixCounts: usize = 0;

function bucketCount(rows: i32, anchors: i32): i32 {
  return min(MOST_BUCKETS, 2 + 2 * anchors + ((rows - anchors) >> 3));
}

function layOut(workspace: usize, rows: i32, anchors: i32): usize {
  bucketBytes = 4 * (bucketCount(rows, anchors) + 1);
  bucketOfRow = workspace;
  bucketStarts = bucketOfRow + 4 * (rows + PADDING);
  bucketAnswers = bucketStarts + bucketBytes + 4 * PADDING;
  undecided = bucketAnswers + bucketBytes + 4 * PADDING;
  entries = (undecided + BLOCK_BYTES + 7) & ~7;
  sortedScores = entries + 8 * (anchors + PADDING);
  anchorWords = sortedScores + 4 * (anchors + PADDING);
  radixCounts = anchorWords + 4 * (anchors + PADDING);
  return radixCounts + RADIX_COUNT_BYTES;
}

export function sortingBytes(rows: i32, anchors: i32): usize {
  return (layOut(0, rows, anchors) + 7) & ~7;
}

/** Gives each row its bucket, and sorts the anchors. `weighAnchors` has to follow. */
export function sortAnchors(scores: usize, rows: i32, anchors: i32, workspace: usize): void {
  layOut(workspace, rows, anchors);
  const end = <usize>anchors * 4;
  const buckets = bucketOfRow;
  const starts = bucketStarts;
  const lastStart = starts + bucketBytes;
  const unsorted = entries;
  assignBuckets(scores, rows, anchors, bucketCount(rows, anchors), buckets);

  memory.fill(starts, 0, bucketBytes + 4);
  for (let at: usize = 0; at < end; at += 4) {
    const bucket = starts + load<usize>(buckets + at);
    store<usize>(bucket, load<usize>(bucket) + 4);
  }
  let fullest: usize = 0;
  let passed: usize = 0;
  for (let bucket = starts; bucket <= lastStart; bucket += 4) {
    fullest |= load<usize>(bucket);
    passed += load<usize>(bucket);
    store<usize>(bucket, passed);
  }
  // Each bucket fills from its end, which leaves its entry at its start.
  for (let at: usize = 0; at < end; at += 4) {
    const bucket = starts + load<usize>(buckets + at);
    const place = load<usize>(bucket) - 4;
    store<usize>(bucket, place);
    store<f32>(unsorted + 2 * place, load<f32>(scores + at));
    store<usize>(unsorted + 2 * place, at, 4);
  }
  if (fullest > 4 * CROWD) sortCrowds();
  insertionSort(unsorted, unsorted + 2 * end);
}

function sortCrowds(): void {
  const end = bucketStarts + bucketBytes;
  for (let bucket = bucketStarts; bucket < end; bucket += 4) {
    const first = load<usize>(bucket);
    const past = load<usize>(bucket, 4);
    if (past - first > 4 * CROWD)
      radixSort(entries + 2 * first, entries + 2 * past, sortedScores, radixCounts);
  }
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
  const sorted = entries;
  const keys = sortedScores;
  let previous = -Infinity as f32;
  let below = weight;
  let ties = 0;
  for (let at: usize = 0; at < end; at += 4) {
    const score = load<f32>(sorted + 2 * at);
    const tied = score === previous;
    below = select<Weight>(below, weight, tied);
    ties += <i32>tied;
    store<f32>(keys + at, score);
    store<Weight>(weightBelow + widened<Weight>(at), below);
    weight += load<Weight>(weights + widened<Weight>(load<usize>(sorted + 2 * at, 4)));
    previous = score;
  }
  store<f32>(keys - 4, -Infinity);
  store<f32>(keys + end, Infinity);
  const last = ties > anchors / MANY_TIES ? mergeTies<Weight>(end, weightBelow) : end;
  store<Weight>(weightBelow + widened<Weight>(last), weight);
  v128.store(keys + last, splat(Infinity));
  return last;
}

/** Keeps one anchor for each score, so that no row has to search through a run of ties. */
function mergeTies<Weight>(end: usize, weightBelow: usize): usize {
  const keys = sortedScores;
  const moved = entries;
  let place: usize = 0;
  for (let at: usize = 0; at < end; at += 4) {
    const score = load<f32>(keys + at);
    store<usize>(moved + at, place);
    store<f32>(keys + place, score);
    store<Weight>(
      weightBelow + widened<Weight>(place),
      load<Weight>(weightBelow + widened<Weight>(at)),
    );
    place += (<usize>(score !== load<f32>(keys + at, 4))) << 2;
  }
  store<usize>(moved + end, place);
  const lastStart = bucketStarts + bucketBytes;
  for (let bucket = bucketStarts; bucket <= lastStart; bucket += 4)
    store<usize>(bucket, load<usize>(moved + load<usize>(bucket)));
  return place;
}

/** The place of the first anchor above the score at `row`. `bucket` is its entry among the starts. */
export function placeAbove(keys: usize, bucket: usize, row: usize): usize {
  const start = load<usize>(bucket);
  const reached = i32x4.bitmask(f32x4.le(v128.load(keys + start), v128.load32_splat(row)));
  let place = start + 4 * popcnt(reached);
  if (reached === 0b1111) place = search(keys, place, load<usize>(bucket, 4), load<f32>(row));
  return place;
}

function search(keys: usize, start: usize, end: usize, score: f32): usize {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = ((low + high) >> 3) << 2;
    const passed = load<f32>(keys + middle) <= score;
    low = select<usize>(middle + 4, low, passed);
    high = select<usize>(high, middle, passed);
  }
  return low;
}

/** 4 if the anchor just under `place` ties with the score at `row`, and otherwise 0. */
export function tieUnder(keys: usize, place: usize, row: usize): usize {
  return (<usize>(load<f32>(keys + place - 4) === load<f32>(row))) << 2;
}
