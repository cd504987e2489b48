import { Champion } from './champion.js';
import { extendFront } from './front.js';
import type { Genes } from '../genomes/genome.js';
import type { Island } from './island.js';
import type { Population, PopulationState } from './population.js';

/** All there is to an island between two generations, as plain data. */
export interface IslandState<G extends Genes = Genes> {
  readonly population: PopulationState<G>;
  readonly memory: Record<string, number[]>;
  readonly champion: PopulationState<G>;
  readonly front: PopulationState<G>;
  readonly evaluations: number;
}

/** What progress and the stopping rule need to know of an island that runs elsewhere. */
export interface IslandReport<G extends Genes = Genes> {
  readonly champion: PopulationState<G>;
  readonly frontCosts: Float64Array;
  readonly evaluations: number;
}

/** What one island has achieved. Its breeding never reads this. */
export class IslandRecord<G extends Genes> {
  readonly champion: Champion<G>;
  /** With several objectives, the individuals so far that nothing has dominated. */
  readonly front: Population<G>;
  evaluations = 0;

  constructor(readonly island: Island<G>) {
    this.champion = new Champion(island.genome, island.objectives);
    this.front = island.createPopulation();
  }

  note(scored: Population<G>, evaluations: number): void {
    this.evaluations += evaluations;
    this.champion.consider(scored);
    if (scored.objectives > 1) extendFront(this.front, scored);
  }

  report(): IslandReport<G> {
    const { front, champion, evaluations } = this;
    const frontCosts = front.costs.slice(0, front.size * front.objectives);
    return { champion: champion.held.snapshot(), frontCosts, evaluations };
  }

  /** The front has no genes from here until the next `restore`. */
  adopt({ champion, frontCosts: costs, evaluations }: IslandReport<G>): void {
    const size = costs.length / this.front.objectives;
    const genes = this.front.genome.allocate(size);
    this.front.restore({ genes, costs, scored: new Uint8Array(size).fill(1) });
    this.champion.held.restore(champion);
    this.evaluations = evaluations;
  }

  snapshot(): IslandState<G> {
    return {
      population: this.island.population.snapshot(),
      memory: structuredClone(this.island.memory),
      champion: this.champion.held.snapshot(),
      front: this.front.snapshot(),
      evaluations: this.evaluations,
    };
  }

  restore(state: IslandState<G>): void {
    this.island.population.restore(state.population);
    this.island.memory = structuredClone(state.memory);
    this.champion.held.restore(state.champion);
    this.front.restore(state.front);
    this.evaluations = state.evaluations;
  }
}
