// A divisor that reaches 0 between the rows can fit the noise of one of them, and is then far off on
// new rows. Keijzer (see line.ts) rules such formulas out by interval arithmetic. Here they only have
// to fit much better, since a true ratio may have a pole too, and intervals see more than there are.
import type { Matrix } from '../../data/dataset.js';
import type { TermRange } from '../../data/preparation/terms.js';
import { avoidsZero, follow, rangeAfter } from './intervals.js';
import { Linker } from './linker.js';
import { DIV, type Grammar, MUL } from './symbols.js';

const HANDICAP = 2;
/** An input's range is widened at each end by as much as this many of its outermost rows span. */
const OUTERMOST = 8;

/** The factor on the distance of the individual at `at`, which is 1 if no divisor can reach 0. */
export function poleHandicap(
  grammar: Grammar,
  rows: Matrix,
): (genes: Float32Array, at: number) => number {
  const linker = new Linker(grammar);
  const ranges = Array.from({ length: rows.inputs }, (_, input): TermRange => [
    -reach(rows, input, -1),
    reach(rows, input, 1),
  ]);
  const point = (value: number): TermRange => [value, value];
  let factor = 1;
  function operate(operator: number, operands: readonly TermRange[]): TermRange {
    if (operator === DIV && !avoidsZero(operands[1])) factor = HANDICAP;
    const range = rangeAfter(operator, operands);
    const isSquare = operator === MUL && operands[0] === operands[1];
    return isSquare ? [Math.max(range[0], 0), range[1]] : range;
  }
  return (genes, at) => {
    factor = 1;
    linker.link(genes, at);
    follow(linker, ranges, point, operate);
    return factor;
  };
}

/** How high `sign` times an input is likely to get in new rows, which go a little beyond these. */
function reach({ values, inputs }: Matrix, input: number, sign: number): number {
  const highest: number[] = [];
  for (let at = input; at < values.length; at += inputs) {
    const value = sign * values[at];
    if (highest.length === OUTERMOST && value <= highest[OUTERMOST - 1]) continue;
    highest.push(value);
    highest.sort((a, b) => b - a).splice(OUTERMOST);
  }
  return 2 * highest[0] - highest[highest.length - 1];
}
