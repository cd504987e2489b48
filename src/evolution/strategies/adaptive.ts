// A (μ+λ) search that learns which moves pay. When it stalls, it shelves its best and starts again
// near an earlier best, as an iterated local search does, and goes on borrowing from the shelf.
import { below } from '../../support/random.js';
import { chooser, type Credit, credited } from '../adaptive/credit.js';
import { anyScale, type Moves, movesOf } from '../adaptive/moves.js';
import { MemberSet } from '../engine/duplicates.js';
import type { Island, Steps, Strategy } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import { drawAt, type Genes } from '../genomes/genome.js';
import { beats } from '../ranking/feasibility.js';
import { leaderOf } from '../ranking/merit.js';
import { rankedFrom } from '../ranking/ranks.js';

/** The parents are this many times the root of the population, so a huge one buys speed and breadth alike. */
const PARENTS = 1.5;
/** A stall is at least so many children for each gene, and so many generations, without a gain. */
const STALL_PER_GENE = 10;
const STALL_GENERATIONS = 3;
const SHELVED = 16;
/** The share of restarts that owe nothing to the shelf. */
const FRESH_STARTS = 0.3;
/** A child that is already known is not scored. In a tiny space, the tries have to end all the same. */
const TRIES_PER_CHILD = 4;

export const adaptive: Strategy = (island) => {
  const search = new AdaptiveIsland(island);
  return () => search.generation();
};

class AdaptiveIsland {
  readonly #moves: Moves;
  readonly #offspring: Population;

  constructor(readonly island: Island) {
    this.#moves = movesOf(island.genome);
    this.#offspring = island.createPopulation();
  }

  generation(): Steps<Genes> {
    const { memory, genome, size } = this.island;
    const [climbed, stalled] = memory.generations ?? [0, 0];
    const least = Math.max(STALL_GENERATIONS, (STALL_PER_GENE * genome.length) / size);
    this.#offspring.size = 0;
    return stalled > Math.max(least, climbed / 2) ? this.#restart() : this.#climb(climbed, stalled);
  }

  *#climb(climbed: number, stalled: number): Steps<Genes> {
    const { population, size, memory } = this.island;
    const offspring = this.#offspring;
    const { alone, borrowing } = this.#moves;
    const none = (): number[] => Array<number>(alone.length + 2 * borrowing.length).fill(0);
    const credit = { tries: memory.tries ?? none(), gains: memory.gains ?? none() };
    const ranked = rankedFrom(population, 0, population.size);
    const { moves, rivals } = this.#breed(ranked, credit);
    yield offspring;

    const latest = { tries: none(), gains: none() };
    moves.forEach((move, child) => {
      latest.tries[move]++;
      if (beats(offspring, child, population, rivals[child])) latest.gains[move]++;
    });
    const gained = moves.length > 0 && beats(offspring, leaderOf(offspring), population, ranked[0]);
    const generations = gained ? [climbed + stalled + 1, 0] : [climbed, stalled + 1];
    this.island.memory = { ...memory, ...credited(credit, latest), generations };
    // Children come first and so win ties, which lets a search drift across a plateau.
    offspring.appendAll(population);
    keepBest(offspring, size, population);
  }

  /** Returns the move that made each child, and the better of its parents, which it has to beat. */
  #breed(ranked: Uint32Array, credit: Credit): { moves: number[]; rivals: number[] } {
    const { population, size, genome, random } = this.island;
    const offspring = this.#offspring;
    const { alone, borrowing } = this.#moves;
    const shelf = this.#shelf();
    const all = [...alone, ...borrowing, ...(shelf.size > 0 ? borrowing : [])];
    const choose = chooser(credit, all.length);
    const parents = Math.min(ranked.length, Math.ceil(PARENTS * Math.sqrt(size)));
    const [members, children] = [MemberSet.of(population), new MemberSet(offspring, size)];
    const [moves, rivals]: number[][] = [[], []];
    offspring.reserve(size + 1);
    for (let tries = TRIES_PER_CHILD * size; tries > 0 && offspring.size < size; tries--) {
      const move = choose(random);
      let rank = below(parents, random);
      const child = offspring.append(population, ranked[rank]);
      if (move >= alone.length + borrowing.length) {
        offspring.append(shelf, below(shelf.size, random));
      } else if (move >= alone.length) {
        const donor = below(Math.min(ranked.length, 2 * parents), random);
        offspring.append(population, ranked[donor]);
        rank = Math.min(rank, donor);
      }
      all[move](offspring.genes, child * genome.length, random);
      genome.repair?.(offspring.genes, child * genome.length);
      offspring.size = child;
      if (members.has(offspring, child) || children.has(offspring, child)) continue;
      children.add(offspring.add());
      moves.push(move);
      rivals.push(ranked[rank]);
    }
    return { moves, rivals };
  }

  *#restart(): Steps<Genes> {
    const { population, size, genome, random } = this.island;
    const offspring = this.#offspring;
    const shelf = this.#shelve(leaderOf(population));
    const origin = Math.floor(shelf.size * random() ** 3);
    const kicks = random() < FRESH_STARTS ? 0 : 2 + anyScale(genome.length / 2, random);
    const [kick] = this.#moves.alone;
    offspring.reserve(size);
    for (let child = 0; child < size; child++) {
      const at = offspring.append(shelf, origin) * genome.length;
      offspring.scored[child] = 0;
      if (kicks === 0) drawAt(genome, offspring.genes, at, random);
      for (let left = kicks; left > 0; left--) {
        kick(offspring.genes, at, random);
        genome.repair?.(offspring.genes, at);
      }
    }
    yield offspring;
    population.swap(offspring);
    this.island.memory = { ...this.island.memory, generations: [0, 0] };
  }

  /** The best results of earlier climbs, the best first. */
  #shelf(): Population {
    const { shelfGenes = [], shelfCosts = [], shelfViolations = [] } = this.island.memory;
    const shelf = this.island.createPopulation();
    shelfCosts.forEach((cost, member) => {
      shelf.add();
      shelf.costs[member] = cost;
      shelf.setViolation(member, shelfViolations[member] ?? 0);
    });
    shelf.genes.set(shelfGenes);
    return shelf;
  }

  #shelve(member: number): Population {
    const { island } = this;
    const [old, shelf] = [this.#shelf(), island.createPopulation()];
    if (!MemberSet.of(old).has(island.population, member)) old.append(island.population, member);
    keepBest(old, SHELVED, shelf);
    const { genes, costs, violations = [] } = shelf.snapshot();
    island.memory = {
      ...island.memory,
      shelfGenes: Array.from(genes),
      shelfCosts: Array.from(costs),
      shelfViolations: Array.from(violations),
    };
    return shelf;
  }
}

/** Makes `kept` the best `count` of `candidates`, in order. Of equals, the earlier ones stay. */
function keepBest(candidates: Population, count: number, kept: Population): void {
  kept.size = 0;
  for (const index of rankedFrom(candidates, 0, candidates.size).subarray(0, count)) {
    kept.append(candidates, index);
  }
}
