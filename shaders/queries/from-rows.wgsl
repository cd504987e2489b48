// Gives rank.wgsl the scores that sink-scores.wgsl stored, four rows at a time.

@group(1) @binding(0) var<storage, read> storedScores: array<vec4f>;
@group(1) @binding(1) var<storage, read> gains: array<vec4f>;

// Rows at the `ceiling` or above it have their places already.
fn offerPiece(piece: Piece, individual: u32, ceiling: f32) {
  for (var quad = piece.first / 4u; 4u * quad < piece.end; quad++) {
    let rows = 4u * quad + vec4u(0, 1, 2, 3);
    let stored = storedScores[individual * (SCORES_APART / 4u) + quad];
    let present = (rows >= vec4u(piece.first)) & (rows < vec4u(piece.end)) & (stored < vec4f(ceiling));
    let scores = select(vec4f(EMPTY), stored, present);
    if (any(scores >= vec4f(floorOfTop()))) {
      let own = select(vec4f(), gains[quad], present);
      // A loop, so that the kernel holds the slots' code once.
      for (var place = 0u; place < 4; place++) {
        offer(scores[place], own[place]);
      }
    }
  }
}
