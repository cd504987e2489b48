import { indices } from '../../support/arrays.js';
import type { Regulariser, WowaWeights } from '../family.js';
import { rounded } from '../numbers.js';
import {
  ADD,
  FIRST_INPUT,
  geneOf,
  type Grammar,
  MUL,
  OPERATORS,
  rootsOf,
  type TreeOperator,
  treesInUse,
} from './symbols.js';

/** The log-likelihood that a node has to earn, and the less for one that the plain sum has too. */
const NODE_PENALTY = 2;
const SUM_PENALTY = 0.02;

export function treeRegulariser(grammar: Grammar, operators: readonly TreeOperator[]): Regulariser {
  const canSum = [ADD, MUL].every((symbol) => operators.includes(OPERATORS[symbol - ADD]));
  let sum: { centre: WowaWeights; genes: Float32Array } | undefined;
  function genesNear(centre: WowaWeights): Float32Array | undefined {
    if (canSum && sum?.centre !== centre) sum = { centre, genes: weightedSum(grammar, centre) };
    return sum?.genes;
  }
  return {
    genesNear,
    // The start is shrunk on purpose, and a least-squares line would stretch it back at no penalty.
    defaults: { linearScaling: false },
    penalty(genes, at, centre) {
      const roots = rootsOf(grammar, genes, at);
      const spare = Array.from(genesNear(centre) ?? []);
      let total = 0;
      for (const tree of treesInUse(genes, roots)) {
        for (const gene of genes.subarray(roots[tree], roots[tree + 1])) {
          const place = gene === 0 ? -1 : spare.indexOf(gene);
          if (place >= 0) spare[place] = NaN;
          total += place >= 0 ? SUM_PENALTY : NODE_PENALTY;
        }
      }
      return total;
    },
  };
}

/** The heaviest terms of the sum that fit, after a stand-in for each definition. */
function weightedSum(
  { definitions, maxNodes, maxDepth }: Grammar,
  { p }: WowaWeights,
): Float32Array {
  const room = Math.min(Math.floor((maxNodes - definitions.length + 1) / 4), 2 ** (maxDepth - 2));
  const heaviest = indices(p.length).sort((a, b) => p[b] - p[a]);
  const used = Array.from(heaviest.filter((input, at) => at < room && (at === 0 || p[input] > 0)));
  const total = used.reduce((all, input) => all + p[input], 0);
  function add(terms: readonly number[]): number[] {
    if (terms.length === 1)
      return [geneOf(MUL), rounded(p[terms[0]] / total, 1e-4), geneOf(FIRST_INPUT + terms[0])];
    // A chain prints without brackets, and a balanced tree is the shallowest.
    const split = terms.length < maxDepth && terms === used ? 0 : Math.ceil(terms.length / 2);
    if (split > 0) return [geneOf(ADD), ...add(terms.slice(0, split)), ...add(terms.slice(split))];
    return [...terms.slice(1).map(() => geneOf(ADD)), ...terms.flatMap((input) => add([input]))];
  }
  const genes = new Float32Array(maxNodes);
  genes.set(add(used), definitions.length);
  return genes;
}
