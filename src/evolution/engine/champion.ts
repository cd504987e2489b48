import type { Genes, Genome } from '../genomes/genome.js';
import { violationOf } from '../ranking/feasibility.js';
import { Population } from './population.js';

/**
 * The best individual seen so far: by its violation, then by how far it misses each goal, and then
 * by the first objective and the next. A feasible one is never NaN.
 */
export class Champion<G extends Genes> {
  /** Empty until an individual has had a fitness. */
  readonly held: Population<G>;
  readonly #goals: readonly number[] | undefined;

  /** `goals` are costs: ∞ is always met, and NaN leaves its objective to break ties. */
  constructor(genome: Genome<G>, objectives: number, goals?: readonly number[]) {
    this.held = new Population(genome, objectives);
    this.#goals = goals;
  }

  get cost(): number {
    return this.held.size === 0 ? Infinity : this.held.costs[0];
  }

  consider(population: Population<G>): void {
    const { held } = this;
    const { size, costs, objectives } = population;
    const firstDecides = !this.#goals && !population.violations && !held.violations?.[0];
    let bar = this.cost;
    for (let index = 0; index < size; index++) {
      const cost = costs[index * objectives];
      if (firstDecides && cost > bar) continue;
      if (cost === Infinity && violationOf(population, index) === Infinity) continue;
      if (held.size > 0 && !this.losesTo(population, index)) continue;
      held.size = 0;
      held.append(population, index);
      bar = cost;
    }
  }

  losesTo(rivals: Population<G>, index: number): boolean {
    const { held } = this;
    const { objectives } = held;
    const [own, other] = [violationOf(held, 0), violationOf(rivals, index)];
    if (own !== other) return other < own;
    const goals = this.#goals ?? [];
    const at = index * objectives;
    for (let objective = 0; objective < goals.length; objective++) {
      const [ours, theirs] = [held.costs[objective], rivals.costs[at + objective]];
      if (ours !== theirs && Math.max(ours, theirs) > goals[objective]) return theirs < ours;
    }
    let winsWhereIgnored: boolean | undefined;
    for (let objective = 0; objective < objectives; objective++) {
      const [ours, theirs] = [held.costs[objective], rivals.costs[at + objective]];
      if (ours === theirs) continue;
      if (!Number.isNaN(goals[objective])) return theirs < ours;
      winsWhereIgnored ??= theirs < ours;
    }
    return winsWhereIgnored ?? false;
  }
}
