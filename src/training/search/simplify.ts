import { type Direction, orient } from '../../evolution/engine/batch.js';
import { type Population, sameGenes } from '../../evolution/engine/population.js';
import type { Evaluate } from '../../evolution/engine/run.js';
import type { Family } from '../../models/family.js';

/**
 * Cuts the one member of `best` down for as long as its fitness is no worse, since a search leaves in
 * whatever does no harm. Returns how many individuals it scored, which is at most `limit`.
 */
export async function simplify(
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
