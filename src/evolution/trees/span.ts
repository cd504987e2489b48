import { below, type Random } from '../../support/random.js';
import type { Genes } from '../genomes/genome.js';
import { endOf, rootsOf, symbolOf, treesInUse } from './shape.js';
import { typesIn, type Vocabulary } from './vocabulary.js';

/** The share of chosen nodes that have children. */
const BRANCH_CHOICE = 0.9;

/** One tree of an individual, from which an operator picks nodes. */
export class Span {
  readonly start: number;
  readonly end: number;
  readonly #types: number[] | undefined;

  constructor(
    readonly vocabulary: Vocabulary,
    readonly genes: Genes,
    readonly tree: number,
    roots: readonly number[],
  ) {
    this.start = roots[tree];
    this.end = roots[tree + 1];
    if (vocabulary.typeCount > 1) this.#types = typesIn(vocabulary, genes, tree, this.start);
  }

  /** One of the trees that the result depends on, in proportion to their sizes. */
  static choose(vocabulary: Vocabulary, genes: Genes, at: number, random: Random): Span {
    const roots = rootsOf(vocabulary.shape, genes, at);
    let chosen = 0;
    let nodes = 0;
    for (const tree of treesInUse(genes, roots)) {
      const size = roots[tree + 1] - roots[tree];
      if (random() * (nodes += size) < size) chosen = tree;
    }
    return new Span(vocabulary, genes, chosen, roots);
  }

  typeAt(node: number): number {
    return this.#types ? this.#types[node - this.start] : 0;
  }

  isBranch(node: number): boolean {
    return this.vocabulary.shape.arities[symbolOf(this.genes[node])] > 0;
  }

  subtree(node: number): number[] {
    const { genes, vocabulary } = this;
    const nodes: number[] = [];
    const end = endOf(vocabulary.shape, genes, node);
    for (let at = node; at < end; at++) nodes.push(genes[at]);
    return nodes;
  }

  anyNode(random: Random): number {
    return this.start + below(this.end - this.start, random);
  }

  /** Koza's choice, which favours nodes with children. The root stands in where there is none. */
  chooseNode(random: Random): number {
    const branching = random() < BRANCH_CHOICE;
    return this.find((node) => this.isBranch(node) === branching, random) ?? this.start;
  }

  /** The same among the nodes of one type, if there are any. */
  chooseOfType(type: number, random: Random): number | undefined {
    if (!this.#types) return this.chooseNode(random);
    const branching = random() < BRANCH_CHOICE;
    const fits = (node: number): boolean => this.typeAt(node) === type;
    return (
      this.find((node) => fits(node) && this.isBranch(node) === branching, random) ??
      this.find(fits, random)
    );
  }

  /** One of the nodes that pass `test`, each as likely as the others. */
  find(test: (node: number) => boolean, random: Random): number | undefined {
    const { start, end } = this;
    let count = 0;
    for (let node = start; node < end; node++) if (test(node)) count++;
    let left = below(count, random);
    for (let node = start; node < end; node++) if (test(node) && left-- === 0) return node;
    return undefined;
  }
}
