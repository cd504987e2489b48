import * as v from 'valibot';
import { indices, sum } from '../support/arrays.js';
import { InputError, refusal } from '../support/errors.js';
import { yieldNowAndThen } from '../support/event-loop.js';
import { LIMITS } from '../support/limits.js';
import { randomStream, type Seed } from '../support/random.js';
import { callback, check, signalSchema, wholeNumber } from '../support/schema.js';
import { encodeAll } from './config/from.js';
import { type IslandOptions, searchEntries } from './config/options.js';
import { planSearch } from './config/plan.js';
import { shareDirections, shareGenome } from './config/species.js';
import { type Direction, fitnessOf } from './engine/batch.js';
import { Evolution, type EvolutionState } from './engine/engine.js';
import { copyGenes, type Population } from './engine/population.js';
import { limitEntries, type Limits, searchShare, withLimits } from './engine/limits.js';
import {
  type Milestone,
  milestoneOf,
  type GenerationProgress,
  runBy,
  type StopReason,
} from './engine/run.js';
import { type SavedPopulation, savePopulation } from './files/saved.js';
import { fromPlain, toPlain } from './files/snapshot.js';
import {
  allViolations,
  callEach,
  companiesOf,
  type Coevolution,
  type Company,
  type Constraints,
  type Directions,
  type Fitness,
  type FitnessList,
  flatten,
  type Request,
  score,
} from './fitness.js';
import { decodeAt, drawAt, type Genes } from './genomes/genome.js';
import { beginPolish, checkPolish } from './polish/in-search.js';
import { checkProblem, type Problem, problemOf, type ProblemOptions } from './problem.js';
import { costsOf, sortedBy } from './ranking/sort.js';
import { lowest } from './selection/best.js';
import { type NamedOptions, ratesOf, type StrategyName } from './strategies/named.js';
import { untag } from './support/tagged.js';

/** When a run ends, and who hears of its progress. */
export interface RunOptions<G extends Genes, Value, D extends Directions> {
  /** The most generations to run in this call, of which the starting population is one. Default 100, or no limit beside `evaluations`. */
  generations?: number;
  /** The most individuals to score in this call. A generation that might pass it does not begin. */
  evaluations?: number;
  /** For real genes and one objective: ends with a local search around the best. Default false. */
  polish?: boolean;
  /** @internal Called after the last generation, before the polish. */
  onStop?: () => unknown;
  /** Generations without a gain before the run stops. Default 0, which never does. */
  patience?: number;
  /** Asked after each generation. True ends the run. */
  terminate?: (search: Search<G, Value, D>) => boolean | Promise<boolean>;
  /** Called after each generation. The run waits for a promise that it returns. */
  onGeneration?: (progress: GenerationProgress, search: Search<G, Value, D>) => unknown;
  /** Ends the run after the generation under way. */
  signal?: AbortSignal;
}

/** One individual, as a fitness function sees it, and what that function said. */
export interface Individual<Value, D extends Directions = Direction> {
  /** As the genome decodes them. */
  genes: Value;
  /** A number, or one for each objective. */
  fitness: Fitness<D>;
  /** In a search with constraints, how far it is from meeting them. 0 is feasible. */
  violation?: number;
}

/** In coevolution, individuals that were scored together. */
export interface Team<Value, D extends Directions = Direction> {
  /** One for each island, as its genome decodes it. */
  members: Value[];
  /** What the fitness function said of the one that was being scored. */
  fitness: Fitness<D>;
  /** In a search with constraints, how far they are from meeting them. 0 is feasible. */
  violation?: number;
}

/** @internal A search between two generations, with typed arrays, and with what `patience` counts from. */
export interface SavedSearch<G extends Genes> {
  readonly evolution: EvolutionState<G>;
  readonly milestone: Milestone;
}

const USUAL_GENERATIONS = 100;

const runSchema = v.strictObject({
  ...limitEntries,
  polish: v.optional(v.boolean()),
  onStop: v.optional(callback()),
  terminate: v.optional(callback()),
  onGeneration: v.optional(callback()),
  signal: signalSchema,
});

/** A search that you drive: by `ask` and `tell`, or by `run` when it has a fitness function. */
export class Search<
  G extends Genes = Genes,
  Value = number[],
  D extends Directions = Direction,
  C extends Coevolution = false,
