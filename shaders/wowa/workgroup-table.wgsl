// Scores rows for one individual, whose table of Q is in workgroup memory. A row's keys are the
// subsets that reach its values. Subset 0 is the full set, which ends a row and pads it.

@group(1) @binding(0) var<storage, read> table: array<f32>;

var<workgroup> heights: array<f32, SUBSETS>;

fn loadIndividual(individual: u32) {
  for (var subset = thread; subset < SUBSETS; subset += THREADS) {
    heights[subset] = select(table[subset * job.stride + individual], 1.0, subset == 0u);
  }
  workgroupBarrier();
}

fn scoreOf(row: u32) -> f32 {
  var score = 0.0;
  var reached = 0.0;
  var subset = 1u;
  // Several values at a time, so that their reads do not wait for each other.
  for (var first = 0u; subset != 0u; first += STEP) {
    for (var level = 0u; level < STEP; level++) { // unrolled
      subset = keyAt(row, first + level);
      score = fma(valueAt(row, first + level), heights[subset] - reached, score);
      reached = heights[subset];
    }
  }
  return score;
}
