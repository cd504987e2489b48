// One thread finds the top of one piece of a list, for one individual. The top of a whole list earns
// the metric's credit, and any other is stored, to be merged with its neighbours. A metric that is deeper
// than SLOTS takes several passes, each of which goes on below the last. `job.span` counts them.

struct Piece {
  // Rows, or stored tops.
  first: u32,
  end: u32,
  list: u32,
  // Where its top is stored, or WHOLE_LIST.
  place: u32,
}

// How far the passes over a list have come.
struct Reached {
  // The lowest score, and the number of rows, that have their places.
  score: f32,
  rows: u32,
}

@group(1) @binding(2) var<storage, read> pieces: array<Piece>;
// A stored top is its scores with their gains, and then what lies beyond.
@group(1) @binding(3) var<storage, read_write> tops: array<vec2f>;
@group(1) @binding(4) var<storage, read_write> progress: array<Reached>;
@group(1) @binding(5) var<storage, read_write> partials: array<f32>;

fn topAt(place: u32, slot: u32, individual: u32) -> u32 {
  return (place * (SLOTS + 1u) + slot) * job.individuals + individual;
}

fn run(thread: u32) {
  let individual = thread % job.individuals;
  let piece = pieces[thread / job.individuals];
  let own = piece.list * job.individuals + individual;
  var reached = Reached(-EMPTY, 0);
  var earned = 0.0;
  if (PASSES > 1u && job.span > 0u) {
    reached = progress[own];
    earned = partials[own];
    if (reached.rows >= DEPTH) {
      return;
    }
  }
  clearTop();
  offerPiece(piece, individual, reached.score);
  if (piece.place != WHOLE_LIST) {
    storeTop(piece.place, individual);
    return;
  }
  var above = reached.rows;
  var tie = vec2f();
  for (var slot = 0u; slot < SLOTS; slot++) { // unrolled
    const isLast = slot + 1u == SLOTS;
    tie += vec2f(1, topGains[slot]) + select(vec2f(), beyond, isLast);
    let ends = isLast || topScores[slot] != topScores[min(slot + 1u, SLOTS - 1u)];
    takeTie(above, u32(tie.x), select(0, tie.y, ends));
    above += select(0u, u32(tie.x), ends);
    tie = select(tie, vec2f(), ends);
  }
  partials[own] = withCredit(earned);
  if (PASSES > 1u) {
    progress[own] = Reached(floorOfTop(), select(above, DEPTH, floorOfTop() == EMPTY));
  }
}

fn storeTop(place: u32, individual: u32) {
  if (IN_PIECES) {
    for (var slot = 0u; slot < SLOTS; slot++) { // unrolled
      tops[topAt(place, slot, individual)] = vec2f(topScores[slot], topGains[slot]);
    }
    tops[topAt(place, SLOTS, individual)] = beyond;
  }
}
