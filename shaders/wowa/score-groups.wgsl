// Scores CHUNK_ROWS rows for PARTS slots. A score is each of the row's DEPTH distinct values times
// the rise of Q across it. Rows come grouped by their ordering, so the rises stay in registers, and
// neighbouring threads read the same row.

@group(1) @binding(0) var<storage, read> table: array<Floats>;
// A row is ROW_VECTORS vectors: the number of its group, then its values from the largest down.
@group(1) @binding(1) var<storage, read> rows: array<vec4f>;
// A group is CHAIN_VECTORS vectors: for each value, the 16-bit index of the subset that reaches it.
@group(1) @binding(2) var<storage, read> chains: array<vec4u>;

var<private> rises: array<array<Floats, DEPTH>, PARTS>;

fn loadRises(group: u32, firstSlot: u32) {
  var chain = array<vec4u, CHAIN_VECTORS>();
  for (var vector = 0u; vector < CHAIN_VECTORS; vector++) { // unrolled
    chain[vector] = chains[group * CHAIN_VECTORS + vector];
  }
  var reached = array<Floats, PARTS>();
  for (var level = 0u; level < DEPTH; level++) { // unrolled
    let subset = (chain[level / 8u][(level / 2u) % 4u] >> (16u * (level % 2u))) & 0xffffu;
    for (var part = 0u; part < PARTS; part++) { // unrolled
      // Every input reaches the last value.
      var height = Floats(1);
      if (level + 1u < DEPTH) {
        height = table[subset * (job.stride / LANES) + firstSlot + part];
      }
      rises[part][level] = height - reached[part];
      reached[part] = height;
    }
  }
}

fn run(thread: u32) {
  let threadsPerChunk = job.stride / (LANES * PARTS);
  let firstSlot = (thread % threadsPerChunk) * PARTS;
  let first = job.firstRow + (thread / threadsPerChunk) * CHUNK_ROWS;
  var group = -1.0;
  for (var row = first; row < min(first + CHUNK_ROWS, job.endRow); row++) {
    var record = array<vec4f, ROW_VECTORS>();
    for (var vector = 0u; vector < ROW_VECTORS; vector++) { // unrolled
      record[vector] = rows[(row - job.firstRow) * ROW_VECTORS + vector];
    }
    if (record[0].x != group) {
      group = record[0].x;
      loadRises(u32(group), firstSlot);
    }
    beginRow(row);
    for (var part = 0u; part < PARTS; part++) { // unrolled
      var score = Floats(0);
      // In a · b + c · d a compiler may fuse either product, and a rise of 0 would then move a tie.
      for (var level = 0u; level < DEPTH; level++) { // unrolled
        score = fma(Floats(record[(level + 1u) / 4u][(level + 1u) % 4u]), rises[part][level], score);
      }
      emit(row, firstSlot, part, score);
    }
  }
  endChunk(first, firstSlot);
}
