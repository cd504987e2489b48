// The travelling salesman: find a short round trip through 50 cities.
// They stand on a grid of 10 by 5, one unit apart. No leg can be shorter than 1, and a tour that
// snakes up and down the columns has no longer one, so the best tour is 50 long.
import { crossover, evolve, mutate, permutationGenome } from 'wowa-gpu/evolution';

const BEST = 50;
const GOAL = 5;

const cities = Array.from({ length: 50 }, (_, city) => ({
  x: city % 10,
  y: Math.floor(city / 10),
}));

function lengthOf(tour) {
  let length = 0;
  let last = tour.at(-1);
  for (const city of tour) {
    length += Math.sqrt((city.x - last.x) ** 2 + (city.y - last.y) ** 2);
    last = city;
  }
  return length;
}

const excessOf = (length) => 100 * (length / BEST - 1);

// Order crossover, and then one of two mutations.
const children = crossover('selection', { method: 'order', likelihood: 0.5 });
const sources = ['inversion', 'insertion'].map((method) => mutate(children, { method }));

const { best, generations } = await evolve({
  genome: permutationGenome(cities),
  fitness: lengthOf,
  direction: 'minimise',
  strategy: 'plus',
  pipeline: { type: 'choose', sources },
  population: 200,
  islands: 4,
  generations: 3000,
  terminate: (search) => excessOf(search.best.fitness) < GOAL,
  seed: process.argv[2] ?? 1,
});

const excess = excessOf(best.fitness);
console.log(
  `${excess.toFixed(2)}% above the best tour after ${generations} generations (the goal is below ${GOAL}%)`,
);
if (excess >= GOAL) process.exitCode = 1;
