// A step is asked for at least `min` and at most `max` individuals. Within those limits it gives
// its typical count, which is two for a crossover and one for a selection. With `generateMax`,
// `choose` and `switch` ask every source for the largest typical count among them, and `unique`
// fills up to `max` and not to `min`.

import type { Genes } from '../genomes/genome.js';
import type { Island } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import type { Standing } from '../ranking/standing.js';
import type { NoSettings, Tagged } from '../support/tagged.js';

/** What a pipeline works on: it reads the island's population, and appends to `offspring`. */
export interface Nursery {
  /** The island that is breeding. */
  readonly island: Island;
  /** What has been bred so far in this generation. */
  readonly offspring: Population;
  /** How the island's members compare. */
  readonly standing: Standing;
  /** How many offspring this generation needs. */
  readonly demand: number;
  /** Sets up a source, whose hooks are then called for you. `key` names it in messages. */
  open(source?: Pipeline, key?: string): Producer;
  /** Sets up several sources, where `same` is the very producer before it. */
  openAll(sources: readonly Source[]): Producer[];
  /** While setting up: refuses this step, or its setting `key`. `reason` ends the sentence. */
  refuse(reason: string, key?: string): never;
}

/** One step of a pipeline, at work on one island. */
export interface Producer {
  /** How many individuals one call gives when it is free to choose. */
  readonly typical: number;
  /** Appends from `min` to `max` individuals to the offspring, and returns how many. */
  produce(min: number, max: number): number;
  /** Runs before each generation's breeding. Keep nothing from the generation before. */
  prepare?(): void;
  /** Runs after each generation's breeding. */
  finish?(): void;
  /** In a steady state, runs after a member has been replaced. */
  replaced?(index: number): void;
  /** Set where the population must stand still while it breeds, which rules out a steady state. */
  readonly generational?: boolean;
  /**
   * Promises that the step sets `offspring.scored[index] = 0` wherever it changes genes. That spares
   * the engine from comparing each offspring with the members, to find those that need a new fitness.
   */
  readonly marksChanges?: boolean;
}

/** The ways to pick parents, with their settings. */
export interface SelectionKinds {
  /** The best of `size` members, drawn with replacement. Default: the pressure, rounded up. */
  tournament: { size?: number };
  /** Independent draws, weighted by the ranking. */
  roulette: NoSettings;
  /** Independent draws, weighted by the fitness itself. With `distinct`, the two of each pair differ. */
  'score-roulette': { distinct?: boolean };
  /** Stochastic universal sampling: the same weights, with the least spread. */
  sus: NoSettings;
  /** Equal chances for the best 1 / pressure of the members. */
  truncation: NoSettings;
  /** Equal chances for every member. */
  random: NoSettings;
}

/** A step with one source. */
interface FromSource {
  /** Default: the island's selection. */
  source?: Pipeline;
}

/** A step that changes individuals. */
interface Varying extends FromSource {
  /** The chance that a call changes anything. Default 1. */
  likelihood?: number;
}

/** A step that crosses two parents. */
interface Pairing extends Varying {
  /** In place of `source`: one for each parent. */
  sources?: readonly Source[];
  /** Drops the second child. */
  toss?: boolean;
}

export const CROSSOVERS = [
  'one-point',
  'two-point',
  'uniform',
  'line',
  'intermediate',
  'simulated-binary',
  'order',
  'partially-mapped',
] as const;

/** How two parents are crossed. */
export interface CrossoverOptions extends Pairing {
  /** Default: the genome's own. */
  method?: (typeof CROSSOVERS)[number];
  /** `one-point`, `two-point` and `uniform`: genes that stay together. Default 1. */
  chunk?: number;
  /** `one-point` and `two-point`: never draws cuts that exchange nothing. */
  alwaysCut?: boolean;
  /** `uniform`: the chance that a chunk is exchanged. Default 0.5, which is the most. */
  rate?: number;
  /** `line` and `intermediate`: how far past a parent a child may lie. Default 0.25. */
  reach?: number;
  /** `simulated-binary`: the larger, the nearer the children are to the parents. Default 20. */
  eta?: number;
}

