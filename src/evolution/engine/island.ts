import { type Random, randomStream, type Seed } from '../../support/random.js';
import type { Genes, Genome } from '../genomes/genome.js';
import type { Direction } from './batch.js';
import { Population } from './population.js';

/**
 * Work that needs fitness. It yields a population, and goes on once the unscored members have been
 * scored. The engine joins what all islands yield into one evaluator call.
 */
export type Steps<G extends Genes> = Generator<Population<G>, void, void>;

/** How an island lives. It is set up once, and the function that it returns runs each generation. */
export type Strategy<G extends Genes = Genes> = (island: Island<G>) => () => Steps<G>;

/** Fills an island's empty population. */
export type Start<G extends Genes = Genes> = (island: Island<G>) => void;

/** What the rules for stopping need to know of a strategy, between two generations. */
export interface Outlook {
  /** The most individuals that its next generation scores. */
  readonly demand: number;
  /** The generation in which it last ended a run that has to go to its end, or ∞ if it has no such runs. */
  readonly settledAt: number;
}

export interface IslandPlan<G extends Genes = Genes> {
  readonly genome: Genome<G>;
  readonly directions: readonly Direction[];
  readonly size: number;
  readonly strategy: Strategy<G>;
  readonly start: Start<G>;
  readonly outlook?: (island: Island<G>) => Partial<Outlook>;
}

/** One subpopulation. Between generations, all that decides its future is `population` and `memory`. */
export class Island<G extends Genes = Genes> {
  /** The shape of its individuals. */
  readonly genome: Genome<G>;
  /** Fitness values an individual. */
  readonly objectives: number;
  /** @internal */
  readonly directions: readonly Direction[];
  /** How many members it is meant to have. */
  readonly size: number;
  /** Its members. */
  readonly population: Population<G>;
  /** What a strategy carries from one generation to the next. It is saved with the population. */
  memory: Record<string, number[]> = {};
  /** The generation under way. The starting population is generation 1. */
  generation = 0;
  /** This generation's stream. It is replaced every generation, so do not keep it. */
  random: Random;
  readonly #seed: Seed;
  readonly #start: () => void;
  readonly #breed: () => Steps<G>;

  /** @internal */
  constructor(
    /** Its place among the islands, from 0. */
    readonly index: number,
    seed: Seed,
    plan: IslandPlan<G>,
  ) {
    this.genome = plan.genome;
    this.directions = plan.directions;
    this.objectives = plan.directions.length;
    this.size = plan.size;
    this.population = this.createPopulation();
    this.random = randomStream(seed, 'island', index, 0);
    this.#seed = seed;
    this.#start = () => plan.start(this);
    this.#breed = plan.strategy(this);
  }

  /** An empty population of the same genome, such as for offspring. */
  createPopulation(): Population<G> {
    return new Population(this.genome, this.objectives);
  }

  /** @internal */
  *live(generation: number): Steps<G> {
    this.generation = generation;
    this.random = randomStream(this.#seed, 'island', this.index, generation);
    if (generation > 1) return yield* this.#breed();
    this.population.reserve(this.size);
    this.#start();
    yield this.population;
  }
}
