// A controller that is learned in a simulation: each thread of the GPU runs one pendulum.
// Its motor is too weak to lift it, so it has to swing the pendulum up, and then balance it.
import { createFitness, optimise } from 'wowa-gpu';
import { realGenome } from 'wowa-gpu/evolution';

const GOAL = 0.95;

const wgsl = `
  const STEP = 0.05;

  // A network of one hidden layer. Each neuron has three weights in, a bias, and one weight out.
  fn torque(genes: array<f32, GENES>, senses: vec4f) -> f32 {
    var total = 0.0;
    for (var at = 0u; at < GENES; at += 5u) {
      let input = dot(vec4f(genes[at], genes[at + 1], genes[at + 2], genes[at + 3]), senses);
      total += genes[at + 4] * clamp(input, -1.0, 1.0);
    }
    return clamp(total, -2.0, 2.0);
  }

  // The mean height from the fourth second to the eighth, where 1 is upright and -1 hangs down.
  fn fitness(genes: array<f32, GENES>) -> f32 {
    var height = 0.0;
    for (var run = 0u; run < arrayLength(&starts); run++) {
      var angle = starts[run];
      var speed = 0.0;
      for (var step = 0; step < 160; step++) {
        let senses = vec4f(sin(angle), cos(angle), speed / 4.0, 1.0);
        speed += STEP * (15.0 * senses.x + 3.0 * torque(genes, senses));
        angle += STEP * speed;
        height += select(0.0, senses.y, step >= 80);
      }
    }
    return height / f32(80u * arrayLength(&starts));
  }`;

const genome = realGenome({ length: 4 * 5, min: -5, max: 5 });
const angles = (count) =>
  Float32Array.from({ length: count }, (_, at) => (2 * Math.PI * (at + 0.3)) / count);

const { genes, generations } = await optimise({
  wgsl,
  genome,
  data: { starts: angles(12) },
  population: 256,
  evaluations: 100_000,
  terminate: (search) => search.best.fitness > 0.995,
  seed: process.argv[2] ?? 1,
});

// It is judged on starts that it has never seen.
const trial = await createFitness({ wgsl, genome, data: { starts: angles(101) } });
const [height] = await trial.evaluate([genes]);
trial.dispose();

console.log(
  `${height.toFixed(3)} is its mean height from 101 new starts, after ${generations} generations (the goal is above ${GOAL})`,
);
if (height <= GOAL) process.exitCode = 1;
