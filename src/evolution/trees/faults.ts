import type { Genes } from '../genomes/genome.js';
import { CONSTANT, geneOf, symbolOf, type TreeShape } from './shape.js';

/** The parent of a tree's first node. */
export const ROOT = -1;

/** Whether a gene may be child number `place` of the symbol `parent`, in this tree. */
export type Fits = (gene: number, tree: number, parent: number, place: number) => boolean;

/** Says what keeps any genes at all from being whole trees within the limits, if anything does. */
export function shapeFaults(
  { definitions, arities, maxNodes, maxDepth }: TreeShape,
  fits: Fits,
): (genes: Genes, at: number) => string | undefined {
  /** At each depth: the parent, and its children still to come. */
  const parents = new Int32Array(maxDepth + 1).fill(ROOT);
  const waiting = new Uint8Array(maxDepth + 1);
  return (genes, at) => {
    let node = 0;
    for (let tree = 0; tree <= definitions.length; tree++) {
      waiting[0] = 1;
      for (let depth = 0; depth >= 0; node++) {
        if (node === maxNodes) return `has more than ${maxNodes} nodes`;
        if (depth === maxDepth) return `is more than ${maxDepth} nodes deep`;
        const gene = genes[at + node];
        const symbol = symbolOf(gene);
        const known =
          symbol === CONSTANT || (gene === geneOf(symbol) && symbol > 0 && symbol < arities.length);
        const place = depth === 0 ? 0 : arities[parents[depth]] - waiting[depth];
        if (!known || !fits(gene, tree, parents[depth], place)) {
          return `has something at node ${node} that cannot stand there`;
        }
        waiting[depth]--;
        waiting[++depth] = arities[symbol];
        parents[depth] = symbol;
        while (depth >= 0 && waiting[depth] === 0) depth--;
      }
    }
    return undefined;
  };
}
