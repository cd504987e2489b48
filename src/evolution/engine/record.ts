import { Champion } from './champion.js';
import { extendFront } from './front.js';
import type { Genes } from '../genomes/genome.js';
import type { Island, IslandPlan, Outlook } from './island.js';
import { type Moments, momentsOf } from './moments.js';
import type { Population, PopulationState } from './population.js';

/** All there is to an island between two generations, as plain data. */
export interface IslandState<G extends Genes = Genes> {
  readonly population: PopulationState<G>;
  readonly memory: Record<string, number[]>;
  readonly champion: PopulationState<G>;
  readonly front: PopulationState<G>;
  /** Only in coevolution. */
  readonly partners?: PopulationState<G>;
  /** Only in coevolution: its member of the best team. */
  readonly teammate?: PopulationState<G>;
  readonly evaluations: number;
}

/** What progress and the stopping rule need to know of an island that runs elsewhere. */
export interface IslandReport<G extends Genes = Genes> {
  readonly champion: PopulationState<G>;
  readonly frontCosts: Float64Array;
  readonly moments: Moments;
  readonly outlook: Outlook;
  readonly evaluations: number;
}

/** What one island has achieved. Its breeding never reads this. */
export class IslandRecord<G extends Genes> {
  readonly champion: Champion<G>;
  /** With several objectives, the individuals so far that nothing has dominated. */
  readonly front: Population<G>;
  /** In coevolution, the members that every fitness is now measured with. */
  readonly partners: Population<G>;
  /** In coevolution, its member of the best team so far, with the costs of that team. */
  readonly teammate: Champion<G>;
  evaluations = 0;
  readonly #outlook: IslandPlan<G>['outlook'];
  /** Set while the members themselves are elsewhere. */
  #reported: IslandReport<G> | undefined;

  constructor(
    readonly island: Island<G>,
    { outlook }: IslandPlan<G>,
    readonly goals?: readonly number[],
  ) {
    this.#outlook = outlook;
    this.teammate = new Champion(island.genome, island.objectives, goals);
    this.champion = new Champion(island.genome, island.objectives, goals);
    this.front = island.createPopulation();
    this.partners = island.createPopulation();
  }

  get moments(): Moments {
    return this.#reported?.moments ?? momentsOf(this.island.population);
  }

  get outlook(): Outlook {
    const { island } = this;
    return (
      this.#reported?.outlook ?? {
        demand: island.size,
        settledAt: Infinity,
        ...this.#outlook?.(island),
      }
    );
  }

  /** Drops every fitness, when what it was measured with has changed. */
  forget(): void {
    this.island.population.scored.fill(0);
    this.champion.held.size = this.front.size = 0;
  }

  note(scored: Population<G>, evaluations: number): void {
    this.evaluations += evaluations;
    this.champion.consider(scored);
    if (scored.objectives > 1) extendFront(this.front, scored, this.goals);
  }

  report(): IslandReport<G> {
    const { front, champion, moments, outlook, evaluations } = this;
    const frontCosts = front.costs.slice(0, front.size * front.objectives);
    return { champion: champion.held.snapshot(), frontCosts, moments, outlook, evaluations };
  }

  /** The front has no genes from here until the next `restore`. */
  adopt(report: IslandReport<G>): void {
    const { champion, frontCosts: costs, evaluations } = report;
    const size = costs.length / this.front.objectives;
    const genes = this.front.genome.allocate(size);
    this.front.restore({ genes, costs, scored: new Uint8Array(size).fill(1) });
    this.champion.held.restore(champion);
    this.#reported = report;
    this.evaluations = evaluations;
  }

  snapshot(): IslandState<G> {
    return {
      population: this.island.population.snapshot(),
      memory: structuredClone(this.island.memory),
      champion: this.champion.held.snapshot(),
      front: this.front.snapshot(),
      ...(this.partners.size > 0 && { partners: this.partners.snapshot() }),
      ...(this.teammate.held.size > 0 && { teammate: this.teammate.held.snapshot() }),
      evaluations: this.evaluations,
    };
  }

  restore(state: IslandState<G>): void {
    this.island.population.restore(state.population);
    this.island.memory = structuredClone(state.memory);
    this.champion.held.restore(state.champion);
    this.front.restore(state.front);
    this.partners.size = this.teammate.held.size = 0;
    if (state.partners) this.partners.restore(state.partners);
    if (state.teammate) this.teammate.held.restore(state.teammate);
    this.#reported = undefined;
    this.evaluations = state.evaluations;
  }
}
