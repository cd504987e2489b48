import { optimise } from 'wowa-gpu';
import { runPython } from './baselines.js';
import { figure, median, table } from './report.js';

const [POPULATION, GENES, GENERATIONS] = [65_536, 32, 20];
const RASTRIGIN = `fn fitness(x: array<f32, GENES>) -> f32 {
  var total = 0.0;
  for (var at = 0u; at < GENES; at++) { total += 10 + x[at] * x[at] - 10 * cos(6.2831853 * x[at]); }
  return total;
}`;

/** Whole generations of `optimise`, breeding included, as the median of all but the first few. */
export async function benchJax(): Promise<void> {
  const title = `Generations of ${POPULATION} × ${GENES} genes, beside JAX`;
  const row = table(title, ['Strategy', 'Individuals/s', "JAX's", 'Ratio']);
  const sizes = [POPULATION, GENES].map(String);
  const theirs = runPython<Record<string, number>>('jax', 'jax_runs.py', ...sizes);
  for (const strategy of ['differential', 'cma-es'] as const) {
    const ends: number[] = [];
    await optimise({
      wgsl: RASTRIGIN,
      genes: GENES,
      min: -5,
      max: 5,
      direction: 'minimise',
      strategy,
      population: POPULATION,
      generations: GENERATIONS,
      seed: 1,
      onGeneration: () => ends.push(performance.now() / 1000),
    });
    const seconds = median(ends.slice(4).map((end, at) => end - ends[at + 3]));
    const figures = [
      POPULATION / seconds,
      POPULATION / theirs[strategy],
      theirs[strategy] / seconds,
    ];
    row(strategy, ...figures.map(figure));
  }
}
