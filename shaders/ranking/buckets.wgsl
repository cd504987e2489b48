// Cuts a range of scores into BUCKETS, so that a sort or a search has only a few scores to compare.
// Buckets only narrow the work: no result is binned.

// Beyond every score that a model may give.
const BEYOND = 3.3e38f;
const STEP_BITS = 19u;

struct Grid {
  lowest: f32,
  highest: f32,
  // From a score to steps. A power of two, so that no way of compiling a product rounds it.
  scale: f32,
  // Buckets for each step, times 2^STEP_BITS.
  density: u32,
}

fn gridOf(lowest: f32, highest: f32) -> Grid {
  let halfRange = max(0.5 * highest - 0.5 * lowest, 1e-30f);
  // The range becomes between a quarter and a half of 2^STEP_BITS steps.
  let scale = bitcast<f32>((251u + STEP_BITS - (bitcast<u32>(halfRange) >> 23u)) << 23u);
  var grid = Grid(lowest, highest, select(0.0, scale, highest > lowest), 0u);
  grid.density = ((BUCKETS << STEP_BITS) - 1u) / max(stepsDown(grid, lowest), 1u);
  return grid;
}

fn stepsDown(grid: Grid, score: f32) -> u32 {
  let steps = max(floor(grid.highest * grid.scale) - floor(score * grid.scale), 0.0);
  // Beside 2^23, a whole number is the low bits of a float. lavapipe converts lane by lane.
  return bitcast<u32>(steps + 0x1p23f) & 0x7fffffu;
}

// Never rises as the score does.
fn bucketOf(grid: Grid, score: f32) -> u32 {
  return (stepsDown(grid, clamp(score, grid.lowest, grid.highest)) * grid.density) >> STEP_BITS;
}

// Whole numbers in the order of the scores, for atomics.
fn toOrdered(score: f32) -> u32 {
  let bits = bitcast<u32>(score);
  return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
}

fn fromOrdered(ordered: u32) -> f32 {
  return bitcast<f32>(select(~ordered, ordered & 0x7fffffffu, ordered >= 0x80000000u));
}
