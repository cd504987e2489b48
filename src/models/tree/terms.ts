// A main tree as a weighted sum of subtrees, and back.
import { bounded } from '../numbers.js';
import {
  ADD,
  childrenOf,
  CONSTANT,
  DIV,
  endOf,
  geneOf,
  type Grammar,
  MUL,
  rootsOf,
  SMALLEST_DIVISOR,
  SUB,
  symbolOf,
  type TreeOperator,
  treesInUse,
} from './symbols.js';

export interface Summand {
  readonly weight: number;
  readonly nodes: readonly number[];
}

export interface Sum {
  readonly offset: number;
  readonly terms: readonly Summand[];
}

/**
 * Takes constant offsets and factors off the main tree, which leaves at most one term. With `split`
 * it also takes sums apart, and joins equal terms.
 */
export function sumOf(grammar: Grammar, genes: Float32Array, split: boolean): Sum {
  const terms = new Map<string, Summand>();
  let offset = 0;
  const isConstant = (node: number): boolean => symbolOf(genes[node]) === CONSTANT;

  function collect(node: number, weight: number): void {
    const symbol = symbolOf(genes[node]);
    const [left, right] = childrenOf(grammar, genes, node);
    if (symbol === CONSTANT) offset += weight * genes[node];
    else if (symbol <= SUB && (split || isConstant(left) || isConstant(right))) {
      collect(left, weight);
      collect(right, symbol === ADD ? weight : -weight);
    } else if (symbol === MUL && isConstant(left)) collect(right, weight * genes[left]);
    else if (symbol === MUL && isConstant(right)) collect(left, weight * genes[right]);
    else if (symbol === DIV && isConstant(right) && Math.abs(genes[right]) >= SMALLEST_DIVISOR) {
      collect(left, weight / genes[right]);
    } else {
      const nodes = Array.from(genes.subarray(node, endOf(grammar, genes, node)));
      const key = nodes.join();
      terms.set(key, { weight: weight + (terms.get(key)?.weight ?? 0), nodes });
    }
  }

  collect(rootsOf(grammar, genes, 0)[grammar.definitions.length], 1);
  return { offset, terms: [...terms.values()] };
}

/** The nodes of a sum as a person would write it with these operators: no factor 1, and no term 0. */
export function nodesOf({ offset, terms }: Sum, operators: readonly TreeOperator[]): number[] {
  const has = (name: TreeOperator): boolean => operators.includes(name);
  function product({ weight, nodes }: Summand, sign: number): number[] {
    const factor = bounded(sign * weight);
    if (nodes.length === 0) return [factor];
    if (factor === 1) return [...nodes];
    return has('mul')
      ? [geneOf(MUL), factor, ...nodes]
      : [geneOf(DIV), ...nodes, bounded(1 / factor)];
  }
  const constant = { weight: offset, nodes: [] };
  const parts = [...terms, constant].filter(({ weight }) => bounded(weight) !== 0);
  const canNegate = offset === 0 && (has('mul') || has('div'));
  const first =
    parts.find(({ weight }) => weight > 0) ?? (canNegate ? parts[0] : undefined) ?? constant;
  return parts
    .filter((part) => part !== first)
    .reduce(
      (before, part) => {
        const subtracts = has('sub') && (part.weight < 0 || !has('add'));
        return [geneOf(subtracts ? SUB : ADD), ...before, ...product(part, subtracts ? -1 : 1)];
      },
      product(first, 1),
    );
}

/** The individual with another main tree, if that fits its genes. Definitions that it does not call shrink to a 0. */
export function withMain(
  grammar: Grammar,
  genes: Float32Array,
  main: readonly number[],
): Float32Array | undefined {
  const starts = rootsOf(grammar, genes, 0).slice(0, -1);
  const all = [...genes.subarray(0, starts.at(-1)), ...main];
  const roots = [...starts, all.length];
  const used = treesInUse(all, roots);
  const nodes = starts.flatMap((start, tree) =>
    used.includes(tree) ? all.slice(start, roots[tree + 1]) : [0],
  );
  if (nodes.length > genes.length) return undefined;
  const child = new Float32Array(genes.length);
  child.set(nodes);
  return child;
}
