// Adds the weights of a band's other rows to the slots of curve.ts.

import {
  answersPay,
  BLOCK_BYTES,
  bucketAnswers,
  bucketBytes,
  bucketOfRow,
  bucketStarts,
  sortedScores,
  undecided,
} from './anchors';
import { listUndecided, OCCUPIED } from './answers';
import { searchBucket, stepsPast, tieWith, UNSETTLED } from './places';

/**
 * With this many rows to an anchor, neighbours often share a slot, and each addition would wait for
 * the one before. They are then spread over three more copies of the slots.
 */
const COPIES_PAY = 24;

export function copiesBytes(rows: i32): usize {
  return 48 * (rows / COPIES_PAY + 1);
}

/** `lowest` is the band's first slot. */
export function tallyBand(
  scores: usize,
  weights: usize,
  rows: i32,
  anchors: i32,
  lowest: usize,
  copies: usize,
): void {
  const end = <usize>rows * 4;
  const byBucket = answersPay(rows, anchors);
  if (byBucket) answerBuckets(lowest);
  const slotBytes = <usize>anchors * 16 + 8;
  const copied = rows >= COPIES_PAY * anchors;
  if (copied) memory.fill(copies, 0, 3 * slotBytes);
  const toCopy = copied ? copies - lowest : 0;
  const step = copied ? slotBytes : 0;
  for (let first = <usize>anchors * 4; first < end; first += BLOCK_BYTES) {
    const blockEnd = min(first + BLOCK_BYTES, end);
    slotAmongAnchors(scores, listUndecided(first, blockEnd, byBucket), lowest);
    tally(weights, first, blockEnd, toCopy, toCopy + step, toCopy + 2 * step);
  }
  if (!copied) return;
  for (let at: usize = 0; at < slotBytes; at += 8) {
    const copy = copies + at;
    addTo(lowest + at, load<u64>(copy) + load<u64>(copy + step) + load<u64>(copy + 2 * step));
  }
}

/** An empty bucket's answer is the address of its slot. */
function answerBuckets(lowest: usize): void {
  const starts = bucketStarts;
  const answers = bucketAnswers;
  const end = bucketBytes;
  const first = i32x4.splat(<i32>lowest);
  const step = i32x4.splat(16);
  let own = v128.or(i32x4(0, 4, 8, 12), i32x4.splat(OCCUPIED));
  for (let bucket: usize = 0; bucket < end; bucket += 16) {
    const start = v128.load(starts + bucket);
    const empty = i32x4.eq(start, v128.load(starts + bucket, 4));
    v128.store(answers + bucket, v128.bitselect(i32x4.add(first, i32x4.shl(start, 2)), own, empty));
    own = i32x4.add(own, step);
  }
}

function slotAmongAnchors(scores: usize, end: usize, lowest: usize): void {
  const buckets = bucketOfRow;
  const starts = bucketStarts;
  const keys = sortedScores;
  for (let listed = undecided; listed < end; listed += 4) {
    const at = load<usize>(listed);
    const bucket = starts + (load<usize>(buckets + at) & ~OCCUPIED);
    const steps = stepsPast(keys + load<usize>(bucket), scores + at);
    let place = load<usize>(bucket) + steps;
    if (steps === UNSETTLED) place = searchBucket(keys, bucket, scores + at);
    store<usize>(buckets + at, lowest + 4 * place + 2 * tieWith(keys + place, scores + at));
  }
}

/** Of four rows, the last three are added this many bytes past their slots. */
function tally(
  weights: usize,
  first: usize,
  end: usize,
  second: usize,
  third: usize,
  fourth: usize,
): void {
  const rowsEnd = bucketOfRow + end;
  let row = bucketOfRow + first;
  let weight = weights + 2 * first;
  for (; row + 16 <= rowsEnd; row += 16, weight += 32) {
    addTo(load<usize>(row), load<u64>(weight));
    addTo(load<usize>(row, 4) + second, load<u64>(weight, 8));
    addTo(load<usize>(row, 8) + third, load<u64>(weight, 16));
    addTo(load<usize>(row, 12) + fourth, load<u64>(weight, 24));
  }
  for (; row < rowsEnd; row += 4, weight += 8) addTo(load<usize>(row), load<u64>(weight));
}

export function addTo(slot: usize, weight: u64): void {
  store<u64>(slot, load<u64>(slot) + weight);
}
