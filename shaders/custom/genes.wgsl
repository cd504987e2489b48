// The genes of this thread's individual, for a user's function: see src/backends/gpu/user-wgsl/long-arrays.ts.
// The host writes in their type, f32 or i32.

@group(1) @binding(0) var<storage, read> genomes: array<array<Gene, GENES>>;

var<private> ownIndividual: u32;

fn user_0gene(index: u32) -> Gene {
  return genomes[ownIndividual][index];
}

fn user_0genes() -> array<Gene, GENES> {
  return genomes[ownIndividual];
}
