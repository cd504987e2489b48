// A fitness of one's own, as a user's page would run it. Chromium's tests call these too.
import { compareBackends, createFitness, optimise } from 'wowa-gpu';
import { permutationGenome, realGenome, Search } from 'wowa-gpu/evolution';

// Eight cities on a line, so that a tour which goes out and comes back is 14 long.
const tour = {
  wgsl: `fn fitness(tour: array<i32, GENES>) -> f32 {
    var total = 0.0;
    for (var stop = 0u; stop < arrayLength(&cities); stop++) {
      total += abs(cities[tour[stop]] - cities[tour[(stop + 1u) % GENES]]);
    }
    return total;
  }`,
  fitness: (tour, { cities }) =>
    tour.reduce((total, city, at) => total + Math.abs(cities[city] - cities[tour.at(at - 1)]), 0),
  genome: permutationGenome(8),
  data: { cities: Float32Array.of(3, 7, 0, 5, 1, 6, 2, 4) },
};

export const fitnessCalls = {
  /** A whole run, the same from its first checkpoint, and the same by the twin. */
  async searches() {
    const saved = [];
    const options = { ...tour, direction: 'minimise', population: 64, generations: 15, seed: 1 };
    return [
      await optimise({ ...options, onCheckpoint: (bytes) => saved.push(bytes) }),
      await optimise({ ...tour, resume: saved[0] }),
      await optimise({ ...options, backend: 'cpu' }),
    ];
  },
  compare: () => compareBackends({ ...tour, population: 100 }),
  /** What the device and JavaScript find for two objectives and a constraint of 10,000 genes. */
  async longGenes() {
    const genome = realGenome({ length: 10_000, min: 0, max: 1 });
    const wgsl = `fn last(all: array<f32, GENES>) -> f32 { return all[GENES - 1u]; }
      fn fitness(genes: array<f32, GENES>) -> array<f32, 2> { return array(genes[0], last(genes)); }
      fn constraints(genes: array<f32, GENES>) -> f32 { return genes[5000]; }`;
    const { evaluate, dispose } = await createFitness({ wgsl, genome });
    const search = new Search({ genome, population: 4 });
    const fitness = await evaluate(search.askGenes()).finally(dispose);
    const single = search.ask().map((genes) => genes.map(Math.fround));
    return [
      [...fitness, ...fitness.violations],
      [
        ...single.flatMap((genes) => [genes[0], genes[9999]]),
        ...single.map((genes) => genes[5000]),
      ],
    ];
  },
  mistake: () => createFitness({ ...tour, data: { loop: Float32Array.of(1) } }).catch(String),
};
