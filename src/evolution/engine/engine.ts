import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { randomStream, type Seed } from '../../support/random.js';
import { Batch, type Direction, fitnessOf } from './batch.js';
import { Champion } from './champion.js';
import { extendFront } from './front.js';
import type { Genes, Genome } from '../genomes/genome.js';
import { Island, type IslandPlan, type Steps } from './island.js';
import { migrate, type MigrationOptions } from './migration.js';
import { joinMoments, type Moments } from './moments.js';
import { choosePartners, type PartnerOptions } from './partners.js';
import { Population } from './population.js';
import type { Order } from '../ranking/order.js';
import { IslandRecord, type IslandReport, type IslandState } from './record.js';

export interface EvolutionPlan<G extends Genes> {
  readonly genome: Genome<G>;
  readonly directions: readonly Direction[];
  readonly seed: Seed;
  readonly islands: readonly IslandPlan<G>[];
  /** How individuals compare, goals included. */
  readonly order: Order;
  /** As costs: ∞ is always met, and NaN leaves its objective out. */
  readonly goals?: readonly number[];
  readonly migration: Required<MigrationOptions>;
  /** Set where a fitness depends on other individuals. */
  readonly coevolution?: PartnerOptions;
}

/** A run between two generations, as plain data. With the same options, it is enough to go on. Keep it whole. */
export interface EvolutionState<G extends Genes = Genes> {
  /** Generations completed, the starting population included. */
  readonly generation: number;
  /** @internal */
  readonly islands: readonly IslandState<G>[];
}

type Work = Generator<void, void, void>;

/** The one engine: ask for genomes, tell their fitness, and repeat. */
export class Evolution<G extends Genes> {
  readonly islands: readonly Island<G>[];
  /** Each island's best so far. */
  readonly champions: readonly Champion<G>[];
  /** Generations completed. The starting population is the first. */
  generation = 0;
  /** How many of the individuals that were last asked for came from each island. */
  asked: readonly number[] = [];
  /** In coevolution, each island's partners. This is a new array whenever they have changed. */
  partners: readonly Population<G>[];
  readonly #records: readonly IslandRecord<G>[];
  readonly #batch: Batch<G>;
  #underWay: Work | undefined;

  /** With `only`, this runs that one island of the plan, and leaves migration to its owner. */
  constructor(
    readonly plan: EvolutionPlan<G>,
    only?: number,
  ) {
    const { genome, directions, seed } = plan;
    this.islands = (only === undefined ? [...plan.islands.keys()] : [only]).map(
      (index) => new Island(genome, directions.length, index, seed, plan.islands[index]),
    );
    this.#records = this.islands.map((island) => new IslandRecord(island, plan.goals));
    this.partners = this.#records.map(({ partners }) => partners);
    this.champions = this.#records.map(({ champion }) => champion);
    this.#batch = new Batch(genome, directions);
  }

