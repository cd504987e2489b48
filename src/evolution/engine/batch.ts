import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { decodeAt, type Genes, type Genome } from '../genomes/genome.js';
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

/** A population whose unscored members need a fitness, and the way that is better for them. */
export interface Waiting<G extends Genes> {
  readonly population: Population<G>;
  readonly directions: readonly Direction[];
}

/** Gathers the unscored members of several populations for one evaluator call. */
export class Batch<G extends Genes> {
  #genes: G;
  #waiting: readonly Waiting<G>[] = [];
  #count = 0;
  #copied = false;

  constructor(
    readonly genome: Genome<G>,
    readonly directions: readonly Direction[],
  ) {
    this.#genes = genome.allocate(0);
  }

  get count(): number {
    return this.#count;
  }

  /** A view that the next batch overwrites. All the populations must have this batch's genome. */
  get genes(): G {
    const { length } = this.genome;
    if (!this.#copied) this.#copy();
    return this.#genes.subarray(0, this.#count * length) as G;
  }

  /** A new copy of each individual, as its own genome decodes it. */
  individuals(): unknown[] {
    const individuals: unknown[] = [];
    for (const { population } of this.#waiting) {
      const { genome, genes, scored, size } = population;
      for (let index = 0; index < size; index++) {
        if (scored[index] === 0) individuals.push(decodeAt(genome, genes, index * genome.length));
      }
    }
    return individuals;
  }

  gather(populations: readonly Population<G>[]): void {
    this.gatherEach(populations.map((population) => ({ population, directions: this.directions })));
  }

  /** Returns how many individuals each population gave. */
  gatherEach(waiting: readonly Waiting<G>[]): number[] {
    const shares = waiting.map(({ population: { size, scored } }) => {
      let count = size;
      for (let index = 0; index < size; index++) count -= scored[index];
      return count;
    });
    this.#waiting = waiting;
    this.#count = sum(shares);
    this.#copied = false;
    return shares;
  }

  #copy(): void {
    const { length } = this.genome;
    if (this.#genes.length < this.#count * length) {
      this.#genes = this.genome.allocate(sum(this.#waiting.map((it) => it.population.size)));
    }
    let count = 0;
    for (const { population } of this.#waiting) {
      const { size, genes, scored } = population;
      // Most members are unscored, so they are copied a stretch at a time.
      for (let first = 0, end = 0; first < size; first = ++end) {
        while (end < size && scored[end] === 0) end++;
        copyGenes(genes, first * length, this.#genes, count * length, (end - first) * length);
        count += end - first;
      }
    }
    this.#copied = true;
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
    let next = 0;
    for (const { population, directions } of this.#waiting) {
      const signs = Float64Array.from(directions, (direction) => orient(1, direction));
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
