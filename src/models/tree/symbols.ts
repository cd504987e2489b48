// A formula's genes are laid out as in evolution/trees/shape.ts, with constants within ±LARGEST.
// wasm/tree/interpret.ts and shaders/tree/interpret.wgsl use the same numbers.
import { FIRST_CALL, type TreeShape } from '../../evolution/trees/shape.js';

export {
  childrenOf,
  CONSTANT,
  endOf,
  FIRST_ARGUMENT,
  FIRST_CALL,
  geneOf,
  MOST_DEFINITIONS,
  nodesInUse,
  rootsOf,
  symbolOf,
  treesInUse,
} from '../../evolution/trees/shape.js';

export const OPERATORS = ['add', 'sub', 'mul', 'div', 'min', 'max', 'if'] as const;

/** A built-in node of a tree. `if` takes four values, and means `a > b ? c : d`. */
export type TreeOperator = (typeof OPERATORS)[number];

/** A subtree with arguments that an individual evolves beside its main tree, and can call. */
export interface TreeDefinition {
  /** A function (ADF) evaluates each argument once. A macro (ADM) does so at each read. */
  readonly type: 'function' | 'macro';
  /** From 0 to 4. */
  readonly arity: number;
}

export const [ADD, SUB, MUL, DIV, MIN, MAX, IF] = [1, 2, 3, 4, 5, 6, 7];
/** Only in linked code: a place on the value stack. */
export const FIRST_SLOT = 32;
export const FIRST_INPUT = 64;

export const MOST_ARGUMENTS = 4;
/** Values that may be waiting at once. */
export const STACK = 16;
/** A division by anything closer to 0 gives 1. Any other quotient fits an f32. */
export const SMALLEST_DIVISOR = 2 ** -64;

/** What the genes of one run mean, and how large an individual may be. */
export interface Grammar extends TreeShape {
  readonly inputs: number;
  readonly definitions: readonly TreeDefinition[];
  /** Nodes visited for one row, calls included. Macros could otherwise take exponential time. */
  readonly maxSteps: number;
}

export function grammarOf(
  inputs: number,
  definitions: readonly TreeDefinition[],
  maxNodes: number,
  maxDepth: number,
): Grammar {
  const arities = new Uint8Array(FIRST_INPUT + inputs).fill(2, ADD, IF);
  arities[IF] = 4;
  definitions.forEach(({ arity }, index) => (arities[FIRST_CALL + index] = arity));
  return { inputs, definitions, arities, maxNodes, maxDepth, maxSteps: 8 * maxNodes };
}
