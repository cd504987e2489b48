import { InputError, refusal } from '../../support/errors.js';
import { CLONES, MemberSet } from '../engine/duplicates.js';
import type { Island } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import { type RankingSettings, Standing } from '../ranking/standing.js';
import { selectors } from '../selection/selectors.js';
import { untag } from '../support/tagged.js';
import { flows } from './flow.js';
import type { Nursery, Pipeline, PipelineKinds, Producer, Source } from './pipeline.js';
import { variations } from './variation.js';

export interface Breeding extends RankingSettings {
  readonly pipeline: Pipeline;
  /** What `selection` stands for in the pipeline. */
  readonly selection: Pipeline;
  /** Where the user wrote an option, such as `islands.2.pipeline`, or nothing for a default. */
  readonly keyOf?: (option: 'pipeline' | 'selection') => string | undefined;
  /** Whether members are replaced while it breeds. */
  readonly steady?: boolean;
}

type Opener = (settings: object, nursery: Nursery) => Producer;

const openers = { ...selectors, ...variations, ...flows };

/** A pipeline at work on one island. It calls each step's hooks once, however often it is shared. */
export class Breeder implements Nursery {
  readonly offspring: Population;
  readonly standing: Standing;
  demand = 0;
  readonly #breeding: Breeding;
  readonly #producers = new Set<Producer>();
  readonly #root: Producer;
  #selection: Producer | undefined;
  /** Whether some step might change genes and leave the parent's fitness on them. */
  #wary = false;
  #members: MemberSet | undefined;
  // While setting up: the key of the step in hand, and what `shared` means there.
  #key: string;
  #shared: Producer | undefined;

  constructor(
    readonly island: Island,
    breeding: Breeding,
  ) {
    this.offspring = island.createPopulation();
    this.standing = new Standing(island.population, breeding);
    this.#breeding = breeding;
    this.#key = breeding.keyOf?.('pipeline') ?? 'pipeline';
    this.#root = this.#openAt(this.#key, breeding.pipeline);
    const selectionKey = breeding.keyOf?.('selection');
    if (selectionKey && !this.#selection) {
      throw refusal(selectionKey, 'has no effect, because the pipeline picks its own parents');
    }
  }

  open(source: Pipeline = 'selection', key = 'source'): Producer {
    return this.#openAt(`${this.#key}.${key}`, source);
  }

  openAll(sources: readonly Source[]): Producer[] {
    const opened: Producer[] = [];
    sources.forEach((source, index) => {
      if (source !== 'same') opened.push(this.open(source, `sources.${index}`));
      else if (index > 0) opened.push(opened[index - 1]);
      else this.refuse('cannot be "same": there is no source before it', 'sources.0');
    });
    return opened;
  }

  refuse(reason: string, key?: string): never {
    throw refusal(key ? `${this.#key}.${key}` : this.#key, reason);
  }

  /** Starts a generation that will need `demand` offspring. */
  prepare(demand: number): void {
    this.demand = demand;
    this.offspring.size = 0;
    this.standing.forget();
    this.#members = undefined;
    for (const producer of this.#producers) producer.prepare?.();
  }

  /** Breeds until there are `total` offspring. */
  fill(total: number): void {
    const { offspring } = this;
    // A crossover needs room for a child that it drops.
    offspring.reserve(total + 1);
    const first = offspring.size;
    while (offspring.size < total) this.#root.produce(1, total - offspring.size);
    this.#markChanged(first);
  }

  finish(): void {
    const finishers = [...this.#producers].filter((producer) => producer.finish !== undefined);
    for (const producer of finishers) producer.finish?.();
    if (finishers.length > 0) this.#markChanged(0);
  }

  replaced(index: number): void {
    this.#members?.update(index);
    for (const producer of this.#producers) producer.replaced?.(index);
  }

  /** A whole generation's breeding. The result is reused by the next call. */
  breed(count: number): Population {
    this.prepare(count);
    this.fill(count);
    this.finish();
    return this.offspring;
  }

  /** An offspring keeps a fitness only if a member has those genes and that fitness. */
  #markChanged(first: number): void {
    if (!this.#wary) return;
    const { offspring } = this;
    const members = (this.#members ??= MemberSet.of(this.island.population, CLONES));
    for (let index = first; index < offspring.size; index++) {
      if (offspring.scored[index] === 1 && !members.has(offspring, index)) {
        offspring.scored[index] = 0;
      }
    }
  }

  #openAt(key: string, pipeline: Pipeline): Producer {
    const outer = this.#key;
    this.#key = key;
    const producer =
      typeof pipeline === 'function' ? this.#policed(pipeline(this)) : this.#build(untag(pipeline));
    if (producer.generational && this.#breeding.steady) {
      this.refuse('ranks a whole generation, so a steady state needs tournament or random instead');
    }
    this.#producers.add(producer);
    this.#key = outer;
    return producer;
  }

  #build(step: { type: keyof PipelineKinds }): Producer {
    const { type } = step;
    if (type === 'selection') {
      const { selection, keyOf } = this.#breeding;
      return (this.#selection ??= this.#openAt(keyOf?.('selection') ?? 'selection', selection));
    }
    if (type === 'shared') return this.#shared ?? this.refuse('is "shared" outside any "share"');
    if (type !== 'share') return (openers[type] as Opener)(step, this);
    const { shared, source } = step as typeof step & PipelineKinds['share'];
    const outer = this.#shared;
    this.#shared = this.open(shared, 'shared');
    const producer = this.open(source);
    this.#shared = outer;
    return producer;
  }

  /** Holds a user's step to the contract, since one that gives nothing would hang the run. */
  #policed(producer: Producer): Producer {
    if (typeof producer?.produce !== 'function' || !(producer.typical >= 1)) {
      this.refuse('must return a producer, with produce(min, max) and a typical count');
    }
    const { offspring } = this;
    const key = this.#key;
    this.#producers.add(producer);
    this.#wary ||= !producer.marksChanges;
    return {
      typical: producer.typical,
      generational: producer.generational,
      produce(min, max) {
        const before = offspring.size;
        const count = producer.produce(min, max);
        if (count >= min && count <= max && offspring.size === before + count) return count;
        throw new InputError(
          `The step "${key}" was asked for ${min} to ${max} individuals, ` +
            `but appended ${offspring.size - before} and returned ${count}.`,
        );
      },
    };
  }
}
