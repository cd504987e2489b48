// For models that read plain rows, and define scoreRows(individual, rows) for four of them at once.
// Neighbouring threads take the same individual, so they branch alike.

// INPUTS values a row.
@group(1) @binding(1) var<storage, read> cells: array<f32>;

// `rows` holds where each row starts in `cells`.
fn inputOf(rows: vec4u, input: u32) -> vec4f {
  let at = rows + input;
  return vec4f(cells[at.x], cells[at.y], cells[at.z], cells[at.w]);
}

fn run(thread: u32) {
  let chunks = (job.endRow - job.firstRow + CHUNK_ROWS - 1u) / CHUNK_ROWS;
  let individual = thread / chunks;
  // The padding of a batch has no genes that were checked.
  if (individual >= job.individuals) {
    return;
  }
  let first = job.firstRow + (thread % chunks) * CHUNK_ROWS;
  let end = min(first + CHUNK_ROWS, job.endRow);
  for (var row = first; row < end; row += 4u) {
    // Lanes past the end repeat the last row.
    let rows = min(row + vec4u(0, 1, 2, 3), vec4u(end - 1u));
    let found = scoreRows(individual, (rows - job.firstRow) * INPUTS);
    for (var lane = 0u; lane < min(4u, end - row); lane++) {
      beginRow(row + lane);
      emit(row + lane, individual, 0u, found[lane]);
    }
  }
  endChunk(first, individual);
}
