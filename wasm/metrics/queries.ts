// The metrics by query. Nothing is sorted: a relevant row's place is the number of scores above its own.
// `bounds` has byte offsets into the scores: for each list its start, the end of its relevant rows, which
// come first, and its end, which starts the next.

import { choose, highHalves, interleaveHigh, interleaveLow, splat, VECTOR_BYTES } from '../lanes';

/** Four vectors, which each pass over a long list takes at once. */
const BLOCK_BYTES: usize = 64;

/** What the last count found: the scores above one score, and those equal to it. */
let above: u32 = 0;
let tied: u32 = 0;

/** The leading scores of a list, which may be all of them, and before that the maxima of its groups. */
export function queriesBytes(longest: i32, depth: i32): usize {
  return groupBytes(depth) + 4 * <usize>longest + BLOCK_BYTES;
}

/** Half as many groups again as places, in whole blocks. */
function groupBytes(depth: i32): usize {
  return (6 * <usize>depth + BLOCK_BYTES - 1) & ~(BLOCK_BYTES - 1);
}

/** The sum of the lists' nDCG. `gains` are shares of the ideal, and `worths` the sums of the first 0 to `depth` discounts, in f64. */
export function sumNdcg(
  scores: usize,
  bounds: usize,
  lists: i32,
  depth: i32,
  gains: usize,
  worths: usize,
  workspace: usize,
): f64 {
  const groups = groupBytes(depth);
  let total: f64 = 0;
  for (const last = bounds + 8 * <usize>lists; bounds < last; bounds += 8) {
    const start = load<usize>(bounds);
    const relevantEnd = load<usize>(bounds, 4);
    let first = scores + start;
    let end = scores + load<usize>(bounds, 8);
    // Only scores above the floor are left to count among. The others cannot reach the top.
    let floor: f32 = -Infinity;
    let atFloor: u32 = 0;
    while (end - first > 2 * groups && relevantEnd - start > 8) {
      floor = floorOfTop(first, end, depth, workspace);
      end = keepAbove(first, end, floor, workspace + groups);
      first = workspace + groups;
      atFloor = tied;
    }
    for (let at = start; at < relevantEnd; at += 4) {
      const score = load<f32>(scores + at);
      if (score < floor) continue;
      countAround(first, end, score);
      const size = select<u32>(atFloor, tied, score === floor);
      const before = load<f64>(worths + 8 * <usize>min<u32>(above, depth));
      const after = load<f64>(worths + 8 * <usize>min<u32>(above + size, depth));
      total += (load<f64>(gains + 2 * at) * (after - before)) / <f64>size;
    }
  }
  return total;
}

/** The sum of the lists' reciprocal ranks. Only the best relevant score of each matters. */
export function sumReciprocalRanks(scores: usize, bounds: usize, lists: i32, depth: i32): f64 {
  let total: f64 = 0;
  for (const last = bounds + 8 * <usize>lists; bounds < last; bounds += 8) {
    const first = scores + load<usize>(bounds);
    const relevantEnd = scores + load<usize>(bounds, 4);
    if (relevantEnd === first) continue;
    let highest = splat(-Infinity);
    for (let at = first; at < relevantEnd; at += VECTOR_BYTES) {
      highest = f32x4.pmax(highest, loadBefore(at, relevantEnd));
    }
    const best = highestLane(highest);
    countAround(first, scores + load<usize>(bounds, 8), best);
    const place = above;
    const size = tied;
    if (size > 1) countAround(first, relevantEnd, best);
    const relevant = tied;
    let noneYet: f64 = 1;
    for (let passed: u32 = 0; passed <= size - relevant && place + passed < <u32>depth; passed++) {
      const here = (noneYet * <f64>relevant) / <f64>(size - passed);
      total += here / <f64>(place + passed + 1);
      noneYet -= here;
    }
  }
  return total;
}

/**
 * A score that at least `depth` rows reach, and that few pass. The rows are dealt into groups, and it is
 * the `depth`-th highest of their maxima, so all rows above it are in fewer than two thirds of the groups.
 */
