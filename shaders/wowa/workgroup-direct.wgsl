// Runs score-directly.wgsl for one individual, whose quantifier is in workgroup memory.

@group(1) @binding(0) var<storage, read> intervals: array<Interval>;
@group(1) @binding(1) var<storage, read> inputWeights: array<InputWeight>;

var<workgroup> ownIntervals: array<Interval, INPUTS>;
var<workgroup> ownWeights: array<InputWeight, INPUTS>;
var<private> totalMass: i32;

fn intervalAt(index: u32) -> Interval {
  return ownIntervals[index];
}

fn weightOf(input: u32) -> InputWeight {
  return ownWeights[input];
}

fn cellAt(row: u32, place: u32) -> Cell {
  return Cell(valueAt(row, place), keyAt(row, place));
}

fn loadIndividual(individual: u32) {
  for (var index = thread; index < INPUTS; index += THREADS) {
    ownIntervals[index] = intervals[index * job.stride + individual];
    ownWeights[index] = inputWeights[index * job.stride + individual];
  }
  totalMass = inputWeights[INPUTS * job.stride + individual].mass;
  workgroupBarrier();
}

fn scoreOf(row: u32) -> f32 {
  return scoreDirectly(row, totalMass);
}
