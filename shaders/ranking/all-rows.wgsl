// Gives rank.wgsl all rows of an individual, as one band.

@group(1) @binding(4) var<storage, read> rowWeights: array<u32>;

// Returns the lowest score of the band.
fn openRows(individual: u32, band: u32) -> f32 {
  loadIndividual(individual);
  return -BEYOND;
}

fn visitRows(side: u32) {
  let end = select(ROWS, ANCHORS, side == ANCHOR_SIDE);
  for (var first = side * ANCHORS + thread; first < end; first += 4u * THREADS) {
    let rows = first + THREADS * vec4u(0, 1, 2, 3);
    var scores = vec4f();
    var weights = vec4u();
    // A loop, so that the kernel holds the model's code once.
    for (var row = first; row < min(first + 4u * THREADS, end); row += THREADS) {
      scores = select(scores, vec4f(scoreOf(row)), rows == vec4u(row));
      weights = select(weights, vec4u(rowWeights[row]), rows == vec4u(row));
    }
    visit(side, rows, rows < vec4u(end), scores, weights);
  }
}

fn closeRows(reached: vec2u) {}
