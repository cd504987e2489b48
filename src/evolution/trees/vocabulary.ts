import { below, type Random } from '../../support/random.js';
import type { Genes } from '../genomes/genome.js';
import { geneOf, symbolOf, type TreeShape } from './shape.js';

/**
 * What trees are made of. `tree` is a definition's number, or their count for the main tree. Types
 * are numbered from 0, which is the only one of a language without types.
 */
export interface Vocabulary {
  readonly shape: TreeShape;
  readonly typeCount: number;
  /** The type that each tree gives. */
  readonly rootTypes: readonly number[];
  /** The types of each symbol's children. */
  readonly takes: readonly (readonly number[])[];
  /** The symbols with children that give `type`. */
  branches(tree: number, type: number): readonly number[];
  /** How many kinds of leaf give it. */
  leafCount(tree: number, type: number): number;
  /** Appends one of the smallest subtrees that give `type`: a leaf, where there is one. */
  end(nodes: number[], tree: number, type: number, random: Random): void;
  /** What a constant mutates into. */
  nudge(constant: number, type: number, random: Random): number;
}

/** Where a subtree is to stand, and the levels and nodes that it may have. */
export interface Site {
  readonly tree: number;
  readonly type: number;
  readonly depth: number;
  readonly room: number;
}

/**
 * Appends a random subtree. A `full` one has leaves only on its last level, as far as the room
 * allows. Otherwise each node is drawn from all the symbols. A type without leaves can overrun the site.
 */
export function grow(
  vocabulary: Vocabulary,
  nodes: number[],
  { tree, type, depth, room }: Site,
  full: boolean,
  random: Random,
): void {
  const branches = vocabulary.branches(tree, type);
  const count = branches.length;
  // With many leaves to choose from, nearly every tree would be a lone one.
  const leaves = Math.min(vocabulary.leafCount(tree, type), count);
  const branching = depth > 1 && count > 0 && (full || below(count + leaves, random) < count);
  const symbol = branching ? pick(branches, random) : undefined;
  if (symbol === undefined || vocabulary.takes[symbol].length >= room) {
    return vocabulary.end(nodes, tree, type, random);
  }
  const end = nodes.length + room;
  nodes.push(geneOf(symbol));
  vocabulary.takes[symbol].forEach((taken, place, { length }) => {
    const share = Math.floor((end - nodes.length) / (length - place));
    grow(vocabulary, nodes, { tree, type: taken, depth: depth - 1, room: share }, full, random);
  });
}

/** The type of each node of the tree at `start`. A constant's follows from its place alone. */
export function typesIn(
  { rootTypes, takes }: Vocabulary,
  genes: Genes,
  tree: number,
  start: number,
): number[] {
  const types: number[] = [];
  for (const open = [rootTypes[tree]]; open.length > 0;) {
    const taken = takes[symbolOf(genes[start + types.length])];
    types.push(open.pop() as number);
    for (let place = taken.length - 1; place >= 0; place--) open.push(taken[place]);
  }
  return types;
}

export function pick<Item>(items: ArrayLike<Item>, random: Random): Item {
  return items[below(items.length, random)];
}
