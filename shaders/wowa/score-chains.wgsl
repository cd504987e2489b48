// Scores CHUNK_ROWS rows for PARTS slots, as score-groups.wgsl does, for data whose rows seldom
// share an ordering. Each value reads its own Q from the table.

@group(1) @binding(0) var<storage, read> table: array<Floats>;
// A row is DEPTH cells, from the largest value down: the value's bits, and the subset that reaches it.
@group(1) @binding(1) var<storage, read> cells: array<vec2u>;

fn run(thread: u32) {
  let slots = job.stride / LANES;
  let firstSlot = (thread % (slots / PARTS)) * PARTS;
  let first = job.firstRow + (thread / (slots / PARTS)) * CHUNK_ROWS;
  for (var row = first; row < min(first + CHUNK_ROWS, job.endRow); row++) {
    var scores = array<Floats, PARTS>();
    var reached = array<Floats, PARTS>();
    var at = (row - job.firstRow) * DEPTH;
    var cell = cells[at];
    // Subset 0 is the full set, which ends the row.
    while (cell.y != 0) {
      for (var part = 0u; part < PARTS; part++) { // unrolled
        let height = table[cell.y * slots + firstSlot + part];
        scores[part] = fma(Floats(bitcast<f32>(cell.x)), height - reached[part], scores[part]);
        reached[part] = height;
      }
      at++;
      cell = cells[at];
    }
    beginRow(row);
    // By fma here as above, so that a value rounds alike whether or not it is its row's last.
    for (var part = 0u; part < PARTS; part++) { // unrolled
      emit(row, firstSlot, part, fma(Floats(bitcast<f32>(cell.x)), 1 - reached[part], scores[part]));
    }
  }
  endChunk(first, firstSlot);
}
