// A formula is defined in f32, and an `if` can magnify any other rounding. So the code rounds as it does.
import { positionalName } from '../../data/table/names.js';
import { decimalOf } from '../../models/numbers.js';
import { type Expression, formulaOf } from '../../models/tree/expression.js';
import { toFormula } from '../../models/tree/notation.js';
import { parseTree, type TreeParameters } from '../../models/tree/spec.js';
import { formulaSql } from './formula-sql.js';
import type { Merge, Script, SqlMerge } from './plan.js';
import { inputValue, SYNTAX } from './syntax.js';
import { lines } from './text.js';

const ARGUMENTS = ['a', 'b', 'c', 'd'];
/** A longer part of a formula gets a line of its own. */
const LONGEST = 40;

const ABOUT = lines(
  'The formula computes in 32-bit floats, held within 2^48. An input, product or quotient',
  'below 2^-100 becomes 0, and a division by less than 2^-64 gives 1.',
);

const BUILT_IN: Record<Script, { math: string; round: string; roundInputs: string }> = {
  js: {
    math: 'Math.',
    round: 'Math.fround(a)',
    roundInputs: 'for (const name in x) x[name] = flush(x[name]);',
  },
  python: {
    math: '',
    round: 'struct.unpack("f", struct.pack("f", a))[0]',
    roundInputs: 'x = {name: _flush(value) for name, value in x.items()}',
  },
  php: {
    math: '',
    round: "unpack('f', pack('f', $a))[1]",
    roundInputs: "$x = array_map('wowa_flush', $x);",
  },
};

export function formulaMerge(parameters: TreeParameters, names: string[]): Merge {
  const formula = formulaOf(parameters, names.length);
  const { definitions } = parameters;
  const nameOf = (definition: number): string =>
    `${definitions[definition].type[0]}${definition + 1}`;

  function script(language: Script): string {
    const syntax = SYNTAX[language];
    const called = new Set<string>();
    const call = (name: string, ...operands: string[]): string => {
      called.add(name);
      return `${syntax.helper(name)}(${operands.join(', ')})`;
    };

    function define(name: string, arity: number, body: Expression, ...first: string[]): string {
      const statements: string[] = [];
      const operand = (expression: Expression): string => {
        const text = write(expression);
        if (text.length <= LONGEST) return text;
        const variable = `t${statements.length + 1}`;
        statements.push(syntax.assign(variable, text));
        return syntax.variable(variable);
      };
      const write = (node: Expression): string => {
        if ('constant' in node) {
          const short = decimalOf(node.constant);
          return short === node.constant ? syntax.number(short) : call('f32', syntax.number(short));
        }
        if ('input' in node) return inputValue(syntax, names[node.input]);
        if ('argument' in node) return syntax.variable(ARGUMENTS[node.argument]);
        const operands = node.operands.map(operand);
        if ('call' in node) return call(nameOf(node.call), syntax.variable('x'), ...operands);
        const [a, b, c, d] = operands;
        const writers = {
          add: () => call('f32', `${a} + ${b}`),
          sub: () => call('f32', `${a} - ${b}`),
          mul: () => call('flush', `${a} * ${b}`),
          div: () => call('divide', a, b),
          min: () => `${BUILT_IN[language].math}min(${a}, ${b})`,
          max: () => `${BUILT_IN[language].math}max(${a}, ${b})`,
          if: () => syntax.choose(`${a} > ${b}`, c, d),
        };
        return writers[node.operator]();
      };
      const result = write(body);
      return syntax.define(name, ['x', ...ARGUMENTS.slice(0, arity)], result, [
        ...first,
        ...statements,
      ]);
    }

    return [
      lines(
        syntax.comment(ABOUT),
        define('merge', 0, formula.main, BUILT_IN[language].roundInputs),
      ),
      ...Array.from(formula.bodies, ([at, body]) =>
        define(nameOf(at), definitions[at].arity, body),
      ),
      ...arithmetic(language, called.has('divide')),
    ].join(syntax.gap);
  }

  function sql(): SqlMerge {
    const positions = names.map((_, input) => positionalName(input));
    return formulaSql(formula, toFormula(...parseTree(parameters, names.length), positions));
  }

  return { used: formula.used, script, pythonImports: ['struct'], sql };
}

function arithmetic(language: Script, divides: boolean): string[] {
  const syntax = SYNTAX[language];
  const { math, round } = BUILT_IN[language];
  const [a, b, rounded] = ['a', 'b', 'rounded'].map((name) => syntax.variable(name));
  const [zero, one, two] = [0, 1, 2].map((value) => syntax.number(value));
  const divide = syntax.define('divide', ['a', 'b'], `${syntax.helper('flush')}(${a} / ${b})`, [
    syntax.returnIf(`${math}abs(${b}) < ${two} ** -64`, one),
  ]);
  const flush = syntax.define('flush', ['a'], rounded, [
    syntax.assign('rounded', `${syntax.helper('f32')}(${a})`),
    syntax.returnIf(`${math}abs(${rounded}) < ${two} ** -100`, zero),
  ]);
  const f32 = syntax.define('f32', ['a'], round, [
    syntax.returnIf(`${a} > ${two} ** 48`, `${two} ** 48`),
    syntax.returnIf(`${a} < -(${two} ** 48)`, `-(${two} ** 48)`),
  ]);
  return divides ? [divide, flush, f32] : [flush, f32];
}
