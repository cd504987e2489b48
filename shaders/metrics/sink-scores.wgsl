// Takes a model's scores, as sink-distance.wgsl does, and stores them for a ranking metric, four
// rows at a time. Both classes pass through one compiled kernel, so equal rows get equal bits.

@group(1) @binding(7) var<storage, read_write> storedScores: array<vec4f>;

var<private> pending: array<array<Floats, 4>, PARTS>;

fn beginRow(row: u32) {}

fn emit(row: u32, firstSlot: u32, part: u32, score: Floats) {
  for (var place = 0u; place < 4; place++) { // unrolled
    pending[part][place] = select(pending[part][place], score, row % 4u == place);
  }
  if ((row % 4u == 3u) | (row + 1u == job.endRow)) {
    let rows = pending[part];
    let individuals = transpose(mat4x4f(vec4f(rows[0]), vec4f(rows[1]), vec4f(rows[2]), vec4f(rows[3])));
    for (var lane = 0u; lane < LANES; lane++) { // unrolled
      let individual = (firstSlot + part) * LANES + lane;
      if (individual < job.individuals) {
        storedScores[individual * (SCORES_APART / 4u) + row / 4u] = individuals[lane];
      }
    }
  }
}

fn endChunk(firstRow: u32, firstSlot: u32) {}
