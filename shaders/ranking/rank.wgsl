// One workgroup ranks the rows of one individual, or one band of its scores. It sorts the anchors,
// tallies each other row's weight at its place among them, and so has the exact ROC curve. The
// metric gives credit for each line of that curve. All sums are whole numbers, so no result depends
// on the order in which threads run.
//
// The rows come from all-rows.wgsl, stored-rows.wgsl or band-rows.wgsl. If the anchors may not fit
// (IN_PIECES), those that do show where to cut, and the scores are ranked piece by piece.

@group(1) @binding(7) var<storage, read_write> partials: array<Partial>;

const ANCHOR_SIDE = 0u;
// The last slot in use is for the bottom of the piece.
const SLOTS = HELD * THREADS;
const ROOM = SLOTS - 1u;

// For each slot, the weight between it and the slot above. Then, for each, the weight that ties.
var<workgroup> tallies: array<atomic<u32>, 2u * SLOTS>;
var<workgroup> collected: atomic<u32>;
// The weight of the anchors, and of the other rows, above the band.
var<workgroup> aboveBand: array<atomic<u32>, 2>;
// The same, down to the bottom of the band.
var<workgroup> throughBand: array<atomic<u32>, 2>;
var<workgroup> credits: array<atomic<u32>, 2>;

// The piece has the scores from `bottom` up to, but without, `top`.
var<private> top: f32;
var<private> bottom: f32;
// Any number of rows may tie with the bottom, so they take no room: each thread sums its own.
var<private> atBottom: u32;

fn tallyAt(index: u32) -> u32 {
  return atomicLoad(&tallies[index]);
}

fn weightAboveBand() -> vec2u {
  return vec2u(atomicLoad(&aboveBand[0]), atomicLoad(&aboveBand[1]));
}

// Takes four rows of one side, of which those that are not `present` only fill the vectors.
fn visit(side: u32, rows: vec4u, present: vec4<bool>, scores: vec4f, weights: vec4u) {
  var inside = present;
  if (IN_PIECES) {
    atBottom += dot(weights, vec4u(present & (scores == vec4f(bottom))));
    inside &= (scores > vec4f(bottom)) & (scores < vec4f(top));
  }
  if (side == ANCHOR_SIDE) {
    collect(rows, inside, scores, weights);
    return;
  }
  let found = find(scores);
  let tally = found.slots + select(vec4u(), vec4u(SLOTS), found.tied);
  for (var lane = 0u; lane < 4; lane++) { // unrolled
    if (inside[lane]) {
      atomicAdd(&tallies[tally[lane]], weights[lane]);
    }
  }
}

// Puts anchors on the board, and their weights in the tallies until they are sorted.
fn collect(rows: vec4u, inside: vec4<bool>, scores: vec4f, weights: vec4u) {
  var next = 0u;
  if (IN_PIECES) {
    next = atomicAdd(&collected, dot(vec4u(inside), vec4u(1u)));
  }
  for (var lane = 0u; lane < 4; lane++) { // unrolled
    let index = select(rows[lane], next, IN_PIECES);
    if (inside[lane] & (index < ROOM)) {
      board[index] = bitcast<u32>(scores[lane]);
      atomicStore(&tallies[index], weights[lane]);
      next++;
    }
  }
}

fn tallyBottom(lastSlot: u32) {
  if (atBottom > 0u) {
    atomicAdd(&tallies[SLOTS + lastSlot], atBottom);
  }
  atBottom = 0u;
  workgroupBarrier();
}

