import { below, type Random, shuffle } from '../../support/random.js';
import { hashGenes } from '../engine/duplicates.js';
import type { Genes, Genome } from './genome.js';
import { sameGenes } from '../engine/population.js';

/** What one rule is. Any genome will do. */
export type RuleGenome<G extends Genes = Genes, Value = unknown> = Pick<
  Genome<G, Value>,
  | 'length'
  | 'allocate'
  | 'randomize'
  | 'space'
  | 'isLegal'
  | 'decode'
  | 'encode'
  | 'repair'
  | 'format'
  | 'parse'
> &
  Partial<Pick<Genome<G, Value>, 'mutate'>>;

const EMPTY_HASH = 0x2f0b4c47;

/** An ordered list of rules, each an array of genes of its own. */
export class RuleSet<G extends Genes = Genes> {
  constructor(
    /** The shape of one rule. */
    readonly genome: RuleGenome<G>,
    /** The genes of each rule, in order. */
    readonly rules: G[] = [],
  ) {}

  /** Appends the rule itself, not a copy. */
  add(rule: G): void {
    this.rules.push(rule);
  }

  /** Appends a new random rule. */
  addRandom(random: Random): void {
    const rule = this.genome.allocate(1);
    this.genome.randomize(rule, 0, random);
    this.genome.repair?.(rule, 0);
    this.add(rule);
  }

  /** Takes a rule out and returns it, if there is one at `index`. The others keep their order. */
  remove(index: number): G | undefined {
    return index in this.rules ? this.rules.splice(index, 1)[0] : undefined;
  }

  /** Takes out a random rule, if there is one, and returns it. */
  removeRandom(random: Random): G | undefined {
    return this.remove(below(this.rules.length, random));
  }

  /** Appends copies of the other set's rules. */
  join(other: RuleSet<G>): void {
    other.#deal(() => this);
  }

  /** Puts the rules in a random order. */
  shuffle(random: Random): void {
    shuffle(this.rules, random);
  }

  /** Appends copies to `sets`: the rules before the first cut to the first, and so on. */
  splitAt(cuts: readonly number[], sets: readonly RuleSet<G>[]): void {
    if (sets.length !== cuts.length + 1) {
      throw new RangeError(`${cuts.length} cuts need ${cuts.length + 1} sets, not ${sets.length}.`);
    }
    this.#deal((index) => sets[cuts.filter((cut) => cut <= index).length]);
  }

  /** Appends a copy of each rule to one of `sets`, drawn uniformly. */
  splitAtRandom(sets: readonly RuleSet<G>[], random: Random): void {
    this.#deal(() => sets[below(sets.length, random)]);
  }

  /** Appends a copy of each rule to `first` with this chance, and otherwise to `second`. */
  splitInTwo(first: RuleSet<G>, second: RuleSet<G>, chance: number, random: Random): void {
    this.#deal(() => (random() < chance ? first : second));
  }

  /** Whether both hold the same rules equally often, in any order. */
  equals(other: RuleSet<G>): boolean {
    const unmatched = [...other.rules];
    for (const rule of this.rules) {
      const twin = unmatched.findIndex((each) => sameGenes(rule, 0, each, 0, rule.length));
      if (twin < 0) return false;
      unmatched.splice(twin, 1);
    }
    return unmatched.length === 0;
  }

  /** A 32-bit number that is the same wherever `equals` holds. */
  hash(): number {
    return this.rules.reduce(
      (total, rule) => (total + hashGenes(rule, 0, rule.length)) | 0,
      EMPTY_HASH,
    );
  }

  #deal(choose: (index: number) => RuleSet<G>): void {
    this.rules.forEach((rule, index) => choose(index).add(rule.slice() as G));
  }
}
