// Gives a workgroup the scores that sink-scores.wgsl stored.

@group(1) @binding(0) var<storage, read> storedScores: array<f32>;

var<private> firstScore: u32;

fn loadIndividual(individual: u32) {
  firstScore = individual * SCORES_APART;
}

fn scoreOf(row: u32) -> f32 {
  return storedScores[firstScore + row];
}
