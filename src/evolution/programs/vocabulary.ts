import { sum } from '../../support/arrays.js';
import { describeValue, InputError, quote } from '../../support/errors.js';
import type { Random } from '../../support/random.js';
import { CONSTANT, FIRST_CALL, geneOf } from '../trees/shape.js';
import { pick, type Vocabulary } from '../trees/vocabulary.js';
import type { Language } from './language.js';
import type { ProgramConstants } from './options.js';

/** Larger genes are symbols. */
const LARGEST_CONSTANT = 1e19;

/** For one type in one tree: the symbols with children, and those that begin its smallest subtrees. */
interface Choices {
  readonly branches: number[];
  readonly endings: number[];
  readonly leafCount: number;
}

export function isConstant(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= LARGEST_CONSTANT;
}

export function programVocabulary(language: Language): Vocabulary {
  const { shape, typeNames, rootTypes, takes, constants } = language;
  const choices = rootTypes.map((_, tree) => choicesIn(language, tree));

  function end(nodes: number[], tree: number, type: number, random: Random): void {
    const symbol = pick(choices[tree][type].endings, random);
    const draws = constants[type] as ProgramConstants;
    nodes.push(symbol === CONSTANT ? checked(draws.draw(random)) : geneOf(symbol));
    for (const taken of takes[symbol]) end(nodes, tree, taken, random);
  }

  return {
    shape,
    typeCount: typeNames.length,
    rootTypes,
    takes,
    branches: (tree, type) => choices[tree][type].branches,
    leafCount: (tree, type) => choices[tree][type].leafCount,
    end,
    nudge(constant, type, random) {
      const draws = constants[type] as ProgramConstants;
      return checked(draws.mutate ? draws.mutate(constant, random) : draws.draw(random));
    },
  };
}

function checked(constant: unknown): number {
  // Adding 0 turns −0, which would print as 0, into 0.
  if (isConstant(constant)) return constant + 0;
  throw new InputError(`A constant must be a number within ±1e19, not ${describeValue(constant)}.`);
}

/** By type. A symbol is left out where the tree has no way to end one of its arguments. */
function choicesIn(language: Language, tree: number): Choices[] {
  const { typeNames, takes, constants, scopes, rootTypes, names } = language;
  const givers = constants.map((draws): number[] => (draws ? [CONSTANT] : []));
  for (const [symbol, type] of scopes[tree]) givers[type].push(symbol);
  const smallest = typeNames.map(() => Infinity);
  const sizeOf = (symbol: number): number => 1 + sum(takes[symbol].map((type) => smallest[type]));
  // No smallest subtree has a type within itself, so one round for each type is enough.
  for (let round = 0; round < typeNames.length; round++) {
    givers.forEach((symbols, type) => (smallest[type] = Math.min(...symbols.map(sizeOf))));
  }
  if (smallest[rootTypes[tree]] === Infinity) {
    const name =
      tree < scopes.length - 1 ? `The definition ${quote(names[FIRST_CALL + tree])}` : 'A program';
    throw new InputError(
      `${name} gives the type ${quote(typeNames[rootTypes[tree]])}, but no tree of that type can end. It needs a terminal or a constant.`,
    );
  }
  return givers.map((symbols, type) => ({
    branches: symbols.filter((symbol) => sizeOf(symbol) > 1 && sizeOf(symbol) < Infinity),
    endings: symbols.filter((symbol) => sizeOf(symbol) === smallest[type]),
    leafCount: symbols.filter((symbol) => sizeOf(symbol) === 1).length,
  }));
}
