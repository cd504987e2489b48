// A radix sort of doubles, from the highest bits down. On many values it is about three times as
// fast as a typed array's own sort, and it can take a second array along.

/** Up to so many values are sorted by insertion. */
const FEW = 24;
/** More buckets at a time would miss the caches. */
const MOST_BITS = 11;
/** Where the high word of a double lies. */
const HIGH = new Int32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/** Sorts `values`, of which none is NaN, in rising order. `carried` is put in the same order. */
export function sortNumbers(values: Float64Array, carried?: Float64Array): void {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const keys = new Int32Array(values.length);
  const spare = new Float64Array(values.length);
  const ranges = values.length > FEW ? [0, values.length] : [];
  while (ranges.length > 0) {
    const [first, end] = ranges.splice(-2);
    const buckets =
      findBuckets(words, HIGH, first, end, keys) || findBuckets(words, 1 - HIGH, first, end, keys);
    if (buckets === 0) continue;
    findPlaces(keys, first, end, buckets, ranges);
    rearrange(values, keys, first, end, spare);
    if (carried) rearrange(carried, keys, first, end, spare);
  }
  insertionSort(values, carried);
}

/** Gives each value a bucket by one of its words. Returns their number, or 0 if that word never differs. */
function findBuckets(
  words: Int32Array,
  word: number,
  first: number,
  end: number,
  keys: Int32Array,
): number {
  // The bits of a negative number order the wrong way round, and a low word has no sign.
  const reversed = word === HIGH ? 0x7fffffff : -1;
  const offset = word === HIGH ? 0 : 1 << 31;
  let lowest = 0x7fffffff;
  let highest = 1 << 31;
  for (let at = first; at < end; at++) {
    const key = words[2 * at + word] ^ ((words[2 * at + HIGH] >> 31) & reversed) ^ offset;
    keys[at] = key;
    if (key < lowest) lowest = key;
    if (key > highest) highest = key;
  }
  if (lowest === highest) return 0;
  const bits = Math.min(MOST_BITS, 32 - Math.clz32(end - first));
  const shift = Math.max(0, 32 - Math.clz32(highest - lowest) - bits);
  for (let at = first; at < end; at++) keys[at] = (keys[at] - lowest) >>> shift;
  return ((highest - lowest) >>> shift) + 1;
}

const next = new Int32Array(2 ** MOST_BITS + 1);

/** Replaces each bucket in `keys` by a place, and adds to `ranges` those too full for insertion. */
function findPlaces(
  keys: Int32Array,
  first: number,
  end: number,
  buckets: number,
  ranges: number[],
): void {
  next.fill(0, 0, buckets + 1);
  for (let at = first; at < end; at++) next[keys[at] + 1]++;
  next[0] = first;
  for (let bucket = 0; bucket < buckets; bucket++) {
    const size = next[bucket + 1];
    next[bucket + 1] = next[bucket] + size;
    if (size > FEW) ranges.push(next[bucket], next[bucket + 1]);
  }
  for (let at = first; at < end; at++) keys[at] = next[keys[at]]++;
}

function rearrange(
  values: Float64Array,
  places: Int32Array,
  first: number,
  end: number,
  spare: Float64Array,
): void {
  for (let at = first; at < end; at++) spare[places[at]] = values[at];
  for (let at = first; at < end; at++) values[at] = spare[at];
}

/** Quick when each value is already near its place. */
function insertionSort(values: Float64Array, carried: Float64Array | undefined): void {
  for (let from = 1; from < values.length; from++) {
    const value = values[from];
    if (values[from - 1] <= value) continue;
    let place = from;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
    if (!carried) continue;
    const along = carried[from];
    for (let at = from; at > place; at--) carried[at] = carried[at - 1];
    carried[place] = along;
  }
}
