// Interval arithmetic: what is known of a formula's values without any row.
import type { TermRange } from '../../data/preparation/terms.js';
import { LARGEST } from '../numbers.js';
import type { Linker } from './linker.js';
import {
  ADD,
  CONSTANT,
  DIV,
  FIRST_INPUT,
  FIRST_SLOT,
  IF,
  MIN,
  MUL,
  SMALLEST_DIVISOR,
  SUB,
  symbolOf,
} from './symbols.js';

const { fround, max, min } = Math;

/** Runs linked code on any kind of value. */
export function follow<Value>(
  { code, length }: Linker,
  inputs: readonly Value[],
  constant: (value: number) => Value,
  operate: (operator: number, operands: readonly Value[]) => Value,
): Value {
  const slots: Value[] = [];
  function read(at: number): Value {
    const symbol = symbolOf(code[at]);
    if (symbol === CONSTANT) return constant(code[at]);
    return symbol >= FIRST_INPUT ? inputs[symbol - FIRST_INPUT] : slots[symbol - FIRST_SLOT + 1];
  }
  for (let at = 0; at < length;) {
    const instruction = code[at++];
    const operator = instruction % 8;
    const operands = [read(at++), read(at++)];
    if (operator === IF) operands.push(read(at++), read(at++));
    slots[instruction >> 3] = operate(operator, operands);
  }
  return slots[0];
}

export function avoidsZero(range: TermRange): boolean {
  return range[0] >= SMALLEST_DIVISOR || range[1] <= -SMALLEST_DIVISOR;
}

/** No result of the operator lies outside this. */
export function rangeAfter(operator: number, operands: readonly TermRange[]): TermRange {
  if (operator === IF) {
    const [, , yes, no] = operands;
    return span(min(yes[0], no[0]), max(yes[1], no[1]));
  }
  if (operator === DIV && !avoidsZero(operands[1])) return [-Infinity, Infinity];
  const [a, b] = [operands[0], operands[1]];
  const first = corner(operator, a[0], b[0]);
  const second = corner(operator, a[0], b[1]);
  const third = corner(operator, a[1], b[0]);
  const fourth = corner(operator, a[1], b[1]);
  return span(min(first, second, third, fourth), max(first, second, third, fourth));
}

function corner(operator: number, left: number, right: number): number {
  const a = fround(left);
  const b = fround(right);
  if (operator === ADD) return fround(a + b);
  if (operator === SUB) return fround(a - b);
  if (operator === MUL) return fround(a * b);
  if (operator === DIV) return fround(a / b);
  return operator === MIN ? min(a, b) : max(a, b);
}

/** Results are held within a limit, so a bound near it is no bound. Nor is NaN. */
function span(low: number, high: number): TermRange {
  return max(-low, high) < LARGEST
    ? [low, high]
    : [low >= 0 ? 0 : -Infinity, high <= 0 ? 0 : Infinity];
}