// Tied anchors put their weight in the first of their slots. It leaves all tallies at 0.
fn weighAnchors(count: u32) {
  for (var own = 0u; own < turns; own++) { // up to HELD
    let weight = tallyAt(own * THREADS + thread);
    atomicStore(&tallies[own * THREADS + thread], 0u);
    atomicAdd(&tallies[SLOTS + slotOfHeld(buckets[own], places[own], held[own])], weight);
  }
  tallyBottom(count);
  // From here on, a thread has so many slots in a row, and `places` holds their weights.
  turns = count / THREADS + 1u;
  for (var own = 0u; own < turns; own++) { // up to HELD
    places[own] = tallyAt(SLOTS + thread * turns + own);
    atomicStore(&tallies[SLOTS + thread * turns + own], 0u);
  }
  workgroupBarrier();
}

// Between two points of the curve, each given as the weight of anchors and of other rows flagged.
fn creditBetween(start: vec2u, end: vec2u) -> Partial {
  if (ANCHORS_ARE_POSITIVE) {
    return credit(Point(start.x, start.y), Point(end.x, end.y));
  }
  return credit(Point(start.y, start.x), Point(end.y, end.x));
}

// Credits the piece's part of the curve, which begins at `origin`. Returns the piece's weight.
fn followCurve(origin: vec2u) -> vec2u {
  var others = array<vec2u, HELD>();
  var weight = vec2u();
  for (var own = 0u; own < turns; own++) { // up to HELD
    others[own] = vec2u(tallyAt(thread * turns + own), tallyAt(SLOTS + thread * turns + own));
    weight += vec2u(places[own], others[own].x + others[own].y);
  }
  let sums = prefixSum(weight);
  var point = origin + sums.before;
  var total = Partial();
  for (var own = 0u; own < turns; own++) { // up to HELD
    let corner = point + vec2u(0u, others[own].x);
    // Only positives earn credit.
    if (!ANCHORS_ARE_POSITIVE) {
      total = add(total, creditBetween(point, corner));
    }
    point = corner + vec2u(places[own], others[own].y);
    total = add(total, creditBetween(corner, point));
  }
  let low = atomicAdd(&credits[0], total.x);
  atomicAdd(&credits[1], add(vec2u(low, 0u), total).y);
  workgroupBarrier();
  return sums.total;
}

// A barrier has to lie between the last use of what it clears and this call.
fn clearPiece() {
  clearSort();
  for (var index = thread; index < 2u * SLOTS; index += THREADS) {
    atomicStore(&tallies[index], 0u);
  }
  atomicStore(&collected, 0u);
  atBottom = 0u;
  workgroupBarrier();
}

fn run(individual: u32, band: u32) {
  for (var word = thread; word < 2u; word += THREADS) {
    atomicStore(&aboveBand[word], 0u);
    atomicStore(&throughBand[word], 0u);
    atomicStore(&credits[word], 0u);
  }
  clearPiece();
  let bandBottom = openRows(individual, band);
  top = BEYOND;
  bottom = bandBottom;
  var lastPiece = true;
  var passed = vec2u();
  var side = ANCHOR_SIDE;
  // Not the constant, since lavapipe would write out every loop and take seconds to compile them.
  var count = job.span;
  loop {
    // Both classes are scored by this one call, so that equal rows get equal bits.
    visitRows(side);
    workgroupBarrier();
    if (side == ANCHOR_SIDE) {
      if (IN_PIECES) {
        count = agreed(atomicLoad(&collected));
      }
      sortScores(min(count, ROOM));
      if (IN_PIECES && count > ROOM) {
        bottom = sortedAt(ROOM / (1u + count / (ROOM - ROOM / 8u)));
        lastPiece = false;
        clearPiece();
      } else {
        weighAnchors(count);
        side++;
      }
    } else {
      tallyBottom(count);
      passed += followCurve(weightAboveBand() + passed);
      if (!IN_PIECES || lastPiece) {
        break;
      }
      top = bottom;
      bottom = bandBottom;
      lastPiece = true;
      side = ANCHOR_SIDE;
      clearPiece();
    }
  }
  if (thread == 0u) {
    closeRows(weightAboveBand() + passed);
    partials[band * job.stride + individual] = Partial(atomicLoad(&credits[0]), atomicLoad(&credits[1]));
  }
}
