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
import {
  anchorsOf,
  bandsBytes,
  rowsOf,
  scoresOf,
  splitIntoBands,
  totalOf,
  weightsOf,
} from './bands';
import { listAll, OCCUPIED, searchBucket, stepsPast, tieWith, UNSETTLED } from './places';

let undecidedEnd: usize = 0;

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
      if (byBucket) total += countInEmptyBuckets(weightsOf<u32>(band), first, blockEnd);
      else undecidedEnd = listAll(first, blockEnd, undecided);
      total += countAmongAnchors(scoresOf(band), weightsOf<u32>(band));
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
    store<u32>(answers + bucket, select<u32>(2 * load<u32>(weightBelow + start), OCCUPIED, empty));
  }
}

/** Counts for the rows whose bucket has no anchor, and lists the others. It has no branch to mispredict. */
function countInEmptyBuckets(weights: usize, first: usize, end: usize): u64 {
  const buckets = bucketOfRow;
  const answers = bucketAnswers;
  let listed = undecided;
  let total: u64 = 0;
  for (let at = first; at < end; at += 4) {
    const answer = load<u32>(answers + load<usize>(buckets + at));
    total += <u64>load<u32>(weights + at) * (answer & ~OCCUPIED);
    store<usize>(listed, at);
    listed += (answer & OCCUPIED) << 2;
  }
  undecidedEnd = listed;
  return total;
}

function countAmongAnchors(scores: usize, weights: usize): u64 {
  const buckets = bucketOfRow;
  const starts = bucketStarts;
  const keys = sortedScores;
  const weightBelow = anchorWords;
  const end = undecidedEnd;
  let total: u64 = 0;
  for (let listed = undecided; listed < end; listed += 4) {
    const at = load<usize>(listed);
    const bucket = starts + load<usize>(buckets + at);
    const steps = stepsPast(keys + load<usize>(bucket), scores + at);
    let place = load<usize>(bucket) + steps;
    if (steps === UNSETTLED) place = searchBucket(keys, bucket, scores + at);
    const passed = load<u32>(weightBelow + place);
    const reached = load<u32>(weightBelow + place + tieWith(keys + place, scores + at));
    total += <u64>load<u32>(weights + at) * (reached + passed);
  }
  return total;
}
