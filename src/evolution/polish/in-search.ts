// The polish of a search that is driven by ask and tell.
import { sum } from '../../support/arrays.js';
import { randomStream } from '../../support/random.js';
import type { Evolution } from '../engine/engine.js';
import { type Bounds, continuousBounds, type Genes } from '../genomes/genome.js';
import { beats } from '../ranking/feasibility.js';
import { highest } from '../selection/best.js';
import { refusal } from '../../support/errors.js';
import { descend } from './polish.js';

/** A short search still gets the polish of one with so many generations for each gene. */
const FEWEST_GENERATIONS_PER_GENE = 10;

export function checkPolish<G extends Genes>({ plan }: Evolution<G>): void {
  if (plan.coevolution) throw refusal('polish', 'cannot follow a coevolution');
  if (plan.directions.length > 1) throw refusal('polish', 'takes one objective');
  if (plan.islands.every(({ genome }) => continuousBounds(genome))) return;
  throw refusal('polish', 'needs a fixed number of real genes');
}

/** Has the engine ask for the candidates. A better one also takes the place of its island's weakest. */
export function beginPolish<G extends Genes>(
  evolution: Evolution<G>,
  evaluations: number,
  signal: { readonly aborted: boolean },
): void {
  const { plan, generation, champion } = evolution;
  const best = champion.held;
  if (best.size === 0) return;
  const { genome } = best;
  const settings = {
    population: sum(plan.islands.map(({ size }) => size)),
    generations: Math.max(generation, FEWEST_GENERATIONS_PER_GENE * Math.min(genome.length, 100)),
    evaluations,
    tolerance: 0,
  };
  const random = randomStream(plan.seed, 'polish', generation);
  const before = evolution.champion.held;
  evolution.interpose(function* ({ population }) {
    for (const candidates of descend(best, continuousBounds(genome) as Bounds, random, settings)) {
      if (signal.aborted) break;
      yield candidates;
    }
    if (!beats(best, 0, before, 0)) return;
    population.overwrite(highest(plan.order(population), population.size, 1)[0], best, 0);
  });
}
