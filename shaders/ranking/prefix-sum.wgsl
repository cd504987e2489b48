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

// Replaces each pair with the sum of those before it, and puts their total at `totalAt`.
fn accumulate(first: u32, count: u32, totalAt: u32) {
  var total = vec2u();
  for (var index = first; index < first + count; index++) {
    let pair = pairAt(index);
    setPair(index, total);
    total += pair;
  }
  setPair(totalAt, total);
}

// All threads call it together. There has to be a barrier before they write to `board` again.
fn prefixSum(pair: vec2u) -> Sums {
  setPair(thread, pair);
  workgroupBarrier();
  if (thread < SQUADS) {
    accumulate(thread * SQUAD, SQUAD, THREADS + thread);
  }
  workgroupBarrier();
  if (thread == 0u) {
    accumulate(THREADS, SQUADS, THREADS + SQUADS);
  }
  workgroupBarrier();
  return Sums(pairAt(thread) + pairAt(THREADS + thread / SQUAD), pairAt(THREADS + SQUADS));
}