export const MUTATIONS = [
  'reset',
  'random-walk',
  'gaussian',
  'polynomial',
  'inversion',
  'swap',
  'insertion',
] as const;

/** How an individual is mutated. */
export interface MutationOptions extends Varying {
  /** Default: `reset` when a `rate` is given, else the genome's own. */
  method?: (typeof MUTATIONS)[number];
  /** The chance for each gene. Default: one over the number of genes. */
  rate?: number;
  /** `random-walk`: the chance of each further step. Default 0.5. */
  persistence?: number;
  /** `gaussian`: the standard deviation, as a share of the gene's range. Default 0.1. */
  deviation?: number;
  /** `polynomial`: the larger, the smaller the steps. Default 20. */
  eta?: number;
}

/** How two vectors of varying length are crossed. */
export interface SpliceOptions extends Pairing {
  /** 1 exchanges tails, and 2 middles. Default 2. */
  points?: 1 | 2;
  /** The smallest share of each parent that is exchanged. Default 0. */
  minShare?: number;
  /** The largest such share. Default 1. */
  maxShare?: number;
  /** The fewest genes that a child may have. */
  minLength?: number;
  /** Tries before the parents pass unchanged. Default 1. */
  tries?: number;
}

/** Steps that make or change individuals. */
export interface VariationKinds {
  /** Exchanges or blends the genes of two parents. */
  crossover: CrossoverOptions;
  /** Passes each gene round three or more parents, with the chance `rate` (default 0.5). */
  'multi-crossover': { sources: readonly Source[]; rate?: number; likelihood?: number };
  /** Exchanges slices of two vectors of varying length. */
  splice: SpliceOptions;
  /** Changes some genes of one individual. */
  mutate: MutationOptions;
  /** Appends a copy of a random slice of a vector of varying length. */
  'duplicate-genes': Varying;
  /** New random individuals, as many as are allowed. */
  fresh: NoSettings;
}

/** A step that picks among its sources. */
interface Branching {
  /** The pipelines to pick from. */
  sources: readonly Source[];
  /** Asks each source for the largest typical count among them. Default true. */
  generateMax?: boolean;
}

/** Steps that route individuals and change none. */
export interface FlowKinds {
  /** Picks a source for each call, by `weights` (default: equal). */
  choose: Branching & { weights?: readonly number[] };
  /** The first source before generation `at`, and the second from then on. */
  switch: Branching & { at: number };
  /** A generation's first individual from the first source, and the rest from the second. */
  'first-copy': { sources: readonly Source[] };
  /** Fetches `count` at a time, and hands them on last in, first out. */
  buffer: FromSource & { count: number };
  /** Emits `count` a call, as far as the limits allow. */
  force: FromSource & { count: number };
  /** Clones of one individual, fetched once a generation. */
  repeat: FromSource;
  /** Up to `tries` batches from the first source until `accept` passes one, else the second. */
  check: {
    sources: readonly Source[];
    /** Gets the genes of each individual, and then each as a fitness function would see it. */
    accept(this: void, genes: Genes[], individuals: unknown[]): boolean;
    tries: number;
  };
  /** Drops copies of the population's members for `retries` + 1 rounds, then takes what comes. */
  unique: FromSource & { retries?: number; generateMax?: boolean };
}

/** Steps that stand for other steps. */
interface WiringKinds {
  /** The island's selection. */
  selection: NoSettings;
  /** Hands on `source`, in which every `shared` is this one instance of `shared`. */
  share: { shared: Pipeline; source: Pipeline };
  /** The instance that the enclosing `share` names. */
  shared: NoSettings;
}

/** Every step of a pipeline, with its settings. */
export interface PipelineKinds extends SelectionKinds, VariationKinds, FlowKinds, WiringKinds {}

/** How parents are picked. */
export type Selection = Tagged<SelectionKinds>;

/** A recipe for individuals, such as `mutate(crossover(tournament(3)))`: data, or your own code. */
export type Pipeline = Tagged<PipelineKinds> | ((nursery: Nursery) => Producer);

/** In a list of sources, `same` is the one before it, state and all. */
export type Source = Pipeline | 'same';

export type Openers<Kinds> = {
  [Type in keyof Kinds]: (settings: Kinds[Type], nursery: Nursery) => Producer;
};