  /** Individuals scored so far. */
  get evaluations(): number {
    return sum(this.#records.map(({ evaluations }) => evaluations));
  }

  /** The best of all islands. */
  get champion(): Champion<G> {
    const { genome, directions, goals } = this.plan;
    const champion = new Champion(genome, directions.length, goals);
    for (const { held } of this.champions) champion.consider(held);
    return champion;
  }

  /** The individuals so far that nothing has dominated: with one objective, the champion. */
  get front(): Population<G> {
    const { genome, directions, goals } = this.plan;
    if (directions.length === 1) return this.champion.held;
    const front = new Population(genome, directions.length);
    for (const record of this.#records) extendFront(front, record.front, goals);
    return front;
  }

  /** Of the members of all islands. It takes a pass over them. */
  get moments(): Moments {
    return this.#records.map(({ moments }) => moments).reduce(joinMoments);
  }

  /** A champion's first objective in its own units, or NaN while there is none. */
  fitnessOf({ cost }: Champion<G>): number {
    return fitnessOf(cost, this.plan.directions[0]);
  }

  /** The genomes that need a fitness, which may be none. The view holds until the next `tell`. */
  ask(): G {
    if (!this.#underWay) {
      const injected = this.islands.some(({ population }) => population.hasUnscored);
      this.#underWay = injected ? this.#scoreNewMembers() : this.#runGeneration();
      this.#underWay.next();
    }
    return this.#batch.genes;
  }

  /** Takes the fitness of what was asked, and returns whether that completed a generation. */
  tell(fitness: ArrayLike<number>, violations?: ArrayLike<number>): boolean {
    this.checkAsked();
    const { generation } = this;
    this.#batch.scatter(fitness, violations);
    if (this.#underWay?.next().done) this.#underWay = undefined;
    return this.generation > generation;
  }

  /** Ends each generation. Call it only after restoring islands that have run apart. */
  migrateIfDue(generation = this.generation): void {
    const { migration, order, seed } = this.plan;
    if (generation % migration.interval !== 0) return;
    const populations = this.islands.map(({ population }) => population);
    migrate(populations, migration, order, randomStream(seed, 'migration', generation));
  }

  reports(): IslandReport<G>[] {
    return this.#records.map((record) => record.report());
  }

  /** Counts a generation that the islands ran elsewhere. The populations wait for a `restore`. */
  replay(reports: readonly IslandReport<G>[]): void {
    this.#records.forEach((record, index) => record.adopt(reports[index]));
    this.generation++;
  }

  snapshot(): EvolutionState<G> {
    this.checkAtRest('A snapshot');
    const islands = this.#records.map((record) => record.snapshot());
    return { generation: this.generation, islands };
  }

  /** Goes back or forward to a snapshot, and drops any generation under way. */
  restore(state: EvolutionState<G>): void {
    const { generation, islands } = state;
    if (islands.length !== this.islands.length) {
      throw new InputError(
        `The snapshot has ${islands.length} islands, but this run has ${this.islands.length}.`,
      );
    }
    this.#records.forEach((record, index) => record.restore(islands[index]));
    this.partners = [...this.partners];
    this.generation = generation;
    this.#underWay = undefined;
  }

  checkAsked(): void {
    if (!this.#underWay) throw new InputError('tell() needs an ask() before it.');
  }

  checkAtRest(what: string): void {
    if (!this.#underWay) return;
    throw new InputError(`${what} has to wait until tell() has completed the generation.`);
  }

  /** Runs the islands side by side, and pauses whenever the batch is ready to be scored. */
  *#runGeneration(): Work {
    const generation = this.generation + 1;
    const lives = this.islands.map((island) => island.live(generation));
    let waiting = lives.map(nextRequest);
    if (generation === 1) this.#renewPartners(0);
    do {
      yield* this.#score(waiting);
      waiting = lives.map(nextRequest);
    } while (waiting.some(Boolean));
    yield* this.#scoreNewMembers();
    this.migrateIfDue(generation);
    if (this.#renewPartners(generation)) {
      for (const record of this.#records) record.forget();
      yield* this.#scoreNewMembers();
    }
    this.generation = generation;
  }

  /** Partners stand still while islands breed, so that parents and offspring can be compared. */
  #renewPartners(generation: number): boolean {
    const { coevolution, order, seed } = this.plan;
    if (!coevolution) return false;
    const random = randomStream(seed, 'partners', generation);
    const changed = this.#records
      .map(({ partners, island }) =>
        choosePartners(partners, island.population, coevolution, order, random),
      )
      .includes(true);
    if (changed) this.partners = [...this.partners];
    return changed;
  }

  /** Those that were injected, or that a strategy put straight into its population. */
  *#scoreNewMembers(): Work {
    const waiting = this.islands.map(({ population }) =>
      population.hasUnscored ? population : undefined,
    );
    if (waiting.some(Boolean)) yield* this.#score(waiting);
  }

  *#score(waiting: readonly (Population<G> | undefined)[]): Work {
    const shares = this.#batch.gather(waiting.filter((population) => population !== undefined));
    let next = 0;
    this.asked = waiting.map((population) => (population ? shares[next++] : 0));
    yield;
    waiting.forEach((population, index) => {
      if (population) this.#records[index].note(population, this.asked[index]);
    });
  }
}

function nextRequest<G extends Genes>(steps: Steps<G>): Population<G> | undefined {
  const step = steps.next();
  return step.done ? undefined : step.value;
}
