// A tour on the GPU, whose cities are data that the WGSL reads by name.
// They stand on a grid of 6 by 6, one unit apart, so the best tour is 36 long.
import { optimise } from 'wowa-gpu';
import { permutationGenome } from 'wowa-gpu/evolution';

const BEST = 36;
const GOAL = 5;

const places = Array.from({ length: 36 }, (_, city) => [city % 6, Math.floor(city / 6)]);

const wgsl = `
  fn place(city: i32) -> vec2f {
    return vec2f(cities[2 * city], cities[2 * city + 1]);
  }

  fn fitness(tour: array<i32, GENES>) -> f32 {
    var total = 0.0;
    for (var stop = 0u; stop < GENES; stop++) {
      total += distance(place(tour[stop]), place(tour[(stop + 1u) % GENES]));
    }
    return total;
  }`;

const excessOf = (length) => 100 * (length / BEST - 1);

const { genes, fitness, adapter } = await optimise({
  wgsl,
  genome: permutationGenome(places.length),
  data: { cities: Float32Array.from(places.flat()) },
  direction: 'minimise',
  evaluations: 1_000_000,
  terminate: (search) => excessOf(search.best.fitness) < GOAL,
  seed: process.argv[2] ?? 1,
});

const excess = excessOf(fitness);
console.log(`${excess.toFixed(2)}% above the best tour (the goal is below ${GOAL}%)`);
console.log(`${genes.join(' ')}, found on ${adapter.name}`);
if (excess >= GOAL) process.exitCode = 1;
