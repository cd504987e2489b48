import { indices } from '../../support/arrays.js';
import type { Average, Bounds, Caution } from '../family.js';
import { LARGEST, rounded } from '../numbers.js';
import { Linker } from './linker.js';
import {
  ADD,
  CONSTANT,
  DIV,
  FIRST_INPUT,
  FIRST_SLOT,
  geneOf,
  type Grammar,
  IF,
  MIN,
  MUL,
  OPERATORS,
  rootsOf,
  SMALLEST_DIVISOR,
  SUB,
  symbolOf,
  type TreeOperator,
  treesInUse,
} from './symbols.js';

/** What a value does when a chosen input rises: 1 never falls, −1 never rises, 0 stays, NaN anything. */
type Trend = number;

/** What is known of a value without any row. */
interface Known {
  readonly bounds: Bounds;
  readonly trend: Trend;
}

/** The log-likelihood that a node has to earn, and the less for one that the plain sum has too. */
const NODE_PRICE = 2;
const SUM_PRICE = 0.02;

export function treeCaution(grammar: Grammar, operators: readonly TreeOperator[]): Caution {
  const linker = new Linker(grammar);
  const canSum = [ADD, MUL].every((symbol) => operators.includes(OPERATORS[symbol - ADD]));
  let sum: { average: Average; genes: Float32Array } | undefined;
  function genesLike(average: Average): Float32Array | undefined {
    if (canSum && sum?.average !== average) sum = { average, genes: weightedSum(grammar, average) };
    return sum?.genes;
  }
  return {
    genesLike,
    departure(genes, at, average) {
      const roots = rootsOf(grammar, genes, at);
      const spare = Array.from(genesLike(average) ?? []);
      let total = 0;
      for (const tree of treesInUse(genes, roots)) {
        for (const gene of genes.subarray(roots[tree], roots[tree + 1])) {
          const place = gene === 0 ? -1 : spare.indexOf(gene);
          if (place >= 0) spare[place] = NaN;
          total += place >= 0 ? SUM_PRICE : NODE_PRICE;
        }
      }
      return total;
    },
    rises(genes, at, rising, bounds) {
      linker.link(genes, at);
      const inputs = bounds.map((own, input) => ({ bounds: own, trend: Number(rising[input]) }));
      return follow(linker, inputs).trend >= 0;
    },
  };
}

/** The heaviest terms of the sum that fit, after a stand-in for each definition. */
function weightedSum({ definitions, maxNodes, maxDepth }: Grammar, { p }: Average): Float32Array {
  const room = Math.min(Math.floor((maxNodes - definitions.length + 1) / 4), 2 ** (maxDepth - 2));
  const heaviest = indices(p.length).sort((a, b) => p[b] - p[a]);
  const used = Array.from(heaviest.filter((input, at) => at < room && (at === 0 || p[input] > 0)));
  const total = used.reduce((all, input) => all + p[input], 0);
  function add(terms: readonly number[]): number[] {
    if (terms.length === 1)
      return [geneOf(MUL), rounded(p[terms[0]] / total, 1e-4), geneOf(FIRST_INPUT + terms[0])];
    // A chain prints without brackets, and a balanced tree is the shallowest.
    const split = terms.length < maxDepth && terms === used ? 0 : Math.ceil(terms.length / 2);
    if (split > 0) return [geneOf(ADD), ...add(terms.slice(0, split)), ...add(terms.slice(split))];
    return [...terms.slice(1).map(() => geneOf(ADD)), ...terms.flatMap((input) => add([input]))];
  }
  const genes = new Float32Array(maxNodes);
  genes.set(add(used), definitions.length);
  return genes;
}

/** Runs linked code on what is known of the inputs. */
function follow({ code, length }: Linker, inputs: readonly Known[]): Known {
  const slots: Known[] = [];
  function read(gene: number): Known {
    const symbol = symbolOf(gene);
    if (symbol === CONSTANT) return { bounds: [gene, gene], trend: 0 };
    return symbol >= FIRST_INPUT ? inputs[symbol - FIRST_INPUT] : slots[symbol - FIRST_SLOT + 1];
  }
  for (let at = 0; at < length;) {
    const instruction = code[at++];
    const operator = instruction % 8;
    const operands = Array.from({ length: operator === IF ? 4 : 2 }, () => read(code[at++]));
    slots[instruction >> 3] = operate(operator, operands);
  }
  return slots[0];
}

function operate(operator: number, [a, b, c, d]: readonly Known[]): Known {
  const corners = (of: (x: number, y: number) => number): Bounds =>
    spanOf(
      a.bounds.flatMap((x) => b.bounds.map((y) => Math.fround(of(Math.fround(x), Math.fround(y))))),
    );
  switch (operator) {
    case ADD:
      return { bounds: corners((x, y) => x + y), trend: both(a.trend, b.trend) };
    case SUB:
      return { bounds: corners((x, y) => x - y), trend: both(a.trend, -b.trend) };
    case MUL:
      return { bounds: corners((x, y) => x * y), trend: both(times(a, b), times(b, a)) };
    case DIV: {
      const [low, high] = b.bounds;
      if (low >= SMALLEST_DIVISOR || high <= -SMALLEST_DIVISOR) {
        return { bounds: corners((x, y) => x / y), trend: both(times(a, b), -times(b, a)) };
      }
      return { bounds: spanOf([NaN]), trend: b.trend === 0 ? times(a, b) : NaN };
    }
    case IF: {
      const trend = a.trend === 0 && b.trend === 0 ? both(c.trend, d.trend) : NaN;
      return { bounds: spanOf([...c.bounds, ...d.bounds]), trend };
    }
    default:
      return {
        bounds: corners(operator === MIN ? Math.min : Math.max),
        trend: both(a.trend, b.trend),
      };
  }
}

/** Results are held within a limit, so a bound near it is no bound. */
function spanOf(values: readonly number[]): Bounds {
  if (values.some(Number.isNaN)) return [-Infinity, Infinity];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return Math.max(-low, high) < LARGEST
    ? [low, high]
    : [low >= 0 ? 0 : -Infinity, high <= 0 ? 0 : Infinity];
}

function both(a: Trend, b: Trend): Trend {
  return a * b >= 0 ? Math.sign(a + b) : NaN;
}

/** The trend of `value`, times the sign of `factor`. */
function times(value: Known, { bounds: [low, high] }: Known): Trend {
  if (value.trend === 0) return 0;
  return value.trend * (low >= 0 ? 1 : high <= 0 ? -1 : NaN);
}
