// Runs score-directly.wgsl on CHUNK_ROWS rows for one individual in each thread.

@group(1) @binding(0) var<storage, read> intervals: array<Interval>;
@group(1) @binding(1) var<storage, read> inputWeights: array<InputWeight>;
// A row is INPUTS cells, from the largest value down: the value's bits, and the input that has it.
@group(1) @binding(2) var<storage, read> cells: array<vec2u>;

var<private> individual: u32;

fn intervalAt(index: u32) -> Interval {
  return intervals[index * job.stride + individual];
}

fn weightOf(input: u32) -> InputWeight {
  return inputWeights[input * job.stride + individual];
}

fn cellAt(row: u32, place: u32) -> Cell {
  let cell = cells[row * INPUTS + place];
  return Cell(bitcast<f32>(cell.x), cell.y);
}

fn run(thread: u32) {
  individual = thread % job.stride;
  let first = job.firstRow + (thread / job.stride) * CHUNK_ROWS;
  let total = weightOf(INPUTS).mass;
  for (var row = first; row < min(first + CHUNK_ROWS, job.endRow); row++) {
    beginRow(row);
    emit(row, individual, 0u, scoreDirectly(row - job.firstRow, total));
  }
  endChunk(first, individual);
}
