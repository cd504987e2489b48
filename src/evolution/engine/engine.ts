import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { randomStream, type Seed } from '../../support/random.js';
import { Batch, type Direction, fitnessOf } from './batch.js';
import { Champion } from './champion.js';
import { extendFront } from './front.js';
import type { Genes, Genome } from '../genomes/genome.js';
import { Island, type IslandPlan, type Outlook, type Steps } from './island.js';
import { migrate, type MigrationOptions } from './migration.js';
import { joinMoments, type Moments } from './moments.js';
import { Partnership, type PartnerOptions } from './partners.js';
import { Population } from './population.js';
import type { Order } from '../ranking/order.js';
import { IslandRecord, type IslandReport, type IslandState } from './record.js';

export interface EvolutionPlan<G extends Genes> {
  /** Those of the first island. An island that is like it has these very objects. */
  readonly genome: Genome<G>;
  readonly directions: readonly Direction[];
  readonly seed: Seed;
  readonly islands: readonly IslandPlan<G>[];
  /** How individuals compare, goals included. */
  readonly order: Order;
  /** As costs: ∞ is always met, and NaN leaves its objective out. */
  readonly goals?: readonly number[];
  readonly migration: Required<MigrationOptions>;
  /** Whether the islands take turns to breed. */
  readonly sequential?: boolean;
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
  /** The individuals that were last asked for. */
  readonly batch: Batch<G>;
  /** Only in coevolution. */
  readonly partnership: Partnership<G> | undefined;
  readonly #records: readonly IslandRecord<G>[];
  /** The records whose fitness can be compared: those with the direction of the first island. */
  readonly #rivals: readonly IslandRecord<G>[];
  #underWay: Work | undefined;

  /** With `only`, this runs that one island of the plan, and leaves migration to its owner. */
  constructor(
    readonly plan: EvolutionPlan<G>,
    only?: number,
  ) {
    const { genome, directions, seed } = plan;
    this.islands = (only === undefined ? [...plan.islands.keys()] : [only]).map(
      (index) => new Island(index, seed, plan.islands[index]),
    );
    this.#records = this.islands.map(
      (island) => new IslandRecord(island, plan.islands[island.index], plan.goals),
    );
    this.#rivals = this.#records.filter(({ island }) => island.directions === directions);
    this.partnership =
      plan.coevolution && new Partnership(this.#records, plan.coevolution, plan.order);
    this.champions = this.#records.map(({ champion }) => champion);
    this.batch = new Batch(genome, directions);
  }

