import type { Genes } from '../genomes/genome.js';
import { ROOT, shapeFaults } from '../trees/faults.js';
import {
  CONSTANT,
  FIRST_ARGUMENT,
  FIRST_CALL,
  isCall,
  symbolOf,
  type TreeShape,
} from '../trees/shape.js';
import { allows, FIRST_PRIMITIVE, type Language } from './language.js';
import { isConstant } from './vocabulary.js';

/** What one evaluation of a tree takes: nodes visited, and reads of each argument. */
interface Effort {
  steps: number;
  readonly reads: number[];
}

/** Checks any genes at all. What passes is well typed, within the limits, and cannot recurse. */
export function programFaults(
  language: Language,
): (genes: Genes, at: number) => string | undefined {
  const { shape, takes, rootTypes, maxSteps } = language;
  const shapeFault = shapeFaults(shape, (gene, tree, parent, place) => {
    const symbol = symbolOf(gene);
    if (symbol === CONSTANT && !isConstant(gene)) return false;
    return allows(language, tree, symbol, parent === ROOT ? rootTypes[tree] : takes[parent][place]);
  });
  const canRunLong = shape.definitions.length > 0 || maxSteps < shape.maxNodes;
  return (genes, at) => {
    const fault = shapeFault(genes, at);
    if (fault || !canRunLong || stepsOf(shape, genes, at) <= maxSteps) return fault;
    return `takes more than ${maxSteps} steps`;
  };
}

/** Nested macros can take exponential time. A lazy function is taken to read each argument once. */
function stepsOf({ definitions, arities }: TreeShape, genes: Genes, at: number): number {
  const efforts: Effort[] = [];
  let next = at;
  function visit(effort: Effort, times: number): void {
    const symbol = symbolOf(genes[next++]);
    const called = isCall(symbol) ? efforts[symbol - FIRST_CALL] : undefined;
    const macro = called && definitions[symbol - FIRST_CALL].type === 'macro';
    effort.steps += times * (1 + (called?.steps ?? 0));
    if (symbol >= FIRST_ARGUMENT && symbol < FIRST_PRIMITIVE) {
      effort.reads[symbol - FIRST_ARGUMENT] += times;
    }
    for (let place = 0; place < arities[symbol]; place++) {
      visit(effort, macro ? times * called.reads[place] : times);
    }
  }
  for (const { arity } of [...definitions, { arity: 0 }]) {
    const effort = { steps: 0, reads: Array.from({ length: arity }, () => 0) };
    visit(effort, 1);
    efforts.push(effort);
  }
  return efforts[definitions.length].steps;
}
