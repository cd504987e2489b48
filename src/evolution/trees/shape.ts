// An individual is its definitions' bodies and then its main tree, each in prefix order with a gene
// for each node, and zeros after. A gene nearer to 0 than 2^64 is a constant, and symbol k is the
// gene k · 2^64. The symbols that are not named here belong to the language.
import type { Genes } from '../genomes/genome.js';

export const CONSTANT = 0;
export const FIRST_CALL = 8;
export const FIRST_ARGUMENT = 16;
export const MOST_DEFINITIONS = FIRST_ARGUMENT - FIRST_CALL;

/** How the genes of one run form trees, and how large an individual may be. */
export interface TreeShape {
  /** The trees beside the main one. Each may call those before it. */
  readonly definitions: readonly { readonly type: 'function' | 'macro'; readonly arity: number }[];
  /** The children of each symbol. */
  readonly arities: Uint8Array;
  readonly maxNodes: number;
  readonly maxDepth: number;
}

/** A subtree to take out, and the nodes to put in its place. */
export type Edit = readonly [node: number, nodes: ArrayLike<number>];

export function symbolOf(gene: number): number {
  return (gene * 2 ** -64) | 0;
}

export function geneOf(symbol: number): number {
  return symbol * 2 ** 64;
}

export function isCall(symbol: number): boolean {
  return symbol >= FIRST_CALL && symbol < FIRST_ARGUMENT;
}

/** Where the subtree that starts at `node` ends. */
export function endOf({ arities }: TreeShape, genes: ArrayLike<number>, node: number): number {
  let end = node;
  for (let open = 1; open > 0; end++) open += arities[symbolOf(genes[end])] - 1;
  return end;
}

export function childrenOf(shape: TreeShape, genes: ArrayLike<number>, node: number): number[] {
  const children: number[] = [];
  for (let child = node + 1; children.length < shape.arities[symbolOf(genes[node])];) {
    children.push(child);
    child = endOf(shape, genes, child);
  }
  return children;
}

/** Where each tree starts, the main one last, and then where that ends. */
export function rootsOf(shape: TreeShape, genes: ArrayLike<number>, at: number): number[] {
  const roots = [at];
  for (let tree = 0; tree <= shape.definitions.length; tree++) {
    roots.push(endOf(shape, genes, roots[tree]));
  }
  return roots;
}

/** The main tree and the definitions that it reaches, from the last to the first. */
export function treesInUse(genes: ArrayLike<number>, roots: readonly number[]): number[] {
  const trees: number[] = [];
  let called = 1 << (roots.length - 2);
  for (let tree = roots.length - 2; tree >= 0; tree--) {
    if (((called >> tree) & 1) === 0) continue;
    trees.push(tree);
    for (let node = roots[tree]; node < roots[tree + 1]; node++) {
      const symbol = symbolOf(genes[node]);
      if (isCall(symbol)) called |= 1 << (symbol - FIRST_CALL);
    }
  }
  return trees;
}

export function nodesInUse(shape: TreeShape, genes: ArrayLike<number>, at: number): number {
  const roots = rootsOf(shape, genes, at);
  return treesInUse(genes, roots).reduce((nodes, tree) => nodes + roots[tree + 1] - roots[tree], 0);
}

/** Writes the individual at `at`, edited, into `child`. False if it is too large for that. */
export function splice(
  shape: TreeShape,
  genes: Genes,
  at: number,
  [node, nodes]: Edit,
  child: Genes,
): boolean {
  const resume = endOf(shape, genes, node);
  const end = rootsOf(shape, genes, at)[shape.definitions.length + 1];
  if (node - at + nodes.length + end - resume > child.length) return false;
  let to = 0;
  for (let from = at; from < node; from++) child[to++] = genes[from];
  for (let from = 0; from < nodes.length; from++) child[to++] = nodes[from];
  for (let from = resume; from < end; from++) child[to++] = genes[from];
  child.fill(0, to);
  return true;
}
