// Proves that a formula never falls as some inputs rise, by interval arithmetic.
import type { TermRange } from '../../data/preparation/terms.js';
import type { Family } from '../family.js';
import { LARGEST } from '../numbers.js';
import { Linker } from './linker.js';
import {
  ADD,
  CONSTANT,
  DIV,
  FIRST_INPUT,
  FIRST_SLOT,
  type Grammar,
  IF,
  MIN,
  MUL,
  SMALLEST_DIVISOR,
  SUB,
  symbolOf,
} from './symbols.js';

/** What a value does when a chosen input rises: 1 never falls, −1 never rises, 0 stays, NaN anything. */
type Trend = number;

/** What is known of a value without any row. */
interface Known {
  readonly bounds: TermRange;
  readonly trend: Trend;
}

export function monotoneProver(grammar: Grammar): Family<unknown>['isMonotone'] {
  const linker = new Linker(grammar);
  return (genes, at, rising, bounds) => {
    linker.link(genes, at);
    const inputs = bounds.map((own, input) => ({ bounds: own, trend: Number(rising[input]) }));
    return follow(linker, inputs).trend >= 0;
  };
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
  const corners = (of: (x: number, y: number) => number): TermRange =>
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
function spanOf(values: readonly number[]): TermRange {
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
