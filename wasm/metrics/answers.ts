// Most rows of a large class lie in buckets without anchors, where the bucket alone tells the metric
// all it needs: its answer, which is even. The other rows are listed, to be compared with anchors.

import { bucketAnswers, bucketOfRow, undecided } from './anchors';

/** The answer of a bucket that holds anchors is the bucket itself, with this mark. */
export const OCCUPIED: u32 = 1;

/** For each set of four lanes, a vector that begins with their offsets. */
const SET_LANES = memory.data(16 * 16, 16);
for (let set = 0; set < 16; set++) {
  for (let left = set, at = SET_LANES + 16 * set; left !== 0; left &= left - 1, at += 4)
    store<i32>(at, 4 * ctz(left));
}

/** Lists the rows that have to be compared with anchors, and returns the list's end. */
export function listUndecided(first: usize, end: usize, byBucket: bool): usize {
  const step = i32x4.splat(16);
  return byBucket ? answerRows(first, end, step) : listAll(first, end, step);
}

/** Replaces the rows' buckets by their answers, and lists those that are marked. */
function answerRows(first: usize, end: usize, step: v128): usize {
  const buckets = bucketOfRow;
  const answers = bucketAnswers;
  let listed = undecided;
  let rows = i32x4.splat(<i32>first);
  let at = first;
  for (; at + 16 <= end; at += 16) {
    const four = buckets + at;
    let found = v128.load32_zero(answers + load<usize>(four));
    found = v128.load32_lane(answers + load<usize>(four, 4), found, 1);
    found = v128.load32_lane(answers + load<usize>(four, 8), found, 2);
    found = v128.load32_lane(answers + load<usize>(four, 12), found, 3);
    v128.store(four, found);
    const marked = i32x4.bitmask(i32x4.shl(found, 31));
    v128.store(listed, i32x4.add(rows, v128.load(16 * marked, SET_LANES)));
    listed += 4 * popcnt(marked);
    rows = i32x4.add(rows, step);
  }
  for (; at < end; at += 4) {
    const answer = load<u32>(answers + load<usize>(buckets + at));
    store<u32>(buckets + at, answer);
    store<usize>(listed, at);
    listed += (answer & OCCUPIED) << 2;
  }
  return listed;
}

function listAll(first: usize, end: usize, step: v128): usize {
  const list = undecided;
  let rows = i32x4.add(i32x4.splat(<i32>first), i32x4(0, 4, 8, 12));
  for (let at: usize = 0; at < end - first; at += 16) {
    v128.store(list + at, rows);
    rows = i32x4.add(rows, step);
  }
  return list + end - first;
}
