import { ContextStack } from '../../evolution/trees/contexts.js';
import { bounded, limited, strayed } from '../numbers.js';
import type { Scorer } from '../scorer.js';
import {
  ADD,
  childrenOf,
  CONSTANT,
  DIV,
  FIRST_ARGUMENT,
  FIRST_CALL,
  FIRST_INPUT,
  type Grammar,
  IF,
  MIN,
  MUL,
  rootsOf,
  SMALLEST_DIVISOR,
  SUB,
  symbolOf,
} from './symbols.js';

/** What a tree means: a plain walk with a context stack. Each result is rounded to f32. */
export function treeScorer(
  grammar: Grammar,
  genes: Float32Array,
  start?: number,
  apply = operate,
): Scorer {
  const { definitions } = grammar;
  const roots = rootsOf(grammar, genes, 0);
  const children = Array.from({ length: roots[roots.length - 1] }, (_, node) =>
    childrenOf(grammar, genes, node),
  );
  const contexts = new ContextStack(evaluate);
  let rows: Float64Array;
  let row: number;

  function evaluate(node: number): number {
    const symbol = symbolOf(genes[node]);
    if (symbol === CONSTANT) return genes[node];
    if (symbol >= FIRST_INPUT) return bounded(rows[row + symbol - FIRST_INPUT]);
    if (symbol >= FIRST_ARGUMENT) return contexts.read(symbol - FIRST_ARGUMENT);
    const nodes = children[node];
    if (symbol >= FIRST_CALL) {
      const called = symbol - FIRST_CALL;
      return contexts.call(definitions[called].type, roots[called], nodes);
    }
    const a = evaluate(nodes[0]);
    const b = evaluate(nodes[1]);
    return symbol === IF ? evaluate(nodes[a > b ? 2 : 3]) : apply(symbol, a, b);
  }

  return (values, at) => {
    rows = values;
    row = at;
    // Adding 0 turns −0 into 0.
    return evaluate(start ?? roots[definitions.length]) + 0;
  };
}

/** The same where a sum or product that is not exact may be rounded either way, as WGSL allows. */
export function strayTreeScorer(grammar: Grammar, genes: Float32Array, turn: number): Scorer {
  return treeScorer(grammar, genes, undefined, (operator, a, b) => {
    const nearest = operate(operator, a, b);
    if (operator === MUL) return nearest === a * b ? nearest : bounded(strayed(a * b, turn));
    if (operator !== ADD && operator !== SUB) return nearest;
    const term = operator === ADD ? b : -b;
    const exact = nearest - a === term && nearest - term === a;
    return exact ? nearest : limited(strayed(a + term, turn));
  });
}

/** Rounding an f64 result of f32 operands gives exactly what f32 arithmetic gives. */
function operate(operator: number, a: number, b: number): number {
  switch (operator) {
    case ADD:
      return limited(a + b);
    case SUB:
      return limited(a - b);
    case MUL:
      return bounded(a * b);
    case DIV:
      return Math.abs(b) < SMALLEST_DIVISOR ? 1 : bounded(a / b);
    case MIN:
      return Math.min(a, b);
    default:
      return Math.max(a, b);
  }
}
