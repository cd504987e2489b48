import { InputError } from '../../support/errors.js';
import type { Genes, Genome } from '../genomes/genome.js';

/** A copy of a population as plain data. */
export interface PopulationState<G extends Genes = Genes> {
  readonly genes: G;
  readonly costs: Float64Array;
  readonly scored: Uint8Array;
  /** Left out where every individual is feasible. */
  readonly violations?: Float64Array;
}

/**
 * Individuals in flat arrays, which only grow, so that a run stops allocating after its first
 * generations. Growing replaces the arrays: read `genes` again after adding an individual.
 */
export class Population<G extends Genes = Genes> {
  /** How many individuals it holds. The arrays may be longer. */
  size = 0;
  /** `genome.length` genes an individual, one individual after another. */
  genes: G;
  /** `objectives` values an individual. Lower is better: maximised fitness is negated, NaN is ∞. */
  costs: Float64Array;
  /** 1 where `costs` belongs to the genes as they are now. */
  scored: Uint8Array;
  /** How far each is from meeting the constraints. There is none until an individual misses one. */
  violations: Float64Array | undefined = undefined;

  /** @internal */
  constructor(
    /** The shape of its individuals. */
    readonly genome: Genome<G>,
    /** Fitness values an individual. */
    readonly objectives = 1,
  ) {
    this.genes = genome.allocate(0);
    this.costs = new Float64Array(0);
    this.scored = new Uint8Array(0);
  }

  /** @internal */
  reserve(capacity: number): void {
    if (capacity <= this.scored.length) return;
    const { genes, costs, scored, violations } = this;
    this.genes = this.genome.allocate(capacity);
    this.costs = new Float64Array(capacity * this.objectives);
    this.scored = new Uint8Array(capacity);
    this.genes.set(genes);
    this.costs.set(costs);
    this.scored.set(scored);
    if (violations) (this.violations = new Float64Array(capacity)).set(violations);
  }

  /** @internal */
  setViolation(index: number, violation: number): void {
    if (violation > 0) this.violations ??= new Float64Array(this.scored.length);
    if (this.violations) this.violations[index] = violation;
  }

  /** Adds an unscored individual whose genes the caller then writes, and returns its index. */
  add(): number {
    if (this.size === this.scored.length) this.reserve(Math.ceil(this.size * 1.25) + 4);
    this.scored[this.size] = 0;
    return this.size++;
  }

  /** Adds a clone of `source`'s individual `index`, with its costs, and returns its index. */
  append(source: Population<G>, index: number): number {
    const added = this.add();
    this.overwrite(added, source, index);
    return added;
  }

  /** Adds clones of all of `source`'s individuals. */
  appendAll(source: Population<G>): void {
    const { size, objectives, genome } = this;
    this.reserve(size + source.size);
    this.genes.set(source.genes.subarray(0, source.size * genome.length), size * genome.length);
    this.costs.set(source.costs.subarray(0, source.size * objectives), size * objectives);
    this.scored.set(source.scored.subarray(0, source.size), size);
    this.#setViolations(size, source.size, source.violations);
    this.size += source.size;
  }

  /** Makes individual `target` a clone of `source`'s individual `index`, with its costs. */
  overwrite(target: number, source: Population<G>, index: number): void {
    const { objectives } = this;
    const { length } = this.genome;
    copyGenes(source.genes, index * length, this.genes, target * length, length);
    this.costs[target * objectives] = source.costs[index * objectives];
    for (let objective = 1; objective < objectives; objective++) {
      this.costs[target * objectives + objective] = source.costs[index * objectives + objective];
    }
    this.scored[target] = source.scored[index];
    if (this.violations || source.violations) {
      this.setViolation(target, source.violations?.[index] ?? 0);
    }
  }

  /** A view of one individual's genes. */
  genesOf(index: number): G {
    const { length } = this.genome;
    return this.genes.subarray(index * length, (index + 1) * length) as G;
  }

  /** @internal */
  get hasUnscored(): boolean {
    return this.scored.subarray(0, this.size).includes(0);
  }

  /** @internal */
  snapshot(): PopulationState<G> {
    const violations = this.violations?.slice(0, this.size);
    return {
      genes: this.genes.slice(0, this.size * this.genome.length) as G,
      costs: this.costs.slice(0, this.size * this.objectives),
      scored: this.scored.slice(0, this.size),
      ...(violations?.some(Boolean) && { violations }),
    };
  }

  /** @internal */
  restore({ genes, costs, scored, violations }: PopulationState<G>): void {
    const size = scored.length;
    if (genes.length !== size * this.genome.length || costs.length !== size * this.objectives) {
      throw new InputError('The snapshot is of another genome, or of other objectives.');
    }
    this.reserve(size);
    this.genes.set(genes);
    this.costs.set(costs);
    this.scored.set(scored);
    this.#setViolations(0, size, violations);
    this.size = size;
  }

  /** Trades contents with `other`, without copying. */
  swap(other: Population<G>): void {
    [this.size, other.size] = [other.size, this.size];
    [this.genes, other.genes] = [other.genes, this.genes];
    [this.costs, other.costs] = [other.costs, this.costs];
    [this.scored, other.scored] = [other.scored, this.scored];
    [this.violations, other.violations] = [other.violations, this.violations];
  }

  #setViolations(first: number, count: number, violations: Float64Array | undefined): void {
    if (!this.violations && !violations) return;
    for (let index = 0; index < count; index++) {
      this.setViolation(first + index, violations?.[index] ?? 0);
    }
  }
}

/** For fewer genes than this, a loop costs less than the view that `set` needs. */
const LONG_COPY = 40;

export function copyGenes(from: Genes, at: number, to: Genes, start: number, count: number): void {
  if (count >= LONG_COPY) {
    if (from === to) to.copyWithin(start, at, at + count);
    else to.set(from.subarray(at, at + count), start);
    return;
  }
  let gene = count & 1;
  if (gene === 1) to[start] = from[at];
  for (; gene < count; gene += 2) {
    to[start + gene] = from[at + gene];
    to[start + gene + 1] = from[at + gene + 1];
  }
}

export function sameGenes(a: Genes, aAt: number, b: Genes, bAt: number, count: number): boolean {
  for (let gene = 0; gene < count; gene++) if (a[aAt + gene] !== b[bAt + gene]) return false;
  return true;
}
