// Scores one tile of a class's rows for one individual, and writes them out grouped by band.
// The tiles of a class take turns at stripes of rows, so that even in a sorted file each has a
// little of every band.

@group(1) @binding(4) var<storage, read> rowWeights: array<u32>;
@group(1) @binding(5) var<storage, read> bottoms: array<f32>;
// For each band and tile: where its rows start, and the weight of the tile's rows above it.
@group(1) @binding(6) var<storage, read_write> marks: array<vec2u>;
@group(1) @binding(7) var<storage, read_write> bandedScores: array<f32>;
@group(1) @binding(8) var<storage, read_write> bandedWeights: array<u32>;

const BAND_SLOTS = OWN_BANDS * THREADS;

// The number of rows in each band, and later where they go.
var<workgroup> bandRows: array<atomic<u32>, BAND_SLOTS>;
var<workgroup> bandWeights: array<atomic<u32>, BAND_SLOTS>;

// While `board` holds the bottoms.
fn bandOf(score: f32) -> u32 {
  var band = 0u;
  for (var level = 0u; level < BAND_BITS; level++) { // unrolled
    let next = band + (1u << (BAND_BITS - 1u - level));
    band = select(band, next, bitcast<f32>(board[min(next, BANDS) - 1u]) > score);
  }
  return band;
}

fn markBands(firstMark: u32, firstEntry: u32) {
  var sizes = array<vec2u, OWN_BANDS>();
  var total = vec2u();
  for (var own = 0u; own < OWN_BANDS; own++) {
    let band = thread * OWN_BANDS + own;
    let rows = atomicLoad(&bandRows[band]);
    sizes[own] = vec2u(rows, select(rows, atomicLoad(&bandWeights[band]), WEIGHTED));
    total += sizes[own];
  }
  var mark = vec2u(firstEntry, 0u) + prefixSum(total).before;
  for (var own = 0u; own < OWN_BANDS; own++) {
    let band = thread * OWN_BANDS + own;
    atomicStore(&bandRows[band], mark.x);
    if (band <= BANDS) {
      marks[firstMark + band * TILES] = mark;
    }
    mark += sizes[own];
  }
  workgroupBarrier();
}

fn run(individual: u32, tile: u32) {
  for (var band = thread; band < BAND_SLOTS; band += THREADS) {
    atomicStore(&bandRows[band], 0u);
    atomicStore(&bandWeights[band], 0u);
  }
  for (var band = thread; band < BANDS; band += THREADS) {
    board[band] = bitcast<u32>(bottoms[individual * BANDS + band]);
  }
  loadIndividual(individual);
  workgroupBarrier();

  let ofAnchors = tile < ANCHOR_TILES;
  let firstRow = select(ANCHORS, 0u, ofAnchors);
  let rows = select(ROWS - ANCHORS, ANCHORS, ofAnchors);
  let tiles = select(TILES - ANCHOR_TILES, ANCHOR_TILES, ofAnchors);
  let turn = select(tile - ANCHOR_TILES, tile, ofAnchors);
  let first = ((thread / STRIPE) * tiles + turn) * STRIPE + thread % STRIPE;
  let step = THREADS * tiles;
  let turns = (rows - min(first, rows) + step - 1u) / step;

  // Not unrolled, so that the kernel holds the model's code once.
  var scores = array<f32, TILE_TURNS>();
  for (var scored = 0u; scored < turns; scored++) {
    let score = scoreOf(firstRow + first + scored * step);
    if (UNROLLS) {
      for (var own = 0u; own < turns; own++) { // up to TILE_TURNS
        scores[own] = select(scores[own], score, own == scored);
      }
    } else {
      scores[scored] = score;
    }
  }
  var weights = array<u32, TILE_TURNS>();
  // The band, and in the upper half the place in it.
  var places = array<u32, TILE_TURNS>();
  for (var own = 0u; own < turns; own++) { // up to TILE_TURNS
    let band = bandOf(scores[own]);
    places[own] = band | (atomicAdd(&bandRows[band], 1u) << 16u);
    if (WEIGHTED) {
      weights[own] = rowWeights[firstRow + first + own * step];
      atomicAdd(&bandWeights[band], weights[own]);
    }
  }
  workgroupBarrier();

  let cycle = tiles * STRIPE;
  let earlierRows = (rows / cycle) * turn * STRIPE + min(rows % cycle, turn * STRIPE);
  markBands(individual * (BANDS + 1u) * TILES + tile, individual * ROWS + firstRow + earlierRows);
  for (var own = 0u; own < turns; own++) { // up to TILE_TURNS
    let at = atomicLoad(&bandRows[places[own] & 0xffffu]) + (places[own] >> 16u);
    bandedScores[at] = scores[own];
    if (WEIGHTED) {
      bandedWeights[at] = weights[own];
    }
  }
}