  /** Individuals scored so far. */
  get evaluations(): number {
    return sum(this.#records.map(({ evaluations }) => evaluations));
  }

  /** A copy of the best of all islands. */
  get champion(): Champion<G> {
    const { held } = this.#leader.champion;
    const champion = new Champion(held.genome, held.objectives, this.plan.goals);
    champion.consider(held);
    return champion;
  }

  /** The individuals so far that nothing has dominated: with one objective, the champion. */
  get front(): Population<G> {
    const { genome, directions, goals } = this.plan;
    if (directions.length === 1) return this.champion.held;
    const front = new Population(genome, directions.length);
    for (const record of this.#rivals) {
      if (record.island.genome === genome) extendFront(front, record.front, goals);
    }
    return front;
  }

  /** Of the members of all islands. It takes a pass over them. */
  get moments(): Moments {
    return this.#rivals.map(({ moments }) => moments).reduce(joinMoments);
  }

  /** Of all islands together. */
  get outlook(): Outlook {
    const next = this.generation + 1;
    let demand = 0;
    let settledAt = Infinity;
    for (const { island, outlook } of this.#records) {
      if (next === 1) demand += island.size;
      else if (this.#breeds(island, next)) demand += outlook.demand;
      demand += this.partnership?.demandOf(island, outlook.demand, this.#renews(island, next)) ?? 0;
      settledAt = Math.min(settledAt, outlook.settledAt);
    }
    return { demand, settledAt };
  }

  /** A champion's first objective in its own units, or NaN while there is none. */
  fitnessOf({ cost }: Champion<G>, island = this.islands[0]): number {
    const { directions } = island;
    return fitnessOf(cost, directions[0]);
  }

  /** Breeds until `batch` holds the individuals that need a fitness, which may be none. */
  prepare(): Batch<G> {
    if (!this.#underWay) {
      const injected = this.islands.some(({ population }) => population.hasUnscored);
      this.#begin(injected ? this.#scoreNewMembers() : this.#runGeneration());
    }
    return this.batch;
  }

  /** The genes of that batch. The view holds until the next `tell`. */
  ask(): G {
    return this.prepare().genes;
  }

  /** Between generations: has `steps` scored by `tell`, on behalf of the island with the champion. */
  interpose(steps: (island: Island<G>) => Steps<G>): void {
    const leader = this.#leader;
    const work = function* (this: Evolution<G>): Work {
      for (const population of steps(leader.island)) {
        yield* this.#score(this.#records.map((it) => (it === leader ? population : undefined)));
      }
    };
    this.#begin(work.call(this));
  }

  /** Whether no work waits for a `tell`. */
  get atRest(): boolean {
    return !this.#underWay;
  }

  /** Takes the fitness of what was asked, and returns whether that completed a generation. */
  tell(fitness: ArrayLike<number>, violations?: ArrayLike<number>): boolean {
    this.checkAsked();
    const { generation } = this;
    this.batch.scatter(fitness, violations);
    if (this.#underWay?.next().done) this.#underWay = undefined;
    return this.generation > generation;
  }

  /** Ends each generation. Call it only after restoring islands that have run apart. */
  migrateIfDue(generation = this.generation): void {
    const { migration, order, seed } = this.plan;
    if (!this.#migrates(generation)) return;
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
    this.partnership?.changed();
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

  get #leader(): IslandRecord<G> {
    return this.#rivals.reduce((best, next) => {
      const { held } = next.champion;
      const wins = best.champion.held.size === 0 || best.champion.losesTo(held, 0);
      return held.size > 0 && wins ? next : best;
    });
  }

  #begin(work: Work): void {
    this.#underWay = work;
    if (work.next().done) this.#underWay = undefined;
  }

  #breeds({ index }: Island<G>, generation: number): boolean {
    const { sequential, islands } = this.plan;
    // The first to be bred is generation 2.
    return !sequential || generation === 1 || (generation - 2) % islands.length === index;
  }

  #migrates(generation: number): boolean {
    const { rate, interval } = this.plan.migration;
    return rate > 0 && generation % interval === 0;
  }

  /** Whether the island's members change in that generation, and so its partners may. */
  #renews(island: Island<G>, generation: number): boolean {
    return this.#breeds(island, generation) || this.#migrates(generation);
  }

  /** Runs the islands side by side, and pauses whenever the batch is ready to be scored. */
  *#runGeneration(): Work {
    const { partnership, plan } = this;
    const generation = this.generation + 1;
    const lives = this.islands.map((island) =>
      this.#breeds(island, generation) ? island.live(generation) : undefined,
    );
    let waiting = lives.map(nextRequest);
    if (generation === 1) partnership?.begin(randomStream(plan.seed, 'partners', 0));
    do {
      yield* this.#score(waiting);
      waiting = lives.map(nextRequest);
    } while (waiting.some(Boolean));
    yield* this.#scoreNewMembers();
    this.migrateIfDue(generation);
    if (partnership) {
      const random = randomStream(plan.seed, 'partners', generation);
      const turns = this.islands.filter((island) => this.#renews(island, generation));
      for (const due of partnership.renew(turns, random)) yield* this.#scoreNewMembers(due);
    }
    this.generation = generation;
  }

  /** Those that were injected, that a strategy put straight into its population, or that have new partners. */
  *#scoreNewMembers(islands = this.islands): Work {
    const due = new Set(islands);
    const waiting = this.islands.map((island) =>
      due.has(island) && island.population.hasUnscored ? island.population : undefined,
    );
    if (waiting.some(Boolean)) yield* this.#score(waiting);
  }

  *#score(waiting: readonly (Population<G> | undefined)[]): Work {
    const shares = this.batch.gatherEach(
      waiting.flatMap((population, index) =>
        population ? { population, directions: this.islands[index].directions } : [],
      ),
    );
    let next = 0;
    this.asked = waiting.map((population) => (population ? shares[next++] : 0));
    yield;
    waiting.forEach((population, index) => {
      if (!population) return;
      this.#records[index].note(population, this.asked[index]);
      this.partnership?.noteTeam(index);
    });
  }
}

function nextRequest<G extends Genes>(steps: Steps<G> | undefined): Population<G> | undefined {
  const step = steps?.next();
  return !step || step.done ? undefined : step.value;
}
