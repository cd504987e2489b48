// Finds a row's place among the sorted anchors: that of the first one that is not below its score.

/** A place this far past a bucket's start means that the four anchors compared did not settle it. */
export const UNSETTLED: usize = 16;

/** How far past `start` the score at `row` belongs, by the next four anchors. */
export function stepsPast(start: usize, row: usize): usize {
  return 4 * popcnt(i32x4.bitmask(f32x4.lt(v128.load(start), v128.load32_splat(row))));
}

/** The place of the score at `row`, in a bucket of more than four anchors. */
export function searchBucket(keys: usize, bucket: usize, row: usize): usize {
  const score = load<f32>(row);
  let place = load<usize>(bucket) + UNSETTLED;
  for (let size = load<usize>(bucket, 4) - place; size > UNSETTLED;) {
    const half = (size >> 3) << 2;
    place += half & -isBelow(keys + place + half - 4, score);
    size -= half;
  }
  return place + stepsPast(keys + place, row);
}

// These compare vectors, because V8 makes a branch of a comparison of two numbers.

function isBelow(key: usize, score: f32): usize {
  return i32x4.bitmask(f32x4.lt(v128.load32_splat(key), f32x4.splat(score))) & 1;
}

/** 4 if the anchor at `key` ties with the score at `row`, and otherwise 0. */
export function tieWith(key: usize, row: usize): usize {
  return i32x4.bitmask(f32x4.eq(v128.load32_splat(key), v128.load32_splat(row))) & 4;
}
