import { InputError } from '../../support/errors.js';
import { below, type Random } from '../../support/random.js';
import type { Genes, Genome } from '../genomes/genome.js';
import { TREE_MUTATIONS } from './mutations.js';
import { type Edit, rootsOf, splice } from './shape.js';
import { Span } from './span.js';
import { grow, pick, type Vocabulary } from './vocabulary.js';

/** The depths of random trees, where a lone node has depth 1. */
export interface DepthRange {
  /** The least that a tree is allowed. One that is not full may end sooner. */
  readonly min: number;
  /** The most. */
  readonly max: number;
}

const KOZA_START: DepthRange = { min: 2, max: 6 };
/** Draws before the smallest trees stand in, and then as many of those. */
const START_TRIES = 100;

/** Koza's operators, and some smaller mutations. A child that would be illegal stays its parent. */
export function treeGenome<G extends Genes>(
  vocabulary: Vocabulary,
  Storage: new (length: number) => G,
  faultOf: (genes: G, at: number) => string | undefined,
  start = KOZA_START,
): Genome<G> {
  const { shape, rootTypes } = vocabulary;
  const { definitions, maxNodes, maxDepth } = shape;
  const shallowest = Math.min(start.min, maxDepth);
  const deepest = Math.min(start.max, maxDepth);
  const child = new Storage(maxNodes);

  function apply(genes: G, at: number, edit: Edit | undefined): void {
    if (edit && splice(shape, genes, at, edit, child) && !faultOf(child, 0)) genes.set(child, at);
  }

  /** Ramped half-and-half. The definitions leave at least half of the room to the main tree. */
  function drawTrees(smallest: boolean, random: Random): number[] {
    const nodes: number[] = [];
    rootTypes.forEach((type, tree) => {
      if (smallest) return vocabulary.end(nodes, tree, type, random);
      const room =
        tree < definitions.length
          ? Math.max(1, Math.floor(maxNodes / Math.max(8, 2 * definitions.length)))
          : maxNodes - nodes.length;
      const depth = shallowest + below(deepest - shallowest + 1, random);
      grow(vocabulary, nodes, { tree, type, depth, room }, random() < 0.5, random);
    });
    return nodes;
  }

  return {
    length: maxNodes,
    allocate: (count) => new Storage(count * maxNodes),
    isLegal: (genes, at) => !faultOf(genes, at),

    randomize(genes, at, random) {
      let fault: string | undefined;
      for (let tries = 0; tries < 2 * START_TRIES; tries++) {
        const nodes = drawTrees(tries >= START_TRIES, random);
        // Trees that are cut short here are found to have too many nodes.
        genes.fill(0, at, at + maxNodes).set(nodes.slice(0, maxNodes), at);
        fault = faultOf(genes, at);
        if (!fault) return;
      }
      throw new InputError(`The limits are too tight: even the smallest individual ${fault}.`);
    },

    cross(genes, first, second, random) {
      const mother = Span.choose(vocabulary, genes, first, random);
      const father = new Span(vocabulary, genes, mother.tree, rootsOf(shape, genes, second));
      const ours = mother.chooseNode(random);
      const theirs = father.chooseOfType(mother.typeAt(ours), random);
      if (theirs === undefined) return;
      const given = mother.subtree(ours);
      apply(genes, first, [ours, father.subtree(theirs)]);
      apply(genes, second, [theirs, given]);
    },

    mutate(genes, at, random) {
      const mutation = pick(TREE_MUTATIONS, random);
      apply(genes, at, mutation(Span.choose(vocabulary, genes, at, random), random));
    },
  };
}
