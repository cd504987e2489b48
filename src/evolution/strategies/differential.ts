import { clamp } from '../../support/arrays.js';
import { below } from '../../support/random.js';
import type { Bounds } from '../genomes/genome.js';
import type { Island, Strategy } from '../engine/island.js';
import { type Population, sameGenes } from '../engine/population.js';
import { beats } from '../ranking/feasibility.js';
import { paretoOrder } from '../ranking/order.js';
import { lowest } from '../selection/best.js';

/** Settings of differential evolution. */
export interface DifferentialOptions {
  /** The share of the population that trials are drawn toward. Default 0.25. */
  leaders?: number;
}

/** Step lengths are drawn from this range for each trial, so there is none to tune. */
const SHORTEST_STEP = 0.4;
const LONGEST_STEP = 1;
/** Moving all genes follows slanted valleys; moving half of them suits genes that act alone. */
const MOVES_ALL_GENES = 0.5;
const BITS_PER_DRAW = 30;

/** Differential evolution (current-to-pbest): each member competes with one trial of its own. */
export function differential(bounds: Bounds, { leaders = 0.25 }: DifferentialOptions): Strategy {
  return (island) => {
    const { population } = island;
    const trials = island.createPopulation();
    return function* () {
      const { size } = population;
      trials.size = 0;
      trials.appendAll(population);
      breedTrials(
        island,
        bounds,
        trials,
        lowest(paretoOrder()(population), size, Math.max(1, Math.ceil(leaders * size))),
      );
      yield trials;
      for (let index = 0; index < size; index++) {
        // Ties go to the trial, so that the population drifts across the flat steps of AUC.
        if (!beats(population, index, trials, index)) population.overwrite(index, trials, index);
      }
    };
  };
}

function breedTrials(
  island: Island,
  { min, max }: Bounds,
  trials: Population,
  leaders: Uint32Array,
): void {
  const { genome, random } = island;
  const { length } = genome;
  const { size, genes } = island.population;
  for (let index = 0; index < size; index++) {
    const own = index * length;
    const leader = leaders[below(leaders.length, random)] * length;
    const from = below(size, random) * length;
    const to = below(size, random) * length;
    const step = SHORTEST_STEP + (LONGEST_STEP - SHORTEST_STEP) * random();
    const movesAll = random() < MOVES_ALL_GENES;
    for (let gene = 0, moves = -1; gene < length; gene++) {
      const bit = gene % BITS_PER_DRAW;
      if (bit === 0 && !movesAll) moves = below(2 ** BITS_PER_DRAW, random);
      const direction =
        genes[leader + gene] - genes[own + gene] + genes[to + gene] - genes[from + gene];
      const moved = genes[own + gene] + ((moves >> bit) & 1) * step * direction;
      trials.genes[own + gene] = clamp(moved, min[gene], max[gene]);
    }
    genome.repair?.(trials.genes, own);
    if (!sameGenes(trials.genes, own, genes, own, length)) trials.scored[index] = 0;
  }
}
