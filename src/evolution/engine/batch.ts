import { InputError } from '../../support/errors.js';
import type { Genes, Genome } from '../genomes/genome.js';
import { copyGenes, type Population } from './population.js';

/** Whether an objective's lower or higher values are better. */
export type Direction = 'minimise' | 'maximise';

/** Turns fitness into cost, and cost back into fitness. */
export function orient(value: number, direction: Direction): number {
  return direction === 'maximise' ? -value : value;
}

/** A cost in its objective's own units. The worst cost of all stands for NaN. */
export function fitnessOf(cost: number, direction: Direction): number {
  return cost === Infinity ? NaN : orient(cost, direction);
}

/** Gathers the unscored members of several populations for one evaluator call. */
export class Batch<G extends Genes> {
  #genes: G;
  #populations: readonly Population<G>[] = [];
  #count = 0;

  constructor(
    readonly genome: Genome<G>,
    readonly directions: readonly Direction[],
  ) {
    this.#genes = genome.allocate(0);
  }

  get count(): number {
    return this.#count;
  }

  /** A view that the next `gather` overwrites. */
  get genes(): G {
    return this.#genes.subarray(0, this.#count * this.genome.length) as G;
  }

  /** Returns how many individuals each population gave. */
  gather(populations: readonly Population<G>[]): number[] {
    const { length } = this.genome;
    const most = populations.reduce((total, { size }) => total + size, 0);
    if (this.#genes.length < most * length) this.#genes = this.genome.allocate(most);
    const batch = this.#genes;
    let count = 0;
    const shares = populations.map(({ size, genes, scored }) => {
      const before = count;
      for (let index = 0; index < size; index++) {
        if (scored[index] === 0) copyGenes(genes, index * length, batch, count++ * length, length);
      }
      return count - before;
    });
    this.#populations = populations;
    this.#count = count;
    return shares;
  }

  /** Hands out the fitness of what was gathered: every objective of one individual, then the next. */
  scatter(fitness: ArrayLike<number>): void {
    const objectives = this.directions.length;
    if (fitness.length !== this.#count * objectives) {
      throw new InputError(
        `${this.#count} individuals need ${this.#count * objectives} fitness values, ` +
          `but ${fitness.length} were given.`,
      );
    }
    const signs = Float64Array.from(this.directions, (direction) => orient(1, direction));
    let next = 0;
    for (const { size, costs, scored } of this.#populations) {
      for (let index = 0; index < size; index++) {
        if (scored[index] === 1) continue;
        const at = index * objectives;
        let failed = false;
        for (let objective = 0; objective < objectives; objective++) {
          costs[at + objective] = signs[objective] * fitness[next++];
          failed ||= Number.isNaN(costs[at + objective]);
        }
        // NaN in any objective ranks worst, whatever the others say.
        if (failed) costs.fill(Infinity, at, at + objectives);
        scored[index] = 1;
      }
    }
  }
}
