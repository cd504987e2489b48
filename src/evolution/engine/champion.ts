import type { Genes, Genome } from '../genomes/genome.js';
import { Population } from './population.js';

/** The best individual seen so far, by the first objective and then the next. It is never NaN. */
export class Champion<G extends Genes> {
  /** Empty until an individual has had a fitness. */
  readonly held: Population<G>;

  constructor(genome: Genome<G>, objectives: number) {
    this.held = new Population(genome, objectives);
  }

  get cost(): number {
    return this.held.size === 0 ? Infinity : this.held.costs[0];
  }

  consider(population: Population<G>): void {
    const { size, costs, objectives } = population;
    let bar = this.cost;
    for (let index = 0; index < size; index++) {
      const cost = costs[index * objectives];
      if (cost > bar || cost === Infinity) continue;
      if (cost === bar && !this.#losesTieTo(costs, index * objectives)) continue;
      this.held.size = 0;
      this.held.append(population, index);
      bar = cost;
    }
  }

  #losesTieTo(costs: Float64Array, at: number): boolean {
    for (let objective = 1; objective < this.held.objectives; objective++) {
      const difference = costs[at + objective] - this.held.costs[objective];
      if (difference !== 0) return difference < 0;
    }
    return false;
  }
}
