import { below } from '../../support/random.js';
import type { Bounds, Genes } from '../genomes/genome.js';
import type { Island, Strategy } from '../engine/island.js';
import { type Population, sameGenes } from '../engine/population.js';
import { beats } from '../ranking/feasibility.js';
import { paretoOrder } from '../ranking/order.js';
import { lowest, lowestInOrder } from '../selection/best.js';
import { drawsInRuns, RUN } from '../support/runs.js';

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
const LISTED_AT_ONCE = 256;

/** Differential evolution (current-to-pbest): each member competes with one trial of its own. */
export function differential(bounds: Bounds, { leaders = 0.25 }: DifferentialOptions): Strategy {
  const box = { min: Float64Array.from(bounds.min), max: Float64Array.from(bounds.max) };
  return (island) => {
    const { population } = island;
    const trials = island.createPopulation();
    return function* () {
      const { size } = population;
      const choose = drawsInRuns(size, island.genome.length) ? lowestInOrder : lowest;
      const count = Math.max(1, Math.ceil(leaders * size));
      breedTrials(island, box, trials, choose(paretoOrder()(population), size, count));
      yield trials;
      keepWinners(population, trials);
    };
  };
}

function breedTrials(
  island: Island,
  { min, max }: Record<keyof Bounds, Float64Array>,
  trials: Population,
  leaders: Uint32Array,
): void {
  const { genome, random, population } = island;
  const { length } = genome;
  const { size, genes } = population;
  trials.reserve(size);
  trials.size = size;
  const { genes: bred, scored } = trials;
  const run = drawsInRuns(size, length) ? RUN : 1;
  const trial: Trial = { own: 0, ahead: 0, tail: 0, head: 0, step: SHORTEST_STEP };
  for (let index = 0, leader = 0, from = 0, to = 0, left = 0; index < size; index++) {
    if (left-- === 0) {
      leader = below(leaders.length, random);
      from = below(size, random);
      to = below(size, random);
      left = run - 1;
    } else {
      if (++leader === leaders.length) leader = 0;
      if (++from === size) from = 0;
      if (++to === size) to = 0;
    }
    const own = index * length;
    trial.own = own;
    trial.ahead = leaders[leader] * length;
    trial.tail = from * length;
    trial.head = to * length;
    trial.step = SHORTEST_STEP + (LONGEST_STEP - SHORTEST_STEP) * random();
    const movesAll = random() < MOVES_ALL_GENES;
    for (let first = 0; first < length; first += BITS_PER_DRAW) {
      const moves = movesAll ? -1 : below(2 ** BITS_PER_DRAW, random) | 0;
      moveGenes(
        genes,
        bred,
        min,
        max,
        trial,
        first,
        Math.min(length, first + BITS_PER_DRAW),
        moves,
      );
    }
    if (!genome.onlyClamps) genome.repair?.(bred, own);
    if (sameGenes(bred, own, genes, own, length)) trials.overwrite(index, population, index);
    else scored[index] = 0;
  }
}

/** Where the genes of a member and of three others begin, and how far it steps by their differences. */
type Trial = Record<'own' | 'ahead' | 'tail' | 'head' | 'step', number>;

/** Those whose bit in `moves` is set. As a function of its own, this compiles to a much tighter loop. */
function moveGenes(
  genes: Genes,
  bred: Genes,
  min: Float64Array,
  max: Float64Array,
  { own, ahead, tail, head, step }: Trial,
  first: number,
  end: number,
  moves: number,
): void {
  for (let gene = first, bits = moves; gene < end; gene++, bits >>= 1) {
    const start = genes[own + gene];
    const direction = genes[ahead + gene] - start + genes[head + gene] - genes[tail + gene];
    const moved = start + (bits & 1) * step * direction;
    // Many genes end past a bound, at random, so a branch here would often be mispredicted.
    const under = +(moved <= min[gene]);
    const over = +(moved > max[gene]);
    bred[own + gene] = moved * (1 - under - over) + min[gene] * under + max[gene] * over;
  }
}

/** Ties go to the trial, so that the population drifts across the flat steps of AUC. */
function keepWinners(population: Population, trials: Population): void {
  const { size } = population;
  // Listing them first takes no branch, which would go either way at random.
  const winners = new Uint32Array(LISTED_AT_ONCE);
  for (let first = 0; first < size; first += LISTED_AT_ONCE) {
    const end = Math.min(size, first + LISTED_AT_ONCE);
    let count = 0;
    for (let index = first; index < end; index++) {
      winners[count] = index;
      count += 1 - Number(beats(population, index, trials, index));
    }
    for (let at = 0; at < count; at++) population.overwrite(winners[at], trials, winners[at]);
  }
}
