// Takes one individual's scores, as sink-distance.wgsl does, and gathers their moments.

// Each row's centred target, and its weight.
@group(1) @binding(6) var<storage, read> targets: array<vec2f>;
@group(1) @binding(7) var<storage, read_write> partials: array<Moments>;

var<private> gathered: Moments;

fn beginRow(row: u32) {}

fn emit(row: u32, firstSlot: u32, part: u32, score: f32) {
  let rowTarget = targets[row];
  gathered = withMeans(gathered, Moments(rowTarget.y, score, 0, rowTarget.x, 0, 0, 0));
}

fn endChunk(firstRow: u32, firstSlot: u32) {
  partials[(firstRow / CHUNK_ROWS) * job.stride + firstSlot] = gathered;
}
