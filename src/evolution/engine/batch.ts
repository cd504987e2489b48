import { InputError } from '../../support/errors.js';
import type { Genes, Genome } from '../genomes/genome.js';
import { PENALTY } from '../ranking/sort.js';
import { copyGenes, type Population } from './population.js';

/** Whether an objective's lower or higher values are better. */
export type Direction = 'minimise' | 'maximise';

/** Turns fitness into cost, and cost back into fitness. */
export function orient(value: number, direction: Direction): number {
  return direction === 'maximise' ? -value : value;
}

/** The largest finite number makes way for {@link PENALTY}, and takes the one below it. */
const LARGEST_COST = PENALTY - 2 ** 971;

/** A cost in its objective's own units. The worst cost of all stands for NaN. */
export function fitnessOf(cost: number, direction: Direction): number {
  if (cost < LARGEST_COST) return orient(cost, direction);
  if (cost === Infinity) return NaN;
  return orient(cost === PENALTY ? Infinity : Number.MAX_VALUE, direction);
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
      // Most members are unscored, so they are copied a stretch at a time.
      for (let first = 0, end = 0; first < size; first = ++end) {
        while (end < size && scored[end] === 0) end++;
        copyGenes(genes, first * length, batch, count * length, (end - first) * length);
        count += end - first;
      }
      return count - before;
    });
    this.#populations = populations;
    this.#count = count;
    return shares;
  }

  /**
   * Hands out the fitness of what was gathered: every objective of one individual, then the next.
   * Without `violations`, all are feasible.
   */
  scatter(fitness: ArrayLike<number>, violations?: ArrayLike<number>): void {
    const objectives = this.directions.length;
    if (fitness.length !== this.#count * objectives) {
      throw new InputError(
        `${this.#count} individuals need ${this.#count * objectives} fitness values, ` +
          `but ${fitness.length} were given.`,
      );
    }
    if (violations && violations.length !== this.#count) {
      throw new InputError(
        `${this.#count} individuals need their constraints, but those of ${violations.length} were given.`,
      );
    }
    const signs = Float64Array.from(this.directions, (direction) => orient(1, direction));
    let next = 0;
    for (const population of this.#populations) {
      const { size, costs, scored } = population;
      const constrained = violations !== undefined || population.violations !== undefined;
      for (let index = 0; index < size; index++) {
        if (scored[index] === 1) continue;
        const at = index * objectives;
        let failed = false;
        for (let objective = 0; objective < objectives; objective++) {
          const cost = signs[objective] * fitness[next * objectives + objective];
          if (cost < PENALTY) costs[at + objective] = cost;
          else if (Number.isNaN(cost)) failed = true;
          else costs[at + objective] = cost === Infinity ? PENALTY : LARGEST_COST;
        }
        // NaN in any objective ranks worst, whatever the others say.
        if (failed) costs.fill(Infinity, at, at + objectives);
        if (constrained) population.setViolation(index, violations?.[next] ?? 0);
        scored[index] = 1;
        next++;
      }
    }
  }
}
