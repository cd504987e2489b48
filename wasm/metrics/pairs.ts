// AUC needs no curve: each row adds the weight of the anchors below it. Weights are u32.

import {
  anchorWords,
  answersPay,
  BLOCK_BYTES,
  bucketAnswers,
  bucketBytes,
  bucketOfRow,
  bucketStarts,
  sortAnchors,
  sortedScores,
  undecided,
  weighAnchors,
} from './anchors';
import { listUndecided, OCCUPIED } from './answers';
import {
  anchorsOf,
  bandsBytes,
  rowsOf,
  scoresOf,
  splitIntoBands,
  totalOf,
  weightsOf,
} from './bands';
import { searchBucket, stepsPast, tieWith, UNSETTLED } from './places';

export function pairsBytes(rows: i32, anchors: i32): usize {
  return bandsBytes<u32>(rows, anchors);
}

/** Counts each anchor below a row twice, and each that ties with it once. */
export function countPairs(
  scores: usize,
  weights: usize,
  rows: i32,
  anchors: i32,
  workspace: usize,
): f64 {
  const bands = splitIntoBands<u32>(scores, weights, rows, anchors, workspace);
  let total: u64 = 0;
  let below: u32 = 0;
  for (let band = 0; band < bands; band++) {
    if (anchorsOf(band) === 0) {
      total += 2 * <u64>below * totalOf<u32>(band);
      continue;
    }
    sortAnchors(scoresOf(band), rowsOf(band), anchorsOf(band), workspace);
    const last = weighAnchors<u32>(weightsOf<u32>(band), anchorsOf(band), anchorWords, below);
    below = load<u32>(anchorWords + last);
    const end = <usize>rowsOf(band) * 4;
    const byBucket = answersPay(rowsOf(band), anchorsOf(band));
    if (byBucket) answerBuckets();
    for (let first = <usize>anchorsOf(band) * 4; first < end; first += BLOCK_BYTES) {
      const blockEnd = min(first + BLOCK_BYTES, end);
      answerAmongAnchors(scoresOf(band), listUndecided(first, blockEnd, byBucket));
      total += weighAnswers(weightsOf<u32>(band), first, blockEnd);
    }
  }
  return <f64>total;
}

/** An empty bucket's answer is twice the weight below it. */
function answerBuckets(): void {
  const starts = bucketStarts;
  const answers = bucketAnswers;
  const weightBelow = anchorWords;
  const end = bucketBytes;
  for (let bucket: usize = 0; bucket < end; bucket += 4) {
    const start = load<usize>(starts + bucket);
    const empty = start === load<usize>(starts + bucket, 4);
    store<u32>(
      answers + bucket,
      select<u32>(2 * load<u32>(weightBelow + start), bucket | OCCUPIED, empty),
    );
  }
}

function answerAmongAnchors(scores: usize, end: usize): void {
  const buckets = bucketOfRow;
  const starts = bucketStarts;
  const keys = sortedScores;
  const weightBelow = anchorWords;
  for (let listed = undecided; listed < end; listed += 4) {
    const at = load<usize>(listed);
    const bucket = starts + (load<usize>(buckets + at) & ~OCCUPIED);
    const steps = stepsPast(keys + load<usize>(bucket), scores + at);
    let place = load<usize>(bucket) + steps;
    if (steps === UNSETTLED) place = searchBucket(keys, bucket, scores + at);
    const reached = load<u32>(weightBelow + place + tieWith(keys + place, scores + at));
    store<u32>(buckets + at, load<u32>(weightBelow + place) + reached);
  }
}

function weighAnswers(weights: usize, first: usize, end: usize): u64 {
  const answers = bucketOfRow;
  let sums = i64x2.splat(0);
  let at = first;
  for (; at + 16 <= end; at += 16) {
    const four = v128.load(answers + at);
    const weighed = v128.load(weights + at);
    sums = i64x2.add(sums, i64x2.extmul_low_i32x4_u(four, weighed));
    sums = i64x2.add(sums, i64x2.extmul_high_i32x4_u(four, weighed));
  }
  let total: u64 = i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1);
  for (; at < end; at += 4) total += <u64>load<u32>(answers + at) * load<u32>(weights + at);
  return total;
}
