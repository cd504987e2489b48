// As all-rows.wgsl, for the scores that sink-scores.wgsl stored. It reads four rows at a time.

@group(1) @binding(0) var<storage, read> storedScores: array<vec4f>;
@group(1) @binding(4) var<storage, read> rowWeights: array<vec4u>;

var<private> firstQuad: u32;

fn openRows(individual: u32, band: u32) -> f32 {
  firstQuad = individual * (SCORES_APART / 4u);
  return -BEYOND;
}

fn visitRows(side: u32) {
  let first = side * ANCHORS;
  let end = select(ROWS, ANCHORS, side == ANCHOR_SIDE);
  for (var quad = first / 4u + thread; 4u * quad < end; quad += THREADS) {
    let rows = 4u * quad + vec4u(0, 1, 2, 3);
    let present = (rows >= vec4u(first)) & (rows < vec4u(end));
    visit(side, rows, present, storedScores[firstQuad + quad], rowWeights[quad]);
  }
}

fn closeRows(reached: vec2u) {}
