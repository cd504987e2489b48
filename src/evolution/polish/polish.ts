import { clamp } from '../../support/arrays.js';
import { yieldNowAndThen } from '../../support/event-loop.js';
import { type Random, randomStream, type Seed } from '../../support/random.js';
import { Distribution } from '../cma/distribution.js';
import { rankedFrom } from '../ranking/ranks.js';
import { Batch, type Direction } from '../engine/batch.js';
import { type Bounds, continuousBounds, type Genes } from '../genomes/genome.js';
import type { Steps } from '../engine/island.js';
import { Population } from '../engine/population.js';
import type { Evaluate } from '../engine/run.js';
import { violationOf } from '../ranking/feasibility.js';

/** In angles, of which a gene's range is π/2. */
const FIRST_STEP = 0.02;
const ROUNDS_PER_GENERATION = 4;
/** On steps, a few large rounds do as well as many small ones, and each round waits for a GPU. */
const ON_STEPS = { firstStep: 0.005, largest: 256, roundsPerGene: 3, roundsPerGeneration: 0.75 };
/** A gene within this share of its range from its lower bound may belong on it. */
const NEAR_BOUND = 1e-3;
/** Among hundreds of weights, most are that small. So the limit is also this over the number of genes. */
const NEAR_BOUND_OF_ALL = 0.064;

export interface PolishSettings<G extends Genes = Genes> {
  readonly direction: Direction;
  readonly seed: Seed;
  /** The size of the search so far. The polish stays in proportion to it. */
  readonly population: number;
  readonly generations: number;
  /** The most individuals that it may score. */
  readonly evaluations?: number;
  /** For a best that is near its optimum already: fewer rounds, a shorter first step, and perhaps no settling. */
  readonly brief?: { readonly rounds: number; readonly step: number; readonly settles: boolean };
  /** Takes a few large rounds, which suits only a cost that moves in steps, as AUC does. */
  readonly stepwise?: boolean;
  /** The share of the cost that a difference has to exceed in order to count. */
  readonly tolerance: number;
  /** Judges the last, smallest changes, where rounding in `evaluate` would decide them. */
  readonly precisely?: Evaluate<G>;
  readonly signal?: { readonly aborted: boolean };
}

/**
 * Improves the one individual of `best` in place by a local search, and returns how many others
 * that took. It needs no gradient, so it serves the steps of AUC as well as a smooth distance.
 */
export async function polish<G extends Genes>(
  best: Population<G>,
  evaluate: Evaluate<G>,
  settings: PolishSettings<G>,
): Promise<number> {
  const bounds = continuousBounds(best.genome);
  if (!bounds) return 0;
  const batch = new Batch(best.genome, [settings.direction]);
  const breathe = yieldNowAndThen();
  const random = randomStream(settings.seed, 'polish');
  let evaluations = 0;
  const stages = [
    [descend(best, bounds, random, settings), evaluate],
    [settle(best, bounds, settings), settings.precisely ?? evaluate],
  ] as const;
  for (const [steps, score] of stages) {
    for (const candidates of steps) {
      const spent = evaluations + candidates.size > (settings.evaluations ?? Infinity);
      if (spent || settings.signal?.aborted) return evaluations;
      batch.gather([candidates]);
      batch.scatter(await score(batch.genes));
      evaluations += candidates.size;
      await breathe();
    }
  }
  return evaluations;
}

/**
 * One run of CMA-ES from the best, over angles, with each gene at sin² of its angle along its range.
 * No angle is illegal, and the many weights that lie near a bound get finer steps.
 */
export function* descend<G extends Genes>(
  best: Population<G>,
  { min, max }: Bounds,
  random: Random,
  settings: Omit<PolishSettings<G>, 'direction' | 'seed'>,
): Steps<G> {
  const { genome } = best;
  const { tolerance, evaluations = Infinity } = settings;
  const { count, rounds, step } = scheduleOf(settings, genome.length);
  const angles = Float64Array.from(best.genesOf(0), (value, gene) =>
    Math.asin(Math.sqrt(clamp((value - min[gene]) / (max[gene] - min[gene]) || 0, 0, 1))),
  );
  const distribution = new Distribution(genome.length, count);
  distribution.start(angles, step);
  const candidates = new Population(genome);
  // Large rounds first widen the search, which makes their median worse for a while.
  const patience = (settings.stepwise ? 24 : 10) + (30 * genome.length) / count;
  let mark = { round: 0, median: Infinity };

  for (let round = 0; round < Math.min(rounds, Math.floor(evaluations / count)); round++) {
    if (round - mark.round > patience || distribution.exhausted) return;
    candidates.size = 0;
    distribution.draw(random, (point) => {
      const at = candidates.add() * genome.length;
      point.forEach((angle, gene) => {
        const value = min[gene] + Math.sin(angle) ** 2 * (max[gene] - min[gene]);
        candidates.genes[at + gene] = Math.min(value, max[gene]);
      });
      genome.repair?.(candidates.genes, at);
    });
    yield candidates;
    const ranked = rankedFrom(candidates, 0, count);
    distribution.learn(ranked);
    const [leader, middle] = [ranked[0], ranked[count >> 1]];
    const nearer = violationOf(best, 0) - violationOf(candidates, leader);
    if (nearer > 0 || (nearer === 0 && beats(candidates.costs[leader], best.costs[0], tolerance))) {
      best.overwrite(0, candidates, leader);
    }
    const median = candidates.costs[violationOf(candidates, middle) > 0 ? leader : middle];
    if (beats(median, mark.median, tolerance)) mark = { round, median };
  }
}

/** The candidates of a round, the most rounds, and the first step. */
function scheduleOf(
  {
    population,
    generations,
    brief,
    stepwise,
  }: Pick<PolishSettings, 'population' | 'generations' | 'brief' | 'stepwise'>,
  genes: number,
): { count: number; rounds: number; step: number } {
  const count = clamp(Math.floor(population / 8), 16, 128);
  if (brief) return { ...brief, count };
  if (!stepwise) return { count, rounds: ROUNDS_PER_GENERATION * generations, step: FIRST_STEP };
  return {
    count: clamp(population, 16, ON_STEPS.largest),
    rounds: Math.min(ON_STEPS.roundsPerGene * genes, ON_STEPS.roundsPerGeneration * generations),
    step: ON_STEPS.firstStep,
  };
}

/** Puts genes on their lower bound, one at a time, while that costs nothing: 0 reads better than 1e-9. */
function* settle<G extends Genes>(
  best: Population<G>,
  { min, max }: Bounds,
  { tolerance, brief }: PolishSettings<G>,
): Steps<G> {
  const near = Array.from(best.genesOf(0).keys()).filter((gene) => {
    const share = (best.genes[gene] - min[gene]) / (max[gene] - min[gene]);
    return share > 0 && share < Math.min(NEAR_BOUND, NEAR_BOUND_OF_ALL / best.genome.length);
  });
  if (near.length === 0 || brief?.settles === false) return;
  // Scored again, by the same judge as its rivals.
  best.scored[0] = 0;
  yield best;
  const [cost] = best.costs;
  const candidate = new Population(best.genome);
  for (const gene of near) {
    candidate.size = 0;
    candidate.append(best, 0);
    candidate.genes[gene] = min[gene];
    candidate.scored[0] = 0;
    best.genome.repair?.(candidate.genes, 0);
    yield candidate;
    if (!beats(cost, candidate.costs[0], tolerance)) best.overwrite(0, candidate, 0);
  }
}

function beats(cost: number, other: number, tolerance: number): boolean {
  return cost + tolerance * Math.abs(cost) < other;
}
