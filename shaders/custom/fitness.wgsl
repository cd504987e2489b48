// Runs a user's functions on each individual. Its results are VALUES numbers, and then a receipt.
// The host adds `user_0rate`, which calls those functions, and `ownGenes`: see fitness-kernel.ts.

@group(1) @binding(1) var<storage, read_write> results: array<array<u32, VALUES + 1u>>;

fn user_0keep(slot: u32, value: f32) {
  results[ownIndividual][slot] = bitcast<u32>(value);
}

// An older lavapipe gives a thread 65,535 turns of all its loops together, and then ends each loop in
// its first turn. So one more loop follows the user's, which no compiler can work out beforehand.
fn stirred(stamp: u32) -> u32 {
  var value = stamp;
  for (var turn = 0u; turn < job.span; turn++) {
    value = (value * 5u + 1u) & 0xffffu;
  }
  return value;
}

fn run(individual: u32) {
  ownIndividual = individual;
  user_0rate(ownGenes());
  results[individual][VALUES] = (job.stamp << 16u) | stirred(job.stamp);
}
