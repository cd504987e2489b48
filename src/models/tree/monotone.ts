// Proves that a formula never falls as some inputs rise, by interval arithmetic.
import type { TermRange } from '../../data/preparation/terms.js';
import type { Family } from '../family.js';
import { avoidsZero, follow, rangeAfter } from './intervals.js';
import { Linker } from './linker.js';
import { DIV, type Grammar, IF, MUL, SUB } from './symbols.js';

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
    return follow(linker, inputs, constant, operate).trend >= 0;
  };
}

function constant(value: number): Known {
  return { bounds: [value, value], trend: 0 };
}

function operate(operator: number, operands: readonly Known[]): Known {
  const ranges = operands.map(({ bounds }) => bounds);
  return { bounds: rangeAfter(operator, ranges), trend: trendAfter(operator, operands) };
}

function trendAfter(operator: number, [a, b, c, d]: readonly Known[]): Trend {
  switch (operator) {
    case SUB:
      return both(a.trend, -b.trend);
    case MUL:
      return both(times(a, b), times(b, a));
    case DIV:
      if (avoidsZero(b.bounds)) return both(times(a, b), -times(b, a));
      return b.trend === 0 ? times(a, b) : NaN;
    case IF:
      return a.trend === 0 && b.trend === 0 ? both(c.trend, d.trend) : NaN;
    default:
      return both(a.trend, b.trend);
  }
}

function both(a: Trend, b: Trend): Trend {
  return a * b >= 0 ? Math.sign(a + b) : NaN;
}

/** The trend of `value`, times the sign of `factor`. */
function times(value: Known, { bounds: [low, high] }: Known): Trend {
  if (value.trend === 0) return 0;
  return value.trend * (low >= 0 ? 1 : high <= 0 ? -1 : NaN);
}
