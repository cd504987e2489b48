import type { Dataset } from '../../data/dataset.js';
import { pick, type Vocabulary } from '../../evolution/trees/vocabulary.js';
import { below, type Random } from '../../support/random.js';
import { nudged, rounded } from '../numbers.js';
import {
  ADD,
  FIRST_ARGUMENT,
  FIRST_CALL,
  FIRST_INPUT,
  geneOf,
  type Grammar,
  OPERATORS,
  type TreeOperator,
} from './symbols.js';

/** The share of leaves that are constants. */
const CONSTANTS = 0.2;
const SIMPLE_CONSTANTS = [0, 0.5, 1, 1, 2];

/** What formulas are made of. Some constants are drawn from `dataset`, so that they are on its scale. */
export function formulaVocabulary(
  grammar: Grammar,
  operators: readonly TreeOperator[],
  dataset?: Dataset,
): Vocabulary {
  const { definitions, inputs, arities } = grammar;
  const range = (first: number, length: number): number[] =>
    Array.from({ length }, (_, index) => first + index);
  const symbols = range(0, definitions.length + 1).map((tree) => [
    ...operators.map((name) => ADD + OPERATORS.indexOf(name)),
    ...range(FIRST_CALL, tree),
    ...(definitions[tree]?.arity
      ? range(FIRST_ARGUMENT, definitions[tree].arity)
      : range(FIRST_INPUT, inputs)),
  ]);
  const branches = symbols.map((all) => all.filter((symbol) => arities[symbol] > 0));
  const leaves = symbols.map((all) => all.filter((symbol) => arities[symbol] === 0));
  return {
    shape: grammar,
    typeCount: 1,
    rootTypes: symbols.map(() => 0),
    takes: Array.from(arities, (length) => Array.from({ length }, () => 0)),
    branches: (tree) => branches[tree],
    leafCount: (tree) => leaves[tree].length + 1,
    end(nodes, tree, _type, random) {
      const constant = random() < CONSTANTS;
      nodes.push(constant ? drawConstant(dataset, random) : geneOf(pick(leaves[tree], random)));
    },
    nudge: (constant, _type, random) => nudged(constant, Math.abs(constant) || 1, random),
  };
}

function drawConstant(dataset: Dataset | undefined, random: Random): number {
  const source = below(3, random);
  if (source === 0) return pick(SIMPLE_CONSTANTS, random);
  if (source === 1 || !dataset) return rounded(2 * random() - 1, 0.01);
  const value = pick(random() < 0.8 ? dataset.values : dataset.expected, random);
  return rounded(value, Math.abs(value) / 10);
}