function floorOfTop(first: usize, end: usize, depth: i32, maxima: usize): f32 {
  const groups = groupBytes(depth);
  for (let block: usize = 0; block < groups; block += BLOCK_BYTES) {
    let max0 = splat(-Infinity);
    let max1 = max0;
    let max2 = max0;
    let max3 = max0;
    for (let at = first + block; at + BLOCK_BYTES <= end; at += groups) {
      max0 = f32x4.pmax(max0, v128.load(at));
      max1 = f32x4.pmax(max1, v128.load(at, 16));
      max2 = f32x4.pmax(max2, v128.load(at, 32));
      max3 = f32x4.pmax(max3, v128.load(at, 48));
    }
    v128.store(maxima + block, max0);
    v128.store(maxima + block, max1, 16);
    v128.store(maxima + block, max2, 32);
    v128.store(maxima + block, max3, 48);
  }
  const enough = i32x4.splat(depth);
  let floor = splat(-Infinity);
  for (let block = maxima; block < maxima + groups; block += 2 * VECTOR_BYTES) {
    const own0 = v128.load(block);
    const own1 = v128.load(block, 16);
    let reaching0 = i32x4.splat(0);
    let reaching1 = reaching0;
    for (let at = maxima; at < maxima + groups; at += 4) {
      const other = v128.load32_splat(at);
      reaching0 = i32x4.sub(reaching0, f32x4.le(own0, other));
      reaching1 = i32x4.sub(reaching1, f32x4.le(own1, other));
    }
    floor = f32x4.pmax(floor, choose(i32x4.gt_s(enough, reaching0), floor, own0));
    floor = f32x4.pmax(floor, choose(i32x4.gt_s(enough, reaching1), floor, own1));
  }
  return highestLane(floor);
}

/** Copies the scores above `floor` to `to`, which may be `first`, and returns their end. It counts the `tied`. */
function keepAbove(first: usize, end: usize, floor: f32, to: usize): usize {
  const least = splat(floor);
  const start = to;
  let reaching: u32 = 0;
  for (let at = first; at < end; at += BLOCK_BYTES) {
    const low = i16x8.narrow_i32x4_s(
      f32x4.le(least, v128.load(at)),
      f32x4.le(least, v128.load(at, 16)),
    );
    const high = i16x8.narrow_i32x4_s(
      f32x4.le(least, v128.load(at, 32)),
      f32x4.le(least, v128.load(at, 48)),
    );
    const count = <i32>min(end - at, BLOCK_BYTES) / 4;
    const present = (1 << count) - 1;
    let rows = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) & present;
    for (reaching += popcnt(rows); rows !== 0; rows &= rows - 1) {
      const score = load<f32>(at + 4 * <usize>ctz(rows));
      store<f32>(to, score);
      to += 4 * <usize>(score > floor);
    }
  }
  tied = reaching - <u32>((to - start) >> 2);
  return to;
}

function countAround(first: usize, end: usize, score: f32): void {
  const own = splat(score);
  let higher = i32x4.splat(0);
  let equal = higher;
  let at = first;
  for (; at + VECTOR_BYTES < end; at += VECTOR_BYTES) {
    higher = i32x4.sub(higher, f32x4.lt(own, v128.load(at)));
    equal = i32x4.sub(equal, f32x4.eq(own, v128.load(at)));
  }
  const rest = loadBefore(at, end);
  higher = i32x4.sub(higher, f32x4.lt(own, rest));
  equal = i32x4.sub(equal, f32x4.eq(own, rest));
  const halves = i32x4.add(interleaveLow(higher, equal), interleaveHigh(higher, equal));
  const both = i32x4.add(halves, highHalves(halves, halves));
  above = i32x4.extract_lane(both, 0);
  tied = i32x4.extract_lane(both, 1);
}

/** Four scores, with −∞ for those from `end` on. */
function loadBefore(at: usize, end: usize): v128 {
  const present = i32x4.gt_s(i32x4.splat(<i32>(end - at)), i32x4(0, 4, 8, 12));
  return choose(present, v128.load(at), splat(-Infinity));
}

function highestLane(values: v128): f32 {
  const pairs = f32x4.pmax(values, highHalves(values, values));
  return f32x4.extract_lane(f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 1, 1, 1)), 0);
}
