import { indices } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import type { Genes } from '../genomes/genome.js';
import type { Order } from '../ranking/order.js';
import { sortedBy } from '../ranking/sort.js';
import { keepFittest, sample } from '../selection/best.js';
import type { Island } from './island.js';
import { Population, sameGenes } from './population.js';
import type { IslandRecord } from './record.js';

/** Which members of each island a fitness may depend on. */
export interface PartnerOptions {
  /** How many of its best. Default 0. */
  best?: number;
  /** How many more, drawn anew in each generation. Default 0. */
  random?: number;
}

/** Coevolution: the partners that every fitness is measured with, and the best team so far. */
export class Partnership<G extends Genes> {
  /** Each island's partners. This is a new array whenever they have changed. */
  partners: readonly Population<G>[];
  readonly #records: readonly IslandRecord<G>[];
  readonly #options: PartnerOptions;
  readonly #order: Order;

  constructor(records: readonly IslandRecord<G>[], options: PartnerOptions, order: Order) {
    this.#records = records;
    this.#options = options;
    this.#order = order;
    this.partners = records.map(({ partners }) => partners);
  }

  /** One member of each island, or none before the first fitness. Each has the costs of the team. */
  get team(): Population<G>[] {
    return this.#records.map(({ teammate }) => teammate.held).filter(({ size }) => size > 0);
  }

  changed(): void {
    this.partners = [...this.partners];
  }

  /** The starting population needs partners before it has a fitness. */
  begin(random: Random): void {
    for (const record of this.#records) this.#choose(record, random);
  }

  /**
   * Chooses the partners of these islands anew, one island after another, and yields the islands
   * whose members need a fitness on the way. If all chose at once, each would mend the same fault
   * of the team, and together they would overshoot it by ever more.
   */
  *renew(turns: readonly Island<G>[], random: Random): Generator<readonly Island<G>[], void, void> {
    const all = this.#records.map(({ island }) => island);
    for (const island of turns) {
      const record = this.#records[island.index];
      const { population } = island;
      const { size } = population;
      // The others have adapted to its leader, who therefore stays until a member does better.
      if (all.length > 1 && this.#options.best) readmit(record.partners, population);
      yield [island];
      keepFittest(population, size, this.#order);
      if (!this.#choose(record, random)) continue;
      for (const stale of this.#records) stale.forget();
    }
    yield all;
  }

  /** The most individuals that {@link renew} scores of an island that may breed `offspring`. */
  demandOf({ population, size }: Island<G>, offspring: number, renewed: boolean): number {
    const members = Math.max(population.size, size, offspring);
    return renewed && this.#records.length > 1 ? 2 * members + 1 : members;
  }

  /** Keeps the team of an island's champion and the others' first partners, if it is the best yet. */
  noteTeam(index: number): void {
    const [first] = this.#records;
    const { island, champion } = this.#records[index];
    const { held } = champion;
    if (held.size === 0 || island.directions !== first.island.directions) return;
    if (first.teammate.held.size > 0 && !first.teammate.losesTo(held, 0)) return;
    this.#records.forEach(({ teammate, partners }, other) => {
      teammate.held.size = 0;
      teammate.held.append(other === index ? held : partners, 0);
      teammate.held.costs.set(held.costs.subarray(0, held.objectives));
      teammate.held.setViolation(0, held.violations?.[0] ?? 0);
    });
  }

  #choose({ partners, island }: IslandRecord<G>, random: Random): boolean {
    const changed = choosePartners(partners, island.population, this.#options, this.#order, random);
    if (changed) this.changed();
    return changed;
  }
}

/** Adds the first of `partners` to the members, without a fitness, unless it is one of them. */
function readmit<G extends Genes>(partners: Population<G>, members: Population<G>): void {
  const { length } = members.genome;
  for (let index = 0; index < members.size; index++) {
    if (sameGenes(members.genes, index * length, partners.genes, 0, length)) return;
  }
  const added = members.append(partners, 0);
  members.scored[added] = 0;
}

/** Makes `partners` the best of `members` and then some others, and says whether that changed them. */
function choosePartners<G extends Genes>(
  partners: Population<G>,
  members: Population<G>,
  { best = 0, random: drawn = 0 }: PartnerOptions,
  order: Order,
  random: Random,
): boolean {
  const { size, genome, objectives } = members;
  const ranked = members.hasUnscored
    ? indices(size)
    : sortedBy({ costs: order(members), size, objectives: 1 }, [0]);
  const leaders = Math.min(best, size);
  const chosen = new Population(genome, objectives);
  for (const index of ranked.subarray(0, leaders)) chosen.append(members, index);
  for (const place of sample(size - leaders, Math.min(drawn, size - leaders), random)) {
    chosen.append(members, ranked[leaders + place]);
  }
  const same =
    chosen.size === partners.size &&
    sameGenes(chosen.genes, 0, partners.genes, 0, chosen.size * genome.length);
  partners.swap(chosen);
  return !same;
}
