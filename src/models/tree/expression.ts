import { parseTree, type TreeParameters } from './spec.js';
import {
  ADD,
  childrenOf,
  CONSTANT,
  FIRST_ARGUMENT,
  FIRST_CALL,
  FIRST_INPUT,
  OPERATORS,
  rootsOf,
  symbolOf,
  type TreeOperator,
  treesInUse,
} from './symbols.js';

/** A tree as nested objects. A constant is an f32, and the other numbers count from 0. */
export type Expression =
  | { constant: number }
  | { input: number }
  | { argument: number }
  | { call: number; operands: Expression[] }
  | { operator: TreeOperator; operands: Expression[] };

export interface Formula {
  readonly main: Expression;
  /** The definitions that it reaches, by their number. */
  readonly bodies: ReadonlyMap<number, Expression>;
  /** The inputs that those trees name, in rising order. */
  readonly used: number[];
}

export function formulaOf(parameters: TreeParameters, inputs: number): Formula {
  const [grammar, genes] = parseTree(parameters, inputs);
  const used = new Set<number>();

  function read(node: number): Expression {
    const symbol = symbolOf(genes[node]);
    if (symbol === CONSTANT) return { constant: genes[node] };
    if (symbol >= FIRST_INPUT) {
      used.add(symbol - FIRST_INPUT);
      return { input: symbol - FIRST_INPUT };
    }
    if (symbol >= FIRST_ARGUMENT) return { argument: symbol - FIRST_ARGUMENT };
    const operands = childrenOf(grammar, genes, node).map(read);
    return symbol >= FIRST_CALL
      ? { call: symbol - FIRST_CALL, operands }
      : { operator: OPERATORS[symbol - ADD], operands };
  }

  const roots = rootsOf(grammar, genes, 0);
  const [last, ...called] = treesInUse(genes, roots);
  const bodies = new Map(called.map((tree) => [tree, read(roots[tree])]));
  return { main: read(roots[last]), bodies, used: [...used].sort((a, b) => a - b) };
}
