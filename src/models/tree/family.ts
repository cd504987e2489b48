// How formulas are found:
// 1. The search starts with 1,024 random individuals, of depths 2 to 6. Half are full trees, and
//   half may end their branches early. This is known as ramped half-and-half.
// 2. Each parent is the best of 7 individuals drawn at random, which is called a tournament.
// 3. Of the offspring, 70% come from crossover, in which two parents swap subtrees.
// 4. Half of the offspring are then mutated. A subtree is regrown, wrapped in a new node or
//   replaced by its child, or one symbol or constant changes. A child that breaks a limit stays a
//   copy of its parent.
// 5. At the end, each part that can go without a loss of fitness is pruned, unless `polish` is
//   false.
// Scoring one row may visit at most 8 × `maxNodes` nodes, calls included, and at most 16 partial
// results may be waiting for their operator at once.

import type { Dataset } from '../../data/dataset.js';
import { crossover, mutate, tournament } from '../../evolution/breeding/notation.js';
import { treeGenome } from '../../evolution/trees/genome.js';
import { withDefaults } from '../../support/defaults.js';
import { InputError } from '../../support/errors.js';
import { admitAll, admitStart, misfit } from '../admit.js';
import type { Family } from '../family.js';
import { preferSmaller } from '../parsimony.js';
import { monotoneProver } from './monotone.js';
import { treeRegulariser } from './regulariser.js';
import { strayTreeScorer, treeScorer } from './evaluate.js';
import { treeFaults } from './faults.js';
import { treeLeastSquares } from './least-squares.js';
import { fromWords, toFormula, toWords } from './notation.js';
import { smallerTrees } from './simplify.js';
import {
  parseTree,
  TREE_DEFAULTS,
  treeGrammar,
  type TreeParameters,
  type TreeSpec,
} from './spec.js';
import { FIRST_INPUT, geneOf, nodesInUse, symbolOf, type TreeDefinition } from './symbols.js';
import { formulaVocabulary } from './vocabulary.js';

export function treeFamily(
  spec: TreeSpec,
  inputs: number,
  dataset?: Dataset,
): Family<TreeParameters> {
  const { operators, parsimony } = withDefaults(spec, TREE_DEFAULTS);
  const grammar = treeGrammar(spec, inputs);
  const { definitions, maxNodes } = grammar;
  const faultOf = treeFaults(grammar);
  const size = (genes: ArrayLike<number>, at: number): number => nodesInUse(grammar, genes, at);

  function padded(nodes: Float32Array): Float32Array {
    if (nodes.length > maxNodes) throw misfit(`has more than ${maxNodes} nodes`);
    return Float32Array.from({ length: maxNodes }, (_, node) => nodes[node] ?? 0);
  }

  return {
    kind: 'tree',
    genome: {
      ...treeGenome(formulaVocabulary(grammar, operators, dataset), Float32Array, faultOf),
      format: (genes, at) => toWords(grammar, genes, at).join('; '),
      parse(text, genes, at) {
        const nodes = fromWords(grammar, text.split(';'));
        if (nodes.length > maxNodes) throw new InputError(`There are over ${maxNodes} nodes.`);
        genes.fill(0, at, at + maxNodes).set(nodes, at);
      },
    },
    admit: (genomes) => admitAll(genomes, maxNodes, faultOf),
    decode(genes) {
      const trees = toWords(grammar, genes, 0);
      return {
        kind: 'tree',
        definitions: definitions.map(({ type, arity }, at) => ({ type, arity, body: trees[at] })),
        main: trees[definitions.length],
      };
    },
    encode(parameters, places) {
      const heads = signatures(parameters.definitions);
      if (heads !== signatures(definitions)) throw misfit(`has the definitions ${heads}`);
      const nodes = parseTree(parameters, places.length)[1].map((gene) => {
        const input = symbolOf(gene) - FIRST_INPUT;
        return input < 0 ? gene : geneOf(FIRST_INPUT + places[input]);
      });
      return admitStart(padded(nodes), faultOf);
    },
    scorer: (parameters) => treeScorer(...parseTree(parameters, inputs)),
    strayScorer: (parameters, turn) => strayTreeScorer(...parseTree(parameters, inputs), turn),
    describe: (parameters, columns) => toFormula(...parseTree(parameters, inputs), columns),
    size,
    simplify: (genes) => smallerTrees(grammar, genes).filter((child) => !faultOf(child, 0)),
    regulariser: treeRegulariser(grammar, operators),
    isMonotone: monotoneProver(grammar),
    // A run fills the setting in from `defaults`, unless it began in a release without least squares.
    leastSquares: (rising) =>
      spec.linearScaling === undefined
        ? undefined
        : treeLeastSquares({ grammar, operators, faultOf }, spec.linearScaling, rising),
    defaults: TREE_DEFAULTS,
    search: {
      population: 1024,
      strategy: 'generational',
      selection: tournament(7),
      pipeline: mutate(crossover(preferSmaller(size, parsimony), { likelihood: 0.7 }), {
        likelihood: 0.5,
      }),
      start: 'random',
    },
  };
}

function signatures(definitions: readonly TreeDefinition[]): string {
  return JSON.stringify(definitions, ['type', 'arity']);
}
