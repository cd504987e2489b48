import type { Genome } from '../../evolution/genomes/genome.js';
import { below, type Random } from '../../support/random.js';
import type { FaultFinder } from '../admit.js';
import { nudged } from '../numbers.js';
import type { TreeBuilder } from './builder.js';
import {
  childrenOf,
  CONSTANT,
  endOf,
  geneOf,
  type Grammar,
  rootsOf,
  symbolOf,
  treesInUse,
} from './symbols.js';

const SHALLOWEST_START = 2;
const DEEPEST_START = 6;
const DEEPEST_MUTATION = 5;
/** The share of chosen nodes that have children. */
const BRANCH_CHOICE = 0.9;

/** One tree of an individual: its number, and where its nodes lie. */
interface Span {
  readonly tree: number;
  readonly start: number;
  readonly end: number;
}

/** A subtree to take out, and the nodes to put in its place. */
export type Edit = readonly [node: number, nodes: ArrayLike<number>];

/** Koza's operators, and some smaller mutations. A child that would be illegal stays its parent. */
export function treeGenome(builder: TreeBuilder, faultOf: FaultFinder): Genome<Float32Array> {
  const { grammar } = builder;
  const { definitions, arities, maxNodes, maxDepth } = grammar;
  const child = new Float32Array(maxNodes);

  function apply(genes: Float32Array, at: number, edit: Edit | undefined): void {
    if (edit && splice(grammar, genes, at, edit, child) && !faultOf(child, 0)) genes.set(child, at);
  }

  /** One of the trees that the score depends on, in proportion to their sizes. */
  function chooseTree(genes: Float32Array, at: number, random: Random): Span {
    const roots = rootsOf(grammar, genes, at);
    let chosen = 0;
    let nodes = 0;
    for (const tree of treesInUse(genes, roots)) {
      const size = roots[tree + 1] - roots[tree];
      if (random() * (nodes += size) < size) chosen = tree;
    }
    return { tree: chosen, start: roots[chosen], end: roots[chosen + 1] };
  }

  function chooseNode(genes: Float32Array, span: Span, random: Random): number {
    const branching = random() < BRANCH_CHOICE;
    const test = (symbol: number): boolean => arities[symbol] > 0 === branching;
    return findNode(genes, span, test, random) ?? span.start;
  }

  function subtree(genes: Float32Array, node: number): number[] {
    const nodes: number[] = [];
    for (let at = node, end = endOf(grammar, genes, node); at < end; at++) nodes.push(genes[at]);
    return nodes;
  }

  type Mutation = (genes: Float32Array, span: Span, random: Random) => Edit | undefined;

  const regrow: Mutation = (genes, span, random) => {
    const nodes: number[] = [];
    builder.grow(nodes, span.tree, 1 + below(DEEPEST_MUTATION, random), maxNodes, false, random);
    return [chooseNode(genes, span, random), nodes];
  };

  const replaceSymbol: Mutation = (genes, { tree, start, end }, random) => {
    const node = start + below(end - start, random);
    const nodes = subtree(genes, node);
    if (nodes.length === 1) return [node, [builder.leaf(tree, random)]];
    const symbol = builder.branch(tree, random);
    if (arities[symbol] !== arities[symbolOf(nodes[0])]) return undefined;
    return [node, nodes.with(0, geneOf(symbol))];
  };

  const wrap: Mutation = (genes, { tree, start, end }, random) => {
    const node = start + below(end - start, random);
    const symbol = builder.branch(tree, random);
    const kept = below(arities[symbol], random);
    const nodes = [geneOf(symbol)];
    for (let place = 0; place < arities[symbol]; place++) {
      nodes.push(...(place === kept ? subtree(genes, node) : [builder.leaf(tree, random)]));
    }
    return [node, nodes];
  };

  const hoist: Mutation = (genes, span, random) => {
    const node = findNode(genes, span, (symbol) => arities[symbol] > 0, random);
    if (node === undefined) return undefined;
    const children = childrenOf(grammar, genes, node);
    return [node, subtree(genes, children[below(children.length, random)])];
  };

  const tune: Mutation = (genes, span, random) => {
    const node = findNode(genes, span, (symbol) => symbol === CONSTANT, random);
    if (node === undefined) return replaceSymbol(genes, span, random);
    return [node, [nudged(genes[node], Math.abs(genes[node]) || 1, random)]];
  };

  const mutations = [regrow, replaceSymbol, wrap, hoist, tune];

  return {
    length: maxNodes,
    allocate: (count) => new Float32Array(count * maxNodes),
    isLegal: (genes, at) => !faultOf(genes, at),

    // Ramped half-and-half. The definitions leave at least half of the room to the main tree.
    randomize(genes, at, random) {
      const deepest = Math.min(DEEPEST_START, maxDepth);
      do {
        const nodes: number[] = [];
        for (let tree = 0; tree <= definitions.length; tree++) {
          const room =
            tree < definitions.length
              ? Math.max(1, Math.floor(maxNodes / Math.max(8, 2 * definitions.length)))
              : maxNodes - nodes.length;
          const depth = SHALLOWEST_START + below(deepest - SHALLOWEST_START + 1, random);
          builder.grow(nodes, tree, depth, room, random() < 0.5, random);
        }
        genes.fill(0, at, at + maxNodes).set(nodes, at);
      } while (faultOf(genes, at));
    },

    cross(genes, first, second, random) {
      const span = chooseTree(genes, first, random);
      const { tree } = span;
      const roots = rootsOf(grammar, genes, second);
      const ours = chooseNode(genes, span, random);
      const theirs = chooseNode(genes, { tree, start: roots[tree], end: roots[tree + 1] }, random);
      const given = subtree(genes, ours);
      apply(genes, first, [ours, subtree(genes, theirs)]);
      apply(genes, second, [theirs, given]);
    },

    mutate(genes, at, random) {
      const mutation = mutations[below(mutations.length, random)];
      apply(genes, at, mutation(genes, chooseTree(genes, at, random), random));
    },
  };
}

/** Writes the individual at `at`, edited, into `child`. False if it is too large for that. */
export function splice(
  grammar: Grammar,
  genes: Float32Array,
  at: number,
  [node, nodes]: Edit,
  child: Float32Array,
): boolean {
  const resume = endOf(grammar, genes, node);
  const end = rootsOf(grammar, genes, at)[grammar.definitions.length + 1];
  if (node - at + nodes.length + end - resume > child.length) return false;
  let to = 0;
  for (let from = at; from < node; from++) child[to++] = genes[from];
  for (let from = 0; from < nodes.length; from++) child[to++] = nodes[from];
  for (let from = resume; from < end; from++) child[to++] = genes[from];
  child.fill(0, to);
  return true;
}

/** One of the nodes whose symbols pass `test`, each as likely as the others. */
function findNode(
  genes: Float32Array,
  { start, end }: Span,
  test: (symbol: number) => boolean,
  random: Random,
): number | undefined {
  let count = 0;
  for (let node = start; node < end; node++) count += Number(test(symbolOf(genes[node])));
  let left = below(count, random);
  for (let node = start; node < end; node++) {
    if (test(symbolOf(genes[node])) && left-- === 0) return node;
  }
  return undefined;
}