> {
  /** The seed that was given, or the one that was drawn. */
  readonly seed: Seed;
  readonly #options: ProblemOptions<G, Value, D, Coevolution>;
  readonly #problem: Problem<G, Value>;
  /** Each island's company, decoded once for as long as the partners stay. */
  readonly #companies = new WeakMap<object, Company<Value>[]>();
  #evolution: Evolution<G>;
  #constrained: boolean;
  #rates: NamedOptions | undefined;
  #milestone: Milestone | undefined;
  /** Set while the next run goes on from a saved one, and so counts its limits from the start. */
  #resumed = false;

  constructor(given: ProblemOptions<G, Value, D, C>) {
    const options = checkProblem(given as ProblemOptions<G, Value, D, Coevolution>);
    this.#problem = problemOf(options);
    this.seed = this.#problem.seed;
    this.#options = options;
    this.#constrained = this.#problem.constrained === true;
    this.#rates = ratesOf(options.strategy);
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

  /**
   * The best so far by the first objective, of those that come nearest to the constraints and the
   * goals. There is none until a fitness has been a number.
   */
  get best(): Individual<Value, D> | undefined {
    return this.#list(this.#evolution.champion.held)[0];
  }

  /** In coevolution: of all individuals ever scored, the best, with the other islands' first partners then. */
  get team(): Team<Value, D> | undefined {
    const team = this.#evolution.partnership?.team.flatMap((member) => this.#list(member));
    if (!team?.length) return undefined;
    const { genes: _own, ...score } = team[0];
    return { members: team.map(({ genes }) => genes), ...score };
  }

  /** Up to 256 of the individuals so far that no other is preferred to, by the first objective. */
  get front(): Individual<Value, D>[] {
    const { front } = this.#evolution;
    return this.#list(front, sortedBy(front, [0]));
  }

  /** The best `count` of the scored members of all islands, or of that one `island`, best first. */
  fittest(count = 1, island?: number): Individual<Value, D>[] {
    const { islands, plan } = this.#evolution;
    const place = v.optional(wholeNumber(0, islands.length - 1));
    check(v.object({ count: wholeNumber(0), island: place }), { count, island }, 'argument');
    const chosen = island === undefined ? islands : [islands[island]];
    if (!shareDirections(chosen)) {
      throw new InputError('The islands differ in direction, so fittest() needs one of them.');
    }
    const members = chosen.flatMap(({ population }) =>
      Array.from(indices(population.size), (index) => ({ population, index })).filter(
        ({ index }) => population.scored[index] === 1,
      ),
    );
    const keys = plan.order(costsOf(members, plan.directions.length));
    return Array.from(lowest(keys, members.length, Math.min(count, members.length)))
      .sort((a, b) => keys[a] - keys[b] || a - b)
      .flatMap((at) => this.#list(members[at].population, [members[at].index], chosen[0]));
  }

  /** The individuals that need a fitness, which may be none. */
  ask(): Value[] {
    return this.#evolution.prepare().individuals() as Value[];
  }

  /** The same as their genes, one individual after another. The view holds until the next `tell`. */
  askGenes(): G {
    this.#checkOneGenome('askGenes()');
    return this.#evolution.ask();
  }

  /** In coevolution, what each of the individuals that `ask` gives is to be scored with. */
  askCompanies(): Company<Value>[] {
    const { companies } = this.#request();
    if (!companies) throw refusal('coevolution', 'is missing, so an individual has no company');
    return companies;
  }

  /**
   * Takes the fitness of what was asked, and returns whether that completed a generation. The values
   * of each individual's `constraints` can come with it, in place of the option of that name.
   */
  tell(fitness: FitnessList<D>, constraints?: ArrayLike<Constraints>): boolean {
    const evolution = this.#evolution;
    evolution.checkAsked();
    const measure = this.#options.constraints;
    const values = constraints ?? (measure && callEach(measure, this.#request()));
    const flat = flatten(fitness, evolution.plan.directions.length);
    const violations = allViolations(values, fitness.violations);
    this.#constrained ||= violations !== undefined && violations.length > 0;
    return evolution.tell(flat, violations);
  }

  /** Runs more generations with the fitness function, and says why it stopped. */
  async run(options: RunOptions<G, Value, D> = {}): Promise<StopReason | 'terminated'> {
    const given = this.#withLimits(check(runSchema, options));
    if (!this.#scores)
      throw refusal('fitness', 'is missing, so only ask() and tell() can run this search');
    const evolution = this.#evolution;
    if (given.polish) checkPolish(evolution);
    const from = this.#resumed ? { generation: 0, evaluations: 0 } : evolution;
    const budget = from.evaluations + (given.evaluations ?? Infinity);
    const milestone = (this.#resumed && this.#milestone) || milestoneOf(evolution);
    [this.#milestone, this.#resumed] = [milestone, false];
    let terminated = false;
    const advance = async (): Promise<void> => {
      while (!(await this.#score()));
    };
    const signal = {
      get aborted() {
        return terminated || given.signal?.aborted === true;
      },
    };
    const settings = {
      generations: from.generation + (given.generations ?? Infinity),
      evaluations: from.evaluations + searchShare(given),
      patience: given.patience,
      tolerance: 0,
      signal,
      onGeneration: async (progress: GenerationProgress) => {
        await options.onGeneration?.(progress, this);
        terminated = Boolean(await options.terminate?.(this));
      },
    };
    const stopped = await runBy(evolution, { advance, atRest: true }, settings, milestone);
    await options.onStop?.();
    if (given.polish && !signal.aborted) {
      beginPolish(evolution, budget - evolution.evaluations, signal);
      const breathe = yieldNowAndThen();
      while (!evolution.atRest) await this.#score().then(breathe);
    }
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
    const { islands } = evolution;
    if (individuals.length > 0) this.#checkOneGenome('Injecting individuals');
    const given = encodeAll(individuals.slice(0, count), islands[0].genome, 'individuals');
    const random = randomStream(this.seed, 'inject', this.generation, islands[0].population.size);
    for (let added = 0; added < count; added++) {
      const { population, genome } = islands[added % islands.length];
      const at = population.add() * genome.length;
      if (added >= individuals.length) drawAt(genome, population.genes, at, random);
      else copyGenes(given, added * genome.length, population.genes, at, genome.length);
    }
    if (count > 0 && this.#scores) await this.#score();
  }

  /**
   * Changes the strategy from the next generation on, on each island that has none of its own. The
   * named strategies keep their `crossover` and `mutation` rates until others are given.
   */
  use(strategy: NonNullable<IslandOptions['strategy']>): void {
    const checked = check(v.object({ strategy: searchEntries.strategy }), { strategy });
    this.#evolution.checkAtRest('use()');
    const { generation, islands } = this.#evolution.snapshot();
    const rates = ratesOf(checked.strategy, this.#rates);
    const next = rates
      ? { ...untag(checked.strategy as StrategyName), ...rates }
      : checked.strategy;
    const options = { ...this.#options, strategy: next };
    const evolution = new Evolution(planSearch(options, this.#problem));
    evolution.restore({
      generation,
      islands: islands.map((island) => ({ ...island, memory: {} })),
    });
    this.#evolution = evolution;
    this.#rates = rates ?? this.#rates;
  }

  /** The current members, to write to a file or to start another search `from`. */
  population(): SavedPopulation {
    this.#checkOneGenome('population()');
    return savePopulation(this.#evolution);
  }

  /** The whole state between two generations, as plain data that survives JSON. */
  snapshot(): EvolutionState<G> {
    return toPlain(this.#evolution.snapshot());
  }

  /** Goes on from a snapshot of a search with the same options and seed, exactly as that one would. */
  restore(snapshot: EvolutionState<G>): void {
    this.#evolution.restore(fromPlain(snapshot));
  }

  /** @internal During or after a run. */
  save(): SavedSearch<G> {
    const milestone = this.#milestone ?? milestoneOf(this.#evolution);
    return { evolution: this.#evolution.snapshot(), milestone: { ...milestone } };
  }

  /** @internal The next run goes on as the saved one would have, with the limits of the whole search. */
  resume({ evolution, milestone }: SavedSearch<G>): void {
    this.#evolution.restore(evolution);
    this.#milestone = { ...milestone };
    this.#resumed = true;
  }

  /** A strategy that chose a small population for itself gets the work of the usual one. */
  #withLimits<Given extends Limits>(given: Given): Given {
    const { population } = this.#problem.defaults;
    const { islands, outlook } = this.#evolution;
    const small = sum(islands.map(({ size }) => size)) < population;
    const chosen = small && Number.isFinite(outlook.settledAt) && !this.#options.population;
    return chosen && given.generations === undefined
      ? { ...given, evaluations: given.evaluations ?? USUAL_GENERATIONS * population }
      : withLimits(given, { generations: USUAL_GENERATIONS });
  }

  #checkOneGenome(what: string): void {
    if (shareGenome(this.#evolution.islands)) return;
    throw new InputError(`${what} needs islands that have one genome.`);
  }

  get #scores(): boolean {
    return Boolean(this.#options.fitness ?? this.#options.batchFitness);
  }

  /** Scores what is waiting, and returns whether that completed a generation. */
  async #score(): Promise<boolean> {
    return this.tell(...(await score(this.#options, this.#request())));
  }

  #request(): Request<G, Value> {
    const batch = this.#evolution.prepare();
    const { asked, partnership, islands } = this.#evolution;
    const request = {
      count: batch.count,
      genes: () => batch.genes,
      individuals: () => batch.individuals() as Value[],
      companies: undefined,
    };
    if (!partnership && !this.#problem.ownSpecies) return request;
    const key = partnership?.partners ?? islands;
    const each =
      this.#companies.get(key) ?? companiesOf<Value>(islands.length, partnership?.partners);
    this.#companies.set(key, each);
    const companies = asked.flatMap((count, island) => Array(count).fill(each[island]));
    return { ...request, companies };
  }

  #list(
    { genome, genes, costs, violations, size }: Population<G>,
    chosen: ArrayLike<number> = indices(size),
    { directions } = this.#evolution.islands[0],
  ): Individual<Value, D>[] {
    return Array.from(chosen, (index) => {
      const values = directions.map((way, objective) =>
        fitnessOf(costs[index * directions.length + objective], way),
      );
      const fitness = (values.length === 1 ? values[0] : values) as Fitness<D>;
      const individual = {
        genes: decodeAt(genome, genes, index * genome.length) as Value,
        fitness,
      };
      const violation = violations?.[index] ?? 0;
      return this.#constrained || violation > 0 ? { ...individual, violation } : individual;
    });
  }
}
