import * as v from 'valibot';
import { indices } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { randomStream, type Seed } from '../support/random.js';
import {
  callback,
  check,
  oneOf,
  satisfying,
  seedSchema,
  signalSchema,
  wholeNumber,
} from '../support/schema.js';
import { type Direction, fitnessOf } from './engine/batch.js';
import { crossover, mutate, tournament } from './breeding/notation.js';
import { adoptPopulation, encodeAll } from './config/from.js';
import { type IslandOptions, searchEntries, type SearchOptions } from './config/options.js';
import { type Goal, planSearch, type SearchDefaults, type SearchProblem } from './config/plan.js';
import { Evolution, type EvolutionState } from './engine/engine.js';
import {
  type Directions,
  type Fitness,
  type FitnessList,
  flatten,
  type Scoring,
  scoringEntries,
  scorerOf,
} from './fitness.js';
import type { Genes, Genome } from './genomes/genome.js';
import { readNumbers } from './genomes/vector.js';
import { copyGenes, Population } from './engine/population.js';
import { sortedBy } from './ranking/sort.js';
import { refusal } from './support/refusal.js';
import { type Evaluate, type Progress, run, type StopReason } from './engine/run.js';
import { isSavedPopulation, type SavedPopulation, savePopulation } from './files/saved.js';
import { lowest } from './selection/best.js';

/** What is searched for, and how. */
export interface ProblemOptions<G extends Genes, Value, D extends Directions>
  extends SearchOptions, Scoring<G, Value, D> {
  /** The shape of an individual, such as `bitGenome(10)`. */
  genome: Genome<G, Value>;
  /** Default `maximise`. A list gives one for each of several objectives. */
  direction?: D;
  /** With several objectives: for each, a value that is good enough, null for none, or `ignore`. */
  goals?: readonly Goal[];
  /** A saved population, or individuals as a fitness function sees them, to start from. */
  from?: SavedPopulation | readonly NoInfer<Value>[];
  /** The same seed gives the same run. Default: a fresh one. */
  seed?: Seed;
}

/** When a run ends, and who hears of its progress. */
export interface RunOptions<G extends Genes, Value, D extends Directions> {
  /** The most generations to run in this call. Default 100. The starting population is one. */
  generations?: number;
  /** Generations without a gain before the run stops. Default 0, which never does. */
  patience?: number;
  /** Asked after each generation. True ends the run. */
  terminate?: (search: Search<G, Value, D>) => boolean | Promise<boolean>;
  /** Called after each generation. The run waits for a promise that it returns. */
  onGeneration?: (progress: Progress, search: Search<G, Value, D>) => unknown;
  /** Ends the run after the generation under way. */
  signal?: AbortSignal;
}

/** One individual, as a fitness function sees it, and what that function said. */
export interface Individual<Value, D extends Directions = Direction> {
  /** As the genome decodes them. */
  genes: Value;
  /** A number, or one for each objective. */
  fitness: Fitness<D>;
}

/** A plain genetic algorithm on the genome's own operators. */
const DEFAULTS: SearchDefaults = {
  population: 100,
  strategy: 'generational',
  selection: tournament(3),
  pipeline: mutate(crossover('selection', { likelihood: 0.9 })),
  start: 'random',
};

const direction = oneOf(['maximise', 'minimise']);
const isGenome = (value: unknown): boolean =>
  Object(value).length >= 1 &&
  ['allocate', 'randomize', 'cross', 'mutate'].every(
    (key) => typeof Object(value)[key] === 'function',
  );

const problemSchema = v.strictObject({
  ...searchEntries,
  ...scoringEntries,
  genome: satisfying('a genome, such as bitGenome(10)', isGenome),
  direction: v.optional(
    v.lazy((input) =>
      Array.isArray(input) ? v.pipe(v.array(direction), v.nonEmpty('is empty')) : direction,
    ),
  ),
  goals: v.optional(
    v.array(
      satisfying(
        'a number, null or "ignore"',
        (goal) => typeof goal === 'number' || goal === null || goal === 'ignore',
      ),
    ),
  ),
  from: v.optional(
    satisfying(
      'a saved population, or a list of one or more individuals',
      (value) => isSavedPopulation(value) || (Array.isArray(value) && value.length > 0),
    ),
  ),
  seed: seedSchema,
});

