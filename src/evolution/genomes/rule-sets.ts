// If 100 tries of a crossover all give a child of an illegal size, the parents stay as they are.
// Two sets with the same rules in any order are equal, which only decides what counts as a
// duplicate. A fitness is reused only for the same rules in the same order.

import * as v from 'valibot';
import { sum } from '../../support/arrays.js';
import { counted, InputError, refusal } from '../../support/errors.js';
import { below, type Random } from '../../support/random.js';
import {
  callback,
  check,
  numberBetween,
  numberFrom,
  satisfying,
  wholeNumber,
} from '../../support/schema.js';
import { isWithinSpace, writeNumbers } from '../config/from.js';
import { decodeAt, type DecodingGenome, type Genes, type Genome } from './genome.js';
import { copyGenes } from '../engine/population.js';
import { spin, wheelOf } from '../selection/wheel.js';
import { type RuleGenome, RuleSet } from './rule-set.js';

/** One list of rules in an individual: its limits, and how it is bred. */
export interface RuleSetOptions<G extends Genes = Genes, Rule = unknown> {
  /** The shape of one rule. */
  rule: RuleGenome<G, Rule>;
  /** Default 0. */
  minSize?: number;
  /** The most rules that the set may hold. */
  maxSize: number;
  /** The size of a random set: an inclusive range, or a weight for each size from 0 up. */
  startSize?: { min: number; max: number } | readonly number[];
  /** In a mutation, the chance of losing a rule, and then another, and so on. Default 0.2. */
  remove?: number;
  /** Likewise, of gaining a random rule. Default 0.2. */
  add?: number;
  /** The chance that a mutation ends by shuffling the rules. Default 0. */
  shuffle?: number;
  /** In a crossover, the chance that a rule changes sides. Default 0.5. */
  exchange?: number;
  /** The chance that a mutation changes each rule. Default: one rule a set, or 1 with `mutateRule`. */
  rate?: number;
  /** Changes one rule. Default: the rule's own `mutate`, or a new draw where it has none. */
  mutateRule?: (rule: G, random: Random, set: RuleSet<G>) => void;
  /** Runs before mutation and crossover. */
  before?: (set: RuleSet<G>, random: Random) => void;
  /** Runs after them. */
  after?: (set: RuleSet<G>, random: Random) => void;
}

type Storage<G> = G extends Float32Array ? Float32Array : Float64Array;

type RuleSetsGenome<G extends Genes, Rule> = DecodingGenome<G, Rule[][]> &
  Required<Pick<Genome<G>, 'format' | 'parse'>>;

const RESIZING = 0.2;
const CROSSOVER_TRIES = 100;

/**
 * Individuals that hold one list of rules for each entry of `sets`. A fitness function sees an array
 * of rules for each. The genes of a set are its size, and then room for `maxSize` rules.
 */
export function ruleSetGenome<G extends Genes, Rule = number[]>(
  sets: readonly RuleSetOptions<G, Rule>[],
): RuleSetsGenome<Storage<G>, Rule> {
  check(v.object({ sets: v.pipe(v.array(v.unknown()), v.nonEmpty('is empty')) }), { sets });
  const sizes = sets.map(checkedLength);
  const parts = sets.map((options, index) => new Part(options, sum(sizes.slice(0, index))));
  const length = sum(sizes);
  const single = sets.every(({ rule }) => rule.allocate(0) instanceof Float32Array);
  return {
    length,
    allocate: (count) => new (single ? Float32Array : Float64Array)(count * length) as Storage<G>,
    randomize: (genes, at, random) => parts.forEach((part) => part.randomize(genes, at, random)),
    mutate: (genes, at, random) => parts.forEach((part) => part.mutate(genes, at, random)),
    cross: (genes, first, second, random) =>
      parts.forEach((part) => part.cross(genes, first, second, random)),
    isLegal: (genes, at) => parts.every((part) => part.isLegal(genes, at)),
    equals: (genes, at, others, otherAt) =>
      parts.every((part) => part.read(genes, at).equals(part.read(others, otherAt))),
    hash: (genes, at) =>
      parts.reduce((hash, part) => (Math.imul(hash, 31) + part.read(genes, at).hash()) | 0, 0),
    decode: (genes, at) => parts.map((part) => part.decode(genes, at)),
    format: (genes, at) => JSON.stringify(parts.map((part) => part.format(genes, at))),
    parse(text, genes, at) {
      const lists: unknown = JSON.parse(text);
      if (!Array.isArray(lists) || lists.length !== parts.length || !lists.every(Array.isArray)) {
        throw new InputError(`There must be ${counted(parts.length, 'list')} of rules.`);
      }
      parts.forEach((part, index) => part.parse(lists[index], genes, at));
    },
    encode(lists, genes, at) {
      if (lists?.length !== parts.length)
        throw new Error(`it must hold ${parts.length} lists of rules`);
      parts.forEach((part, index) => part.encode(lists[index], genes, at));
    },
  };
}

