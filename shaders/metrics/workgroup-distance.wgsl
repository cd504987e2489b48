// One workgroup sums the squared errors of PART_ROWS rows for one individual.

// Each row's target and weight.
@group(1) @binding(6) var<storage, read> targets: array<vec2f>;
@group(1) @binding(7) var<storage, read_write> partials: array<f32>;

var<workgroup> squares: array<f32, THREADS>;

fn run(individual: u32, part: u32) {
  loadIndividual(individual);
  var total = 0.0;
  for (var row = part * PART_ROWS + thread; row < min((part + 1u) * PART_ROWS, ROWS); row += THREADS) {
    let rowTarget = targets[row];
    let error = scoreOf(row) - rowTarget.x;
    total += rowTarget.y * error * error;
  }
  for (var half = THREADS / 2u; half > 0u; half /= 2u) {
    if (thread >= half && thread < 2u * half) {
      squares[thread] = total;
    }
    workgroupBarrier();
    if (thread < half) {
      total += squares[thread + half];
    }
  }
  if (thread == 0u) {
    partials[part * job.stride + individual] = total;
  }
}
