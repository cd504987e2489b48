import * as v from 'valibot';
import { InputError } from '../../support/errors.js';
import { withDefaults } from '../../support/defaults.js';
import { check, numberBetween, oneOf, wholeNumber } from '../../support/schema.js';
import { treeFaults } from './faults.js';
import { fromWords } from './notation.js';
import {
  type Grammar,
  grammarOf,
  MOST_ARGUMENTS,
  MOST_DEFINITIONS,
  OPERATORS,
  type TreeDefinition,
  type TreeOperator,
} from './symbols.js';

/** The settings of a formula that genetic programming finds. */
export interface TreeSpec {
  /** Tells the kinds of model apart, here and in a model file. */
  readonly kind: 'tree';
  /** Default: all of `add`, `sub`, `mul`, `div`, `min`, `max` and `if`. */
  readonly operators?: readonly TreeOperator[];
  /** Up to 8, each of which may call the earlier ones. Default: a function and a macro of arity 2. */
  readonly definitions?: readonly TreeDefinition[];
  /** In all the trees of an individual together. Default 48, and at most 512. */
  readonly maxNodes?: number;
  /** Of each tree, where a lone node has depth 1. Default 17, and at most 32. */
  readonly maxDepth?: number;
  /** The chance that a parent is the smaller of two selected members. Default 0.4. */
  readonly parsimony?: number;
  /** For distance: training judges each formula f as the best a + b·f, and writes a and b into the result. Default true, unless with `auto`. */
  readonly linearScaling?: boolean;
}

/** A formula. Each tree is its nodes in prefix order, such as `add x1 f1 x2 0.5`. */
export interface TreeParameters {
  /** Tells the kinds of model apart, here and in a model file. */
  readonly kind: 'tree';
  /** The functions and macros that it can call. */
  readonly definitions: (TreeDefinition & { readonly body: string })[];
  /** The formula, in the notation of a model file. */
  readonly main: string;
}

const MOST_NODES = 512;
const MOST_DEPTH = 32;

export const TREE_DEFAULTS: Required<Omit<TreeSpec, 'kind'>> = {
  operators: OPERATORS,
  definitions: [
    { type: 'function', arity: 2 },
    { type: 'macro', arity: 2 },
  ],
  maxNodes: 48,
  maxDepth: 17,
  parsimony: 0.4,
  linearScaling: true,
};

function definitionList(entries: v.ObjectEntries): v.GenericSchema {
  const head = { type: oneOf(['function', 'macro']), arity: wholeNumber(0, MOST_ARGUMENTS) };
  return v.pipe(
    v.array(v.strictObject({ ...head, ...entries })),
    v.maxLength(MOST_DEFINITIONS, `can hold at most ${MOST_DEFINITIONS}`),
  );
}

export function treeSchema(): v.GenericSchema {
  return v.strictObject({
    kind: v.literal('tree'),
    operators: v.optional(v.pipe(v.array(oneOf(OPERATORS)), v.nonEmpty('is empty'))),
    definitions: v.optional(definitionList({})),
    maxNodes: v.optional(wholeNumber(2 * MOST_DEFINITIONS, MOST_NODES)),
    maxDepth: v.optional(wholeNumber(2, MOST_DEPTH)),
    parsimony: v.optional(numberBetween(0, 1)),
    linearScaling: v.optional(v.boolean()),
  });
}

export function treeGrammar(spec: TreeSpec, inputs: number): Grammar {
  const { definitions, maxNodes, maxDepth } = withDefaults(spec, TREE_DEFAULTS);
  return grammarOf(inputs, definitions, maxNodes, maxDepth);
}

/** A model's own grammar and genes, whatever the limits of the run that found it. */
export function parseTree(
  { definitions, main }: TreeParameters,
  inputs: number,
): [Grammar, Float32Array] {
  const grammar = grammarOf(inputs, definitions, MOST_NODES, MOST_DEPTH);
  return [grammar, fromWords(grammar, [...definitions.map(({ body }) => body), main])];
}

export function readTreeParameters(fields: unknown, inputs: number): TreeParameters {
  const schema = v.strictObject({
    kind: v.literal('tree'),
    definitions: definitionList({ body: v.string() }),
    main: v.string(),
  });
  const parameters = check(schema, fields, 'field') as TreeParameters;
  const [grammar, genes] = parseTree(parameters, inputs);
  const fault = treeFaults(grammar)(genes, 0);
  if (fault) throw new InputError(`Its formula ${fault}.`);
  return parameters;
}
