import { shapeFaults } from '../../evolution/trees/faults.js';
import type { FaultFinder } from '../admit.js';
import { isBounded } from '../numbers.js';
import { Linker } from './linker.js';
import {
  CONSTANT,
  FIRST_ARGUMENT,
  FIRST_CALL,
  FIRST_INPUT,
  type Grammar,
  STACK,
  symbolOf,
} from './symbols.js';

/** Checks any genes at all. What passes cannot overrun the stack, recurse or run long. */
export function treeFaults(grammar: Grammar): FaultFinder {
  const { definitions, maxSteps } = grammar;
  const linker = new Linker(grammar);
  const shapeFault = shapeFaults(grammar, (gene, tree) => {
    const symbol = symbolOf(gene);
    if (symbol === CONSTANT) return isBounded(gene);
    if (symbol >= FIRST_INPUT) return true;
    // A definition calls only earlier ones.
    if (symbol < FIRST_ARGUMENT) return symbol < FIRST_CALL + tree;
    return tree < definitions.length && symbol < FIRST_ARGUMENT + definitions[tree].arity;
  });

  return (genes, at) => {
    const fault = shapeFault(genes, at);
    if (fault) return fault;
    linker.link(genes, at);
    if (linker.steps > maxSteps) return `takes more than ${maxSteps} steps for a row`;
    return linker.slots > STACK ? `keeps more than ${STACK} values waiting at once` : undefined;
  };
}
