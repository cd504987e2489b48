// Sorts scores that are already grouped by bucket. Each has a word `pitch` bytes on that goes with it.

/** Buckets up to this size are ranked by comparing all their scores. */
export const MOST_COMPARED = 64;

/**
 * Writes the place of each score from `first` to `end`, and of up to three more, by counting the
 * scores within `reach` bytes that it has to pass. Unlike insertion, it has no branch to mispredict.
 */
export function rankNearby(scores: usize, first: usize, end: usize, reach: usize, to: usize): void {
  const lanes = i32x4(0, 4, 8, 12);
  for (let at = first; at < end; at += 16) {
    const own = v128.load(scores + at);
    let moves = i32x4.splat(0);
    for (let step: usize = 4; step <= reach; step += 8) {
      moves = i32x4.add(moves, passes(scores + at, step, own));
      moves = i32x4.add(moves, passes(scores + at, step + 4, own));
    }
    v128.store(to + at, i32x4.add(i32x4.add(i32x4.splat(<i32>at), lanes), i32x4.shl(moves, 2)));
  }
}

/** −1 for a larger score before, and 1 for a smaller one after. */
function passes(at: usize, step: usize, own: v128): v128 {
  return i32x4.sub(f32x4.lt(own, v128.load(at - step)), f32x4.lt(v128.load(at + step), own));
}

export const RADIX_COUNT_BYTES: usize = 4 * 256;

/**
 * Linear whatever the scores are. Only the bytes in which they differ take a pass, so ties take
 * none. `spare` is laid out as the scores are.
 */
export function radixSort(
  first: usize,
  size: usize,
  pitch: usize,
  spare: usize,
  counts: usize,
): void {
  let lowest = u32.MAX_VALUE;
  let highest: u32 = 0;
  for (let at = first; at < first + size; at += 4) {
    lowest = min(lowest, keyOf(at));
    highest = max(highest, keyOf(at));
  }
  let from = first;
  let to = spare;
  for (let shift: u32 = 0; shift < 32 - clz(highest - lowest); shift += 8) {
    memory.fill(counts, 0, RADIX_COUNT_BYTES);
    for (let at = from; at < from + size; at += 4) {
      const count = counts + digitOf(keyOf(at) - lowest, shift);
      store<u32>(count, load<u32>(count) + 4);
    }
    countsToPlaces(counts, RADIX_COUNT_BYTES, to);
    for (let at = from; at < from + size; at += 4) {
      const next = counts + digitOf(keyOf(at) - lowest, shift);
      const place = load<usize>(next);
      store<usize>(next, place + 4);
      store<u32>(place, load<u32>(at));
      store<u32>(place + pitch, load<u32>(at + pitch));
    }
    const sorted = to;
    to = from;
    from = sorted;
  }
  if (from === first) return;
  memory.copy(first, from, size);
  memory.copy(first + pitch, from + pitch, size);
}

/** Turns the byte counts of consecutive runs into the place where each begins. */
export function countsToPlaces(counts: usize, size: usize, first: usize): void {
  let place = first;
  for (let count = counts; count < counts + size; count += 4) {
    const bytes = load<usize>(count);
    store<usize>(count, place);
    place += bytes;
  }
}

/** The bits of a score, flipped to order as the floats do. */
function keyOf(score: usize): u32 {
  const bits = load<i32>(score);
  return <u32>(bits ^ ((bits >> 31) | i32.MIN_VALUE));
}

/** Where one byte of a key is counted. */
function digitOf(key: u32, shift: u32): usize {
  return 4 * ((key >> shift) & 0xff);
}
