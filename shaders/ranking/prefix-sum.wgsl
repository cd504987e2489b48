// Sums a pair of whole numbers over the threads of a workgroup.

// The sums borrow this while it holds no scores.
var<workgroup> board: array<u32, BOARD_WORDS>;

const SQUADS = THREADS / SQUAD;

struct Sums {
  // Over the earlier threads.
  before: vec2u,
  total: vec2u,
}

fn pairAt(index: u32) -> vec2u {
  return vec2u(board[2u * index], board[2u * index + 1u]);
}

fn setPair(index: u32, pair: vec2u) {
  board[2u * index] = pair.x;
  board[2u * index + 1u] = pair.y;
}

// All threads call it together. There has to be a barrier before they write to another's pair again.
fn prefixSum(pair: vec2u) -> Sums {
  setPair(thread, pair);
  workgroupBarrier();
  if (thread < SQUADS) {
    var total = vec2u();
    for (var index = thread * SQUAD; index < (thread + 1u) * SQUAD; index++) {
      let own = pairAt(index);
      setPair(index, total);
      total += own;
    }
    setPair(THREADS + thread, total);
  }
  workgroupBarrier();
  // Each thread adds up the squads itself, for the reason given at `agreed`.
  var sums = Sums(pairAt(thread), vec2u());
  for (var squad = 0u; squad < SQUADS; squad++) {
    let total = pairAt(THREADS + squad);
    sums.before += select(vec2u(), total, squad < thread / SQUAD);
    sums.total += total;
  }
  return sums;
}

// A value that all threads have, in a form that barriers may depend on. Each writes it to a word of
// its own: where one thread writes a variable for all, Metal can drop the others' load of it.
fn agreed(value: u32) -> u32 {
  let borrowed = board[2u * thread];
  board[2u * thread] = value;
  let first = workgroupUniformLoad(&board[0]);
  board[2u * thread] = borrowed;
  workgroupBarrier();
  return first;
}
