import type { Genes } from '../genomes/genome.js';
import { type Population, sameGenes } from './population.js';

const NONE = -1;
const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

/** When two individuals count as the same. */
export interface Identity {
  hash(population: Population, index: number): number;
  equals(first: Population, a: number, second: Population, b: number): boolean;
}

/** By the genome's own rule. */
const DUPLICATES: Identity = {
  hash: hashOf,
  equals({ genome, genes }, a, second, b) {
    const { length } = genome;
    return genome.equals
      ? genome.equals(genes, a * length, second.genes, b * length)
      : sameGenes(genes, a * length, second.genes, b * length, length);
  },
};

/** The very same genes, with the very same costs. */
export const CLONES: Identity = {
  hash: ({ genome: { length }, genes, costs, objectives }, index) =>
    mix(hashGenes(genes, index * length, length), hashGenes(costs, index * objectives, objectives)),
  equals: ({ genome: { length }, genes, costs, objectives, violations }, a, second, b) =>
    sameGenes(genes, a * length, second.genes, b * length, length) &&
    sameGenes(costs, a * objectives, second.costs, b * objectives, objectives) &&
    (violations?.[a] ?? 0) === (second.violations?.[b] ?? 0),
};

/** A hash table of a population's members, by index, that finds duplicates without allocating. */
export class MemberSet {
  readonly #population: Population;
  readonly #identity: Identity;
  readonly #heads: Int32Array;
  readonly #hashes: Int32Array;
  // Linked both ways, so that removing one of many copies does not walk past the others.
  readonly #next: Int32Array;
  readonly #previous: Int32Array;

  /** Empty, with room for the indices below `capacity`. */
  constructor(population: Population, capacity: number, identity = DUPLICATES) {
    this.#identity = identity;
    this.#population = population;
    this.#heads = new Int32Array(2 ** (32 - Math.clz32(capacity))).fill(NONE);
    this.#hashes = new Int32Array(capacity);
    this.#next = new Int32Array(capacity);
    this.#previous = new Int32Array(capacity);
  }

  static of(population: Population, identity?: Identity): MemberSet {
    const members = new MemberSet(population, population.size, identity);
    for (let index = 0; index < population.size; index++) members.add(index);
    return members;
  }

  add(index: number): void {
    this.#hashes[index] = this.#identity.hash(this.#population, index);
    const bucket = this.#hashes[index] & (this.#heads.length - 1);
    const head = this.#heads[bucket];
    if (head !== NONE) this.#previous[head] = index;
    this.#next[index] = head;
    this.#previous[index] = NONE;
    this.#heads[bucket] = index;
  }

  /** Catches up with a member that was overwritten. */
  update(index: number): void {
    const next = this.#next[index];
    const previous = this.#previous[index];
    if (next !== NONE) this.#previous[next] = previous;
    if (previous !== NONE) this.#next[previous] = next;
    else this.#heads[this.#hashes[index] & (this.#heads.length - 1)] = next;
    this.add(index);
  }

  /** Whether a member equals `source`'s individual `index`. */
  has(source: Population, index: number): boolean {
    const hash = this.#identity.hash(source, index);
    let member = this.#heads[hash & (this.#heads.length - 1)];
    for (; member !== NONE; member = this.#next[member]) {
      if (this.#hashes[member] !== hash) continue;
      if (this.#identity.equals(this.#population, member, source, index)) return true;
    }
    return false;
  }
}

function hashOf({ genome, genes }: Population, index: number): number {
  const at = index * genome.length;
  if (genome.hash) return mix(0, genome.hash(genes, at));
  // Unequal genes may be equal by the genome's own rule, so their hashes must not differ.
  return genome.equals ? 0 : hashGenes(genes, at, genome.length);
}

export function hashGenes(genes: Genes, at: number, length: number): number {
  let hash = 0;
  for (let gene = at; gene < at + length; gene++) {
    float[0] = genes[gene] + 0;
    hash = mix(mix(hash, words[0]), words[1]);
  }
  return hash;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word ^ (word >>> 16), 0x9e3779b1) + 1;
  return product ^ (product >>> 15);
}
