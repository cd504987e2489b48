// Gives rank.wgsl the rows of one band, from where partition.wgsl put them in each tile.

@group(1) @binding(0) var<storage, read> bottoms: array<f32>;
@group(1) @binding(1) var<storage, read> marks: array<vec2u>;
@group(1) @binding(2) var<storage, read> bandedScores: array<f32>;
@group(1) @binding(3) var<storage, read> bandedWeights: array<u32>;
// See count-submits.wgsl. The host takes a wrong count for dropped work.
@group(1) @binding(4) var<storage, read_write> submits: atomic<u32>;

var<private> firstMark: u32;

// Returns the lowest score of the band.
fn openRows(individual: u32, band: u32) -> f32 {
  firstMark = (individual * (BANDS + 1u) + band) * TILES;
  for (var tile = thread; tile < TILES; tile += THREADS) {
    atomicAdd(&aboveBand[u32(tile >= ANCHOR_TILES)], marks[firstMark + tile].y);
    atomicAdd(&throughBand[u32(tile >= ANCHOR_TILES)], marks[firstMark + TILES + tile].y);
  }
  return bottoms[individual * BANDS + band];
}

// SHARERS neighbouring threads read the band's rows in one tile.
fn visitRows(side: u32) {
  let endTile = select(TILES, ANCHOR_TILES, side == ANCHOR_SIDE);
  for (var tile = side * ANCHOR_TILES + thread / SHARERS; tile < endTile; tile += THREADS / SHARERS) {
    let end = marks[firstMark + TILES + tile].x;
    for (var first = marks[firstMark + tile].x + thread % SHARERS; first < end; first += 4u * SHARERS) {
      let wanted = first + SHARERS * vec4u(0, 1, 2, 3);
      let at = min(wanted, vec4u(end - 1u));
      let scores = vec4f(bandedScores[at.x], bandedScores[at.y], bandedScores[at.z], bandedScores[at.w]);
      var weights = vec4u(1u);
      if (WEIGHTED) {
        weights = vec4u(bandedWeights[at.x], bandedWeights[at.y], bandedWeights[at.z], bandedWeights[at.w]);
      }
      visit(side, at, at == wanted, scores, weights);
    }
  }
}

// No bound on a band's size is sure, and a driver may silently end a long loop.
fn closeRows(reached: vec2u) {
  if (any(reached != vec2u(atomicLoad(&throughBand[0]), atomicLoad(&throughBand[1])))) {
    atomicAdd(&submits, 1u);
  }
}
