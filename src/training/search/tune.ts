import { type Direction, orient } from '../../evolution/engine/batch.js';
import { type Population, sameGenes } from '../../evolution/engine/population.js';
import type { Evaluate } from '../../evolution/engine/run.js';
import type { Family } from '../../models/family.js';
import { yieldNowAndThen } from '../../support/event-loop.js';
import { randomStream } from '../../support/random.js';
import type { Setup } from './setup.js';

/** Enough to fit a few dozen constants. The run's own fitness then judges them. */
const MOST_ROWS = 8000;
const MOST_TUNED = 6;

/**
 * Tunes the constants of the first few `finalists`, where least squares can. The best takes the first
 * place if it is no worse, and is pruned. Returns how many individuals it scored, at most `limit`.
 */
export async function tuneAndPrune(
  finalists: Population<Float32Array>,
  { family, leastSquares, plan, problem: { metric, dataset }, settings }: Setup,
  evaluate: Evaluate<Float32Array>,
  limit = Infinity,
): Promise<number> {
  let evaluations = 0;
  if (leastSquares) {
    const rows = metric.sample(dataset, MOST_ROWS, randomStream(settings.seed, 'constants'));
    const { costs } = finalists;
    const best = finalists.genesOf(0);
    // Members with one fitness are one formula, in all likelihood.
    const starts = Array.from({ length: finalists.size }, (_, index) => index)
      .filter((index) => Number.isFinite(costs[index]) && costs[index] !== costs[index - 1])
      .slice(0, MOST_TUNED)
      .map((index) => finalists.genesOf(index).slice());
    const breathe = yieldNowAndThen();
    for (const genes of leastSquares.tuned(starts, rows)) {
      if (evaluations >= limit || settings.signal?.aborted) break;
      const [cost] = Array.from(await evaluate(genes));
      evaluations++;
      if (cost < costs[0] || (cost === costs[0] && family.size(genes, 0) <= family.size(best, 0))) {
        best.set(genes);
        costs[0] = cost;
      }
      await breathe();
    }
  }
  const left = limit - evaluations;
  return evaluations + (await simplify(finalists, family, evaluate, plan.directions[0], left));
}

/**
 * Cuts the one member of `best` down for as long as its fitness is no worse, since a search leaves in
 * whatever does no harm. Returns how many individuals it scored, which is at most `limit`.
 */
async function simplify(
  best: Population<Float32Array>,
  family: Family<unknown>,
  evaluate: Evaluate<Float32Array>,
  direction: Direction,
  limit = Infinity,
): Promise<number> {
  const genes = best.genesOf(0);
  const { length } = genes;
  for (let evaluations = 0; ;) {
    const candidates = (family.simplify?.(genes) ?? [])
      .filter((candidate) => !sameGenes(candidate, 0, genes, 0, length))
      .sort((a, b) => family.size(a, 0) - family.size(b, 0))
      .slice(0, Math.max(0, limit - evaluations));
    if (candidates.length === 0) return evaluations;
    const batch = new Float32Array(candidates.length * length);
    candidates.forEach((candidate, index) => batch.set(candidate, index * length));
    const costs = Array.from(await evaluate(batch), (fitness) => orient(fitness, direction));
    evaluations += costs.length;
    const chosen = costs.findIndex((cost) => cost <= best.costs[0]);
    if (chosen < 0) return evaluations;
    genes.set(candidates[chosen]);
    best.costs[0] = costs[chosen];
  }
}