const runSchema = v.strictObject({
  generations: v.optional(wholeNumber(1), 100),
  patience: v.optional(wholeNumber(0), 0),
  terminate: v.optional(callback()),
  onGeneration: v.optional(callback()),
  signal: signalSchema,
});

/** A search that you drive: by `ask` and `tell`, or by `run` when it has a fitness function. */
export class Search<G extends Genes = Genes, Value = number[], D extends Directions = Direction> {
  /** The seed that was given, or the one that was drawn. */
  readonly seed: Seed;
  readonly #options: SearchOptions;
  readonly #problem: Omit<SearchProblem<G>, 'genome'> & { genome: Genome<G, Value> };
  readonly #score: Evaluate<G> | undefined;
  #evolution: Evolution<G>;

  constructor(given: ProblemOptions<G, Value, D>) {
    const options = check(problemSchema, given) as ProblemOptions<G, Value, D> & { seed: Seed };
    this.seed = options.seed;
    const { genome, goals, from } = options;
    const asked: Directions = options.direction ?? 'maximise';
    const directions = [asked].flat();
    this.#options = { ...options };
    this.#problem = {
      genome,
      directions,
      goals,
      seed: this.seed,
      defaults: DEFAULTS,
      from:
        from &&
        (isSavedPopulation(from)
          ? adoptPopulation(from, genome)
          : [encodeAll(from, genome, 'from')]),
    };
    this.#score = scorerOf(options, directions.length, (genes) => this.#decodeAll(genes));
    this.#evolution = new Evolution(planSearch(options, this.#problem));
  }

  /** Generations completed. The starting population is the first. */
  get generation(): number {
    return this.#evolution.generation;
  }

  /** Individuals scored so far. */
  get evaluations(): number {
    return this.#evolution.evaluations;
  }

  /** The best so far, by the first objective. There is none until a fitness has been a number. */
  get best(): Individual<Value, D> | undefined {
    return this.#list(this.#evolution.champion.held)[0];
  }

  /** Up to 256 of the individuals so far that no other is preferred to, by the first objective. */
  get front(): Individual<Value, D>[] {
    const { front, plan } = this.#evolution;
    if (front.objectives === 1) return this.#list(front);
    const rivals = plan.order(front);
    return this.#list(
      front,
      sortedBy(front, [0]).filter((index) => rivals[index] === 0),
    );
  }

  /** The best `count` of the scored members of all islands, best first. */
  fittest(count = 1): Individual<Value, D>[] {
    check(v.object({ count: wholeNumber(0) }), { count }, 'argument');
    const { islands, plan } = this.#evolution;
    const all = new Population(plan.genome, plan.directions.length);
    for (const { population } of islands) {
      for (let index = 0; index < population.size; index++) {
        if (population.scored[index] === 1) all.append(population, index);
      }
    }
    const keys = plan.order(all);
    const chosen = Array.from(lowest(keys, all.size, Math.min(count, all.size)));
    return this.#list(
      all,
      chosen.sort((a, b) => keys[a] - keys[b] || a - b),
    );
  }

  /** The individuals that need a fitness, which may be none. */
  ask(): Value[] {
    return this.#decodeAll(this.#evolution.ask());
  }

  /** The same as their genes, one individual after another. The view holds until the next `tell`. */
  askGenes(): G {
    return this.#evolution.ask();
  }

  /** Takes the fitness of what was asked, and returns whether that completed a generation. */
  tell(fitness: FitnessList<D>): boolean {
    return this.#evolution.tell(flatten(fitness, this.#problem.directions.length));
  }

  /** Runs more generations with the fitness function, and says why it stopped. */
  async run(options: RunOptions<G, Value, D> = {}): Promise<StopReason | 'terminated'> {
    const { generations, patience, signal } = check(runSchema, options);
    if (!this.#score)
      throw refusal('fitness', 'is missing, so only ask() and tell() can run this search');
    let terminated = false;
    const stopped = await run(this.#evolution, this.#score, {
      generations: this.generation + generations,
      patience,
      tolerance: 0,
      signal: {
        get aborted() {
          return terminated || signal?.aborted === true;
        },
      },
      onGeneration: async (progress) => {
        await options.onGeneration?.(progress, this);
        terminated = Boolean(await options.terminate?.(this));
      },
    });
    return terminated ? 'terminated' : stopped;
  }

  /**
   * Adds `count` members, dealt over the islands: `individuals` first, then random ones. With a
   * fitness function they are scored at once, and otherwise they come with the next `ask`.
   */
  async inject(count: number, ...individuals: Value[]): Promise<void> {
    check(v.object({ count: wholeNumber(0, LIMITS.population) }), { count }, 'argument');
    const evolution = this.#evolution;
    if (this.generation === 0)
      throw new InputError(
        'inject() needs the first generation. To start from individuals, use "from".',
      );
    evolution.checkAtRest('inject()');
    const { genome } = this.#problem;
    const given = encodeAll(individuals.slice(0, count), genome, 'individuals');
    const { islands } = evolution;
    const random = randomStream(this.seed, 'inject', this.generation, islands[0].population.size);
    for (let added = 0; added < count; added++) {
      const { population } = islands[added % islands.length];
      const at = population.add() * genome.length;
      if (added >= individuals.length) genome.randomize(population.genes, at, random);
      else copyGenes(given, added * genome.length, population.genes, at, genome.length);
    }
    if (count > 0 && this.#score) evolution.tell(await this.#score(evolution.ask()));
  }

  /** Changes the strategy from the next generation on, on each island that has none of its own. */
  use(strategy: NonNullable<IslandOptions['strategy']>): void {
    const checked = check(v.object({ strategy: searchEntries.strategy }), { strategy });
    this.#evolution.checkAtRest('use()');
    const { generation, islands } = this.snapshot();
    const evolution = new Evolution(planSearch({ ...this.#options, ...checked }, this.#problem));
    evolution.restore({
      generation,
      islands: islands.map((island) => ({ ...island, memory: {} })),
    });
    this.#evolution = evolution;
  }

  /** The current members, to write to a file or to start another search `from`. */
  population(): SavedPopulation {
    return savePopulation(this.#evolution);
  }

  /** The whole state between two generations, as plain data. */
  snapshot(): EvolutionState<G> {
    return this.#evolution.snapshot();
  }

  /** Goes on from a snapshot of a search with the same options and seed, exactly as that one would. */
  restore(snapshot: EvolutionState<G>): void {
    this.#evolution.restore(snapshot);
  }

  #decode(genes: G, at: number): Value {
    const { genome } = this.#problem;
    return genome.decode
      ? genome.decode(genes, at)
      : (readNumbers(genes, at, genome.length) as Value);
  }

  #decodeAll(genes: G): Value[] {
    const { length } = this.#problem.genome;
    return Array.from({ length: genes.length / length }, (_, index) =>
      this.#decode(genes, index * length),
    );
  }

  #list(
    { genes, costs, genome, size }: Population<G>,
    chosen: ArrayLike<number> = indices(size),
  ): Individual<Value, D>[] {
    const { directions } = this.#problem;
    return Array.from(chosen, (index) => {
      const values = directions.map((way, objective) =>
        fitnessOf(costs[index * directions.length + objective], way),
      );
      const fitness = (values.length === 1 ? values[0] : values) as Fitness<D>;
      return { genes: this.#decode(genes, index * genome.length), fitness };
    });
  }
}
