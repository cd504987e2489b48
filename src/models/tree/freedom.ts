import { isCall } from '../../evolution/trees/shape.js';
import { FACTOR, type Freedom, NEGATIVE_FACTOR, OFFSET } from './line.js';
import { Linker } from './linker.js';
import { endOf, type Grammar, symbolOf, type TreeOperator } from './symbols.js';

export type FreedomFinder = (genes: Float32Array, at: number) => Freedom;

/** The freedom of an individual with room to spare. With `rising`, no factor may turn it round. */
export function fullFreedom(operators: readonly TreeOperator[], rising: boolean): Freedom {
  const offset = operators.includes('add') || operators.includes('sub') ? OFFSET : 0;
  if (!operators.includes('mul') && !operators.includes('div')) return offset;
  return offset | FACTOR | (rising ? 0 : NEGATIVE_FACTOR);
}

/**
 * As much of `full` as a legal individual has room for, so that it is judged by a formula that can
 * be written within the limits. An offset and a factor each take two nodes and a level.
 */
export function freedomFinder(grammar: Grammar, full: Freedom): FreedomFinder {
  const { definitions, arities, maxNodes, maxDepth, maxSteps } = grammar;
  const linker = new Linker(grammar);
  const waiting = new Uint8Array(maxDepth + 1);
  return (genes, at) => {
    let node = at;
    for (let tree = 0; tree < definitions.length; tree++) node = endOf(grammar, genes, node);
    let deepest = 0;
    let calls = false;
    waiting[0] = 1;
    for (let depth = 0; depth >= 0; node++) {
      const symbol = symbolOf(genes[node]);
      calls ||= isCall(symbol);
      waiting[depth]--;
      waiting[++depth] = arities[symbol];
      deepest = Math.max(deepest, depth);
      while (depth >= 0 && waiting[depth] === 0) depth--;
    }
    let spare = Math.min(maxNodes - (node - at), 2 * (maxDepth - deepest));
    // Only calls can take an individual near its limit of steps.
    if (calls) {
      linker.link(genes, at);
      spare = Math.min(spare, maxSteps - linker.steps);
    }
    if (spare < 2) return 0;
    return spare < 4 && full & OFFSET ? OFFSET : full;
  };
}
