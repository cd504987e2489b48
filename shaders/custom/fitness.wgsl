// Gives each individual the fitness that a user's function finds for its genes.

@group(1) @binding(1) var<storage, read_write> results: array<vec2u>;

fn run(individual: u32) {
  ownIndividual = individual;
  results[individual] = vec2u(bitcast<u32>(user_fitness(genomes[individual])), job.stamp << 16u);
}
