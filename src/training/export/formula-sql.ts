// SQL has no functions and SQLite no f32, so a formula becomes steps that each round their results.
import { decimalOf, LARGEST, SMALLEST } from '../../models/numbers.js';
import type { Expression, Formula } from '../../models/tree/expression.js';
import { SMALLEST_DIVISOR } from '../../models/tree/symbols.js';
import type { SqlMerge } from './plan.js';
import { constantTable, double, inputsSideBySide, step } from './sql-text.js';
import { lines } from './text.js';

/** Veltkamp's factor, which splits off the nearest number of 24 bits, with ties to even. */
const SPLIT = 2 ** 29 + 1;
/** The least that rounds to SMALLEST. */
const LEAST = SMALLEST * (1 - 2 ** -25);

/** A column or a constant, and how many steps it has to wait for. */
interface Operand {
  readonly text: string;
  readonly depth: number;
}

/** Rounds `v`. With `flush`, what is tiny becomes 0. */
function rounded(flush: boolean): string {
  const tiny = flush ? 'WHEN abs(v) < tiny THEN 0.0 ' : '';
  return `CASE ${tiny}WHEN v > top THEN top WHEN v < -top THEN -top ELSE v * k + (v - v * k) END`;
}

function roundedValue(value: string, flush: boolean): string {
  return `(WITH r(v) AS (SELECT ${value})\n    SELECT ${rounded(flush)} FROM r, f32)`;
}

/** `text` is the formula for people, with its inputs as x1, x2, and so on. */
export function formulaSql({ main, bodies, used }: Formula, text: readonly string[]): SqlMerge {
  const layers: string[][] = [];
  const known = new Map<string, Operand>();

  /** An argument is worked out only if it is read, as a macro's is. */
  function visit(node: Expression, given: readonly (() => Operand)[]): Operand {
    if ('constant' in node) return { text: exactly(node.constant), depth: 0 };
    if ('input' in node) return { text: `x${node.input + 1}`, depth: 0 };
    if ('argument' in node) return given[node.argument]();
    const thunks = node.operands.map((operand) => {
      let value: Operand | undefined;
      return () => (value ??= visit(operand, given));
    });
    if ('call' in node) return visit(bodies.get(node.call) as Expression, thunks);
    const operands = thunks.map((thunk) => thunk());
    const [a, b, c, d] = operands.map(({ text }) => text);
    const value = {
      add: roundedValue(`${a} + ${b}`, false),
      sub: roundedValue(`${a} - ${b}`, false),
      mul: roundedValue(`${a} * ${b}`, true),
      div: roundedValue(
        `coalesce(${a} / CASE WHEN abs(${b}) >= zero THEN ${b} END, 1.0) FROM f32`,
        true,
      ),
      min: `CASE WHEN ${a} < ${b} THEN ${a} ELSE ${b} END`,
      max: `CASE WHEN ${a} > ${b} THEN ${a} ELSE ${b} END`,
      if: `CASE WHEN ${a} > ${b} THEN ${c} ELSE ${d} END`,
    }[node.operator];
    if (!known.has(value)) {
      const depth = Math.max(...operands.map((operand) => operand.depth));
      const text = `t${known.size + 1}`;
      (layers[depth] ??= []).push(`  ${value} AS ${text}`);
      known.set(value, { text, depth: depth + 1 });
    }
    return known.get(value) as Operand;
  }

  const result = visit(main, []);
  const nameOf = (depth: number): string => (depth === 0 ? 'inputs' : `step${depth}`);
  const limits = [SPLIT, LARGEST, LEAST, SMALLEST_DIVISOR];
  return {
    constants: [
      lines(
        ...text.map((line) => `-- ${line}`),
        '-- The formula computes in 32-bit floats: v * k + (v - v * k) rounds to one. Results are held',
        '-- within "top", a product below "tiny" is 0, and a division by less than "zero" gives 1.',
        constantTable('f32(k, top, tiny, zero)', [limits]),
      ),
    ],
    steps: [
      step('rounded AS', `SELECT input, ${roundedValue('x', true)} AS x`, 'FROM prepared'),
      inputsSideBySide(used, 'rounded'),
      ...layers.map((columns, depth) =>
        step(
          `${nameOf(depth + 1)} AS MATERIALIZED`,
          'SELECT *,',
          columns.join(',\n'),
          `FROM ${nameOf(depth)}`,
        ),
      ),
      `merged AS (SELECT ${result.text} AS score FROM ${nameOf(layers.length)})`,
    ],
  };
}

/** SQLite can misread the last bit of a long decimal, but not a whole number or a power of two. */
function exactly(constant: number): string {
  let scale = 1;
  while (!Number.isInteger(constant * scale) && scale < 2 ** 52) scale *= 2;
  return scale === 1 || !Number.isInteger(constant * scale)
    ? double(constant)
    : `(${double(constant * scale)} / ${scale} /* ${decimalOf(constant)} */)`;
}