function checkedLength<G extends Genes, Rule>(options: RuleSetOptions<G, Rule>): number {
  const chance = numberBetween(0, 1);
  const hook = v.optional(callback());
  const size = wholeNumber(0, 2 ** 24);
  const range = v.strictObject({ min: size, max: size });
  const schema = v.strictObject({
    rule: satisfying('a genome', (rule) => typeof Object(rule).randomize === 'function'),
    minSize: v.optional(size),
    maxSize: size,
    startSize: v.optional(
      v.lazy((input) => (Array.isArray(input) ? v.array(numberFrom(0)) : range)),
    ),
    remove: v.optional(chance),
    add: v.optional(chance),
    shuffle: v.optional(chance),
    rate: v.optional(chance),
    exchange: v.optional(chance),
    mutateRule: hook,
    before: hook,
    after: hook,
  });
  check(schema, options);
  const { rule, minSize = 0, maxSize, startSize } = options;
  if (minSize > maxSize) throw refusal('minSize', 'is above "maxSize"');
  if (startSize) {
    const [min, max] =
      'min' in startSize
        ? [startSize.min, startSize.max]
        : [startSize.findIndex(Boolean), startSize.findLastIndex(Boolean)];
    if (min < minSize || min > max || max > maxSize) {
      throw refusal('startSize', `must give sizes from ${minSize} to ${maxSize}`);
    }
  }
  return 1 + maxSize * rule.length;
}

/** One set of an individual, which starts `offset` genes in. */
class Part<G extends Genes, Rule> {
  readonly #minSize: number;

  constructor(
    readonly options: RuleSetOptions<G, Rule>,
    readonly offset: number,
  ) {
    this.#minSize = options.minSize ?? 0;
  }

  read(genes: Genes, at: number): RuleSet<G> {
    const { rule: genome } = this.options;
    const set = new RuleSet(genome);
    for (let index = 0; index < genes[at + this.offset]; index++) {
      const rule = genome.allocate(1);
      copyGenes(genes, at + this.offset + 1 + index * genome.length, rule, 0, genome.length);
      set.add(rule);
    }
    return set;
  }

