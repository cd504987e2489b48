// Sorts the scores on `board`, highest first. Each thread holds up to HELD of them, deals them into
// buckets, and finds their places there. A crowded bucket is merge-sorted, so that no spread of
// scores costs more than log² comparisons for each.
//
// Comparisons run on past the end of a bucket, where all scores are lower. So neighbouring threads
// take the same steps, unless a bucket is crowded.

// For each bucket: where it starts, and in the upper half its size.
var<workgroup> guide: array<atomic<u32>, BUCKETS>;
// The highest score, and the complement of the lowest, as ordered numbers.
var<workgroup> extremes: array<atomic<u32>, 2>;
var<workgroup> fullestSoFar: atomic<u32>;

var<private> grid: Grid;
// Turn `own` of a thread is for the score at own * THREADS + thread.
var<private> turns: u32;
var<private> held: array<f32, HELD>;
// The guide's entry for its bucket, or 0 past the last score.
var<private> buckets: array<u32, HELD>;
// Its place in the bucket. The upper half is for how many scores of its first run are higher.
var<private> places: array<u32, HELD>;

fn sortedAt(slot: u32) -> f32 {
  return bitcast<f32>(board[slot]);
}

// How many of the sorted scores are higher than one that this thread holds.
fn slotOfHeld(bucket: u32, place: u32, score: f32) -> u32 {
  let crowded = (bucket >> 16u) > RUN;
  var slot = (bucket & 0xffffu) + select(place >> 16u, 0u, crowded);
  var end = slot + select(0u, bucket >> 16u, crowded);
  while (slot < end) {
    let middle = (slot + end) / 2u;
    let higher = sortedAt(middle) > score;
    slot = select(slot, middle + 1u, higher);
    end = select(middle, end, higher);
  }
  return slot;
}

fn holdScores(count: u32) {
  var lowest = BEYOND;
  var highest = -BEYOND;
  for (var own = 0u; own < turns; own++) { // up to HELD
    held[own] = sortedAt(min(own * THREADS + thread, count - 1u));
    lowest = min(lowest, held[own]);
    highest = max(highest, held[own]);
  }
  atomicMax(&extremes[0], toOrdered(highest));
  atomicMax(&extremes[1], ~toOrdered(lowest));
  workgroupBarrier();
  highest = fromOrdered(atomicLoad(&extremes[0]));
  grid = gridOf(min(fromOrdered(~atomicLoad(&extremes[1])), highest), highest);
}

// Turns the sizes in the guide into its entries. Returns the largest, if it is crowded.
fn finishGuide() -> u32 {
  var total = 0u;
  var fullest = 0u;
  // A bound that the compiler cannot see, for the same reason as `count` in rank.wgsl.
  let ownBuckets = select(0u, OWN_BUCKETS, job.endTask > 0u);
  var sizes = array<u32, OWN_BUCKETS>();
  for (var own = 0u; own < ownBuckets; own++) { // up to OWN_BUCKETS
    sizes[own] = atomicLoad(&guide[thread * OWN_BUCKETS + own]);
    total += sizes[own];
    fullest = max(fullest, sizes[own]);
  }
  if (fullest > RUN) {
    atomicMax(&fullestSoFar, fullest);
  }
  var start = prefixSum(vec2u(total, 0u)).before.x;
  for (var own = 0u; own < ownBuckets; own++) { // up to OWN_BUCKETS
    atomicStore(&guide[thread * OWN_BUCKETS + own], start | (sizes[own] << 16u));
    start += sizes[own];
  }
  return agreed(atomicLoad(&fullestSoFar));
}

// Writes the scores whose buckets are larger than `size`.
fn writeHeld(size: u32) {
  for (var own = 0u; own < turns; own++) { // up to HELD
    if ((buckets[own] >> 16u) > size) {
      board[(buckets[own] + places[own]) & 0xffffu] = bitcast<u32>(held[own]);
    }
  }
  workgroupBarrier();
}

// The place once each RUN scores of the bucket are in order.
fn placeInRun(bucket: u32, place: u32, score: f32) -> u32 {
  let first = place - place % RUN;
  var sorted = first;
  for (var four = first; four < min(first + RUN, bucket >> 16u); four += 4u) {
    for (var other = 0u; other < 4; other++) { // unrolled
      let rival = sortedAt((bucket & 0xffffu) + four + other);
      sorted += select(u32((rival == score) & (four + other < place)), 0x10001u, rival > score);
    }
  }
  return sorted;
}

// The place once its sorted run of `length` is merged with the neighbouring one.
fn placeInMerge(bucket: u32, place: u32, score: f32, length: u32) -> u32 {
  let neighbour = (bucket & 0xffffu) + ((place & 0xffffu & ~(length - 1u)) ^ length);
  let end = (bucket & 0xffffu) + (bucket >> 16u);
  let second = (place & length) != 0u;
  var ahead = 0u;
  for (var step = length; step > 0u; step /= 2u) {
    let next = min(ahead + step, length);
    let rival = sortedAt(min(neighbour + next - 1u, end));
    ahead = select(ahead, next, (rival > score) | (second & (rival == score)));
  }
  return (place & ~length) + ahead;
}

// All threads call it together, once `board` holds `count` scores.
fn sortScores(count: u32) {
  turns = (count + THREADS - 1u) / THREADS;
  holdScores(count);
  for (var own = 0u; own < turns; own++) { // up to HELD
    places[own] = atomicAdd(&guide[bucketOf(grid, held[own])], u32(own * THREADS + thread < count));
  }
  workgroupBarrier();
  let fullest = finishGuide();
  for (var own = 0u; own < turns; own++) { // up to HELD
    if (own * THREADS + thread < count) {
      let bucket = atomicLoad(&guide[bucketOf(grid, held[own])]);
      buckets[own] = bucket;
      board[(bucket + places[own]) & 0xffffu] = bitcast<u32>(held[own]);
    } else {
      buckets[own] = 0u;
    }
  }
  for (var slot = count + thread; slot < count + PADDING; slot += THREADS) {
    board[slot] = bitcast<u32>(-BEYOND);
  }
  workgroupBarrier();

  for (var own = 0u; own < turns; own++) { // up to HELD
    places[own] = placeInRun(buckets[own], places[own], held[own]);
  }
  workgroupBarrier();
  writeHeld(0u);
  for (var length = RUN; length < fullest; length *= 2u) {
    for (var own = 0u; own < turns; own++) { // up to HELD
      if ((buckets[own] >> 16u) > length) {
        places[own] = placeInMerge(buckets[own], places[own], held[own], length);
      }
    }
    workgroupBarrier();
    writeHeld(length);
  }
}

// Before each sort, and a barrier ahead of it. Not every driver clears workgroup memory in time.
fn clearSort() {
  for (var bucket = thread; bucket < BUCKETS; bucket += THREADS) {
    atomicStore(&guide[bucket], 0u);
  }
  atomicStore(&extremes[0], 0u);
  atomicStore(&extremes[1], 0u);
  atomicStore(&fullestSoFar, 0u);
}
