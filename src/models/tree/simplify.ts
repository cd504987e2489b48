import { type Edit, splice } from '../../evolution/trees/shape.js';
import { rounded } from '../numbers.js';
import { treeScorer } from './evaluate.js';
import {
  childrenOf,
  endOf,
  FIRST_CALL,
  type Grammar,
  rootsOf,
  symbolOf,
  treesInUse,
} from './symbols.js';

/** The individual with one subtree cut down: to one of its children, to 0 or 1, or to its value. */
export function smallerTrees(grammar: Grammar, genes: Float32Array): Float32Array[] {
  const roots = rootsOf(grammar, genes, 0);
  const subtree = (node: number): Float32Array => genes.subarray(node, endOf(grammar, genes, node));
  const edits: Edit[] = [];
  for (const tree of treesInUse(genes, roots)) {
    for (let node = roots[tree]; node < roots[tree + 1]; node++) {
      const children = childrenOf(grammar, genes, node);
      if (children.length === 0) continue;
      const constant = subtree(node).every((gene) => symbolOf(gene) < FIRST_CALL);
      const values = constant ? [treeScorer(grammar, genes, node)(new Float64Array(), 0)] : [0, 1];
      for (const value of values) edits.push([node, [rounded(value, 0)]]);
      for (const child of children) edits.push([node, subtree(child)]);
    }
  }
  return edits.map((edit) => {
    const child = new Float32Array(genes.length);
    splice(grammar, genes, 0, edit, child);
    return child;
  });
}