  randomize(genes: Genes, at: number, random: Random): void {
    const { rule, maxSize, startSize = { min: this.#minSize, max: maxSize } } = this.options;
    const size =
      'min' in startSize
        ? startSize.min + below(startSize.max - startSize.min + 1, random)
        : spin(wheelOf(Float64Array.from(startSize)), random);
    const set = new RuleSet(rule);
    while (set.rules.length < size) set.addRandom(random);
    this.#write(set.rules, genes, at);
  }

  mutate(genes: Genes, at: number, random: Random): void {
    const { rule: genome, maxSize, mutateRule, before, after } = this.options;
    const { remove = RESIZING, add = RESIZING, shuffle = 0 } = this.options;
    const set = this.read(genes, at);
    const { rules } = set;
    before?.(set, random);
    const { rate = mutateRule ? 1 : 1 / rules.length } = this.options;
    for (const rule of rules) {
      if (rate < 1 && random() >= rate) continue;
      if (mutateRule) mutateRule(rule, random, set);
      else if (genome.mutate) genome.mutate(rule, 0, random);
      else genome.randomize(rule, 0, random);
      genome.repair?.(rule, 0);
    }
    while (random() < remove && rules.length > this.#minSize) set.removeRandom(random);
    while (random() < add && rules.length < maxSize) set.addRandom(random);
    if (random() < shuffle) set.shuffle(random);
    after?.(set, random);
    this.#write(rules, genes, at);
  }

  /** A rule that changes sides lands as near to its old position as it can. */
  cross(genes: Genes, first: number, second: number, random: Random): void {
    const { rule: genome, exchange = 0.5, before, after } = this.options;
    const parents = [this.read(genes, first), this.read(genes, second)];
    for (const set of parents) before?.(set, random);
    const longest = Math.max(...parents.map(({ rules }) => rules.length));
    let children = parents;
    for (let tries = 0; tries < CROSSOVER_TRIES && children === parents; tries++) {
      const drawn = [new RuleSet(genome), new RuleSet(genome)];
      for (let index = 0; index < longest; index++) {
        parents.forEach(({ rules }, side) => {
          if (index < rules.length) drawn[random() < exchange ? 1 - side : side].add(rules[index]);
        });
      }
      if (drawn.every(({ rules }) => this.#allows(rules.length))) children = drawn;
    }
    for (const set of children) after?.(set, random);
    this.#write(children[0].rules, genes, first);
    this.#write(children[1].rules, genes, second);
  }

  isLegal(genes: Genes, at: number): boolean {
    return (
      this.#allows(genes[at + this.offset]) &&
      this.read(genes, at).rules.every((rule) => this.#isRule(rule))
    );
  }

  decode(genes: Genes, at: number): Rule[] {
    const { rule: genome } = this.options;
    return this.read(genes, at).rules.map((rule) => decodeAt(genome, rule, 0));
  }

  /** Each rule in its own notation, or else as its genes. */
  format(genes: Genes, at: number): (string | number[])[] {
    const { rule: genome } = this.options;
    return this.read(genes, at).rules.map((rule) =>
      genome.format && genome.parse ? genome.format(rule, 0) : Array.from(rule),
    );
  }

  parse(written: readonly unknown[], genes: Genes, at: number): void {
    const { rule: genome } = this.options;
    const rules = written.map((each, index) => {
      const rule = genome.allocate(1);
      if (typeof each === 'string' && genome.parse) genome.parse(each, rule, 0);
      else writeNumbers(each, rule, 0, rule.length);
      if (this.#isRule(rule)) return rule;
      throw new InputError(`Rule ${index + 1} has a gene that is out of range.`);
    });
    this.#write(rules, genes, at);
  }

  encode(values: readonly Rule[], genes: Genes, at: number): void {
    const { rule: genome } = this.options;
    const rules = values.map((value) => {
      const rule = genome.allocate(1);
      if (genome.encode) genome.encode(value, rule, 0);
      else writeNumbers(value, rule, 0, rule.length);
      return rule;
    });
    this.#write(rules, genes, at);
  }

  #isRule(rule: G): boolean {
    const { rule: genome } = this.options;
    return genome.isLegal?.(rule, 0) ?? isWithinSpace(genome, rule, 0);
  }

  #allows(size: number): boolean {
    return Number.isInteger(size) && size >= this.#minSize && size <= this.options.maxSize;
  }

  #write(rules: readonly G[], genes: Genes, at: number): void {
    const { rule: genome, maxSize } = this.options;
    if (!this.#allows(rules.length)) {
      throw new InputError(
        `A set must hold ${this.#minSize} to ${maxSize} rules, not ${rules.length}`,
      );
    }
    const first = at + this.offset + 1;
    genes[first - 1] = rules.length;
    rules.forEach((rule, index) =>
      copyGenes(rule, 0, genes, first + index * genome.length, genome.length),
    );
    genes.fill(0, first + rules.length * genome.length, first + maxSize * genome.length);
  }
}
