// Sorts anchors, which are 8 bytes each: an f32 score and the offset of its row.

/** Quick when each anchor is already near its place. */
export function insertionSort(first: usize, end: usize): void {
  for (let next = first + 8; next < end; next += 8) {
    const score = load<f32>(next);
    if (load<f32>(next - 8) <= score) continue;
    const anchor = load<u64>(next);
    let place = next;
    do {
      store<u64>(place, load<u64>(place - 8));
      place -= 8;
    } while (place > first && load<f32>(place - 8) > score);
    store<u64>(place, anchor);
  }
}

export const RADIX_COUNT_BYTES: usize = 4 * 256;

/**
 * Linear whatever the scores are. Only the bytes in which they differ take a pass, so ties take
 * none. `spare` is as large as the anchors.
 */
export function radixSort(first: usize, end: usize, spare: usize, counts: usize): void {
  let lowest = u32.MAX_VALUE;
  let highest: u32 = 0;
  for (let at = first; at < end; at += 8) {
    lowest = min(lowest, keyOf(at));
    highest = max(highest, keyOf(at));
  }
  let from = first;
  let to = spare;
  const size = end - first;
  for (let shift: u32 = 0; shift < 32 - clz(highest - lowest); shift += 8) {
    memory.fill(counts, 0, RADIX_COUNT_BYTES);
    for (let at = from; at < from + size; at += 8) {
      const count = counts + digitOf(keyOf(at) - lowest, shift);
      store<u32>(count, load<u32>(count) + 8);
    }
    countsToPlaces(counts, RADIX_COUNT_BYTES, to);
    for (let at = from; at < from + size; at += 8) {
      const next = counts + digitOf(keyOf(at) - lowest, shift);
      const place = load<usize>(next);
      store<usize>(next, place + 8);
      store<u64>(place, load<u64>(at));
    }
    const sorted = to;
    to = from;
    from = sorted;
  }
  if (from !== first) memory.copy(first, from, size);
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

/** The bits of an anchor's score, flipped to order as the floats do. */
function keyOf(anchor: usize): u32 {
  const bits = load<i32>(anchor);
  return <u32>(bits ^ ((bits >> 31) | i32.MIN_VALUE));
}

/** Where one byte of a key is counted. */
function digitOf(key: u32, shift: u32): usize {
  return 4 * ((key >> shift) & 0xff);
}
