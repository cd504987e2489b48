// The few ways in which JavaScript, Python and PHP differ, for code that is written once for all three.
import type { CellSteps, Plan, Script } from './plan.js';
import { float, indented, lines, list, quoted } from './text.js';

export interface Syntax {
  readonly indent: string;
  /** Between two definitions. */
  readonly gap: string;
  readonly and: string;
  comment(text: string): string;
  text(value: string): string;
  number(value: number): string;
  variable(name: string): string;
  /** The name of a function that the user does not call. */
  helper(name: string): string;
  field(key: string, value: string): string;
  readonly recordBrackets: string;
  constant(name: string, value: string): string;
  assign(name: string, value: string): string;
  choose(test: string, yes: string, no: string): string;
  returnIf(test: string, value: string): string;
  /** A helper that runs `statements` and returns `result`. */
  define(name: string, parameters: string[], result: string, statements?: string[]): string;
}

const BRACED = {
  gap: '\n\n',
  and: '&&',
  comment: (text: string) => text.replace(/^/gm, '// '),
  choose: (test: string, yes: string, no: string) => `(${test} ? ${yes} : ${no})`,
  returnIf: (test: string, value: string) => `if (${test}) return ${value};`,
};

export const SYNTAX: Record<Script, Syntax> = {
  js: {
    ...BRACED,
    indent: '  ',
    text: (value) => quoted(value, (hex) => `\\u{${hex}}`),
    number: String,
    variable: (name) => name,
    helper: (name) => name,
    field: (key, value) => `${key}: ${value}`,
    recordBrackets: '{}',
    constant: (name, value) => `const ${name} = ${value};`,
    assign: (name, value) => `const ${name} = ${value};`,
    define: (name, parameters, result, statements = []) =>
      lines(
        `function ${name}(${parameters.join(', ')}) {`,
        indented(lines(...statements, `return ${result};`), '  '),
        '}',
      ),
  },
  python: {
    indent: '    ',
    gap: '\n\n\n',
    and: 'and',
    comment: (text) => text.replace(/^/gm, '# '),
    text: (value) => quoted(value, (hex) => `\\U${hex.padStart(8, '0')}`),
    number: float,
    variable: (name) => name,
    helper: (name) => `_${name}`,
    field: (key, value) => `"${key}": ${value}`,
    recordBrackets: '{}',
    constant: (name, value) => `${name} = ${value}`,
    assign: (name, value) => `${name} = ${value}`,
    choose: (test, yes, no) => `(${yes} if ${test} else ${no})`,
    returnIf: (test, value) => `if ${test}:\n    return ${value}`,
    define: (name, parameters, result, statements = []) =>
      lines(
        `def _${name}(${parameters.join(', ')}):`,
        indented(lines(...statements, `return ${result}`), '    '),
      ),
  },
  php: {
    ...BRACED,
    indent: '    ',
    text: (value) => quoted(value, (hex) => `\\u{${hex}}`, '$'),
    number: float,
    variable: (name) => `$${name}`,
    helper: (name) => `wowa_${name}`,
    field: (key, value) => `'${key}' => ${value}`,
    recordBrackets: '[]',
    constant: (name, value) => `const WOWA_${name} = ${value};`,
    assign: (name, value) => `$${name} = ${value};`,
    define: (name, parameters, result, statements = []) =>
      lines(
        `function wowa_${name}(${parameters.map((parameter) => `$${parameter}`).join(', ')})`,
        '{',
        indented(lines(...statements, `return ${result};`), '    '),
        '}',
      ),
  },
};

/** The parts of a file that are present, with room between them. */
export function definitions(syntax: Syntax, ...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(syntax.gap);
}

/** A constant that is a list, with each entry on lines of its own. */
export function table(syntax: Syntax, name: string, entries: readonly string[]): string {
  const body = entries.map((entry) => indented(`${entry},`, syntax.indent));
  return syntax.constant(name, lines('[', ...body, ']'));
}

/** The prepared value of an input, within `merge`. */
export function inputValue(syntax: Syntax, name: string): string {
  return `${syntax.variable('x')}[${syntax.text(name)}]`;
}

const ABOUT_PAIRS = lines(
  'The terms over two inputs. `a` and `b` each prepare the cell of one of the inputs above, counted',
  'from 0. Their product or difference is then scaled along the line through `xs`, `ys`.',
);

/** The constants that say how a row's cells are read and prepared. */
export function inputConstants(plan: Plan, syntax: Syntax): string {
  const { indent, recordBrackets } = syntax;
  const numbers = (values: readonly number[]): string =>
    list(
      values.map((value) => syntax.number(value)),
      indent,
    );
  const texts = (values: readonly string[]): string =>
    list(
      values.map((value) => syntax.text(value)),
      indent,
    );
  const record = (all: Record<string, string | undefined>): string => {
    const fields = Object.entries(all).flatMap(([key, value]) =>
      value === undefined ? [] : [syntax.field(key, value)],
    );
    const short = fields.join(', ');
    const body = short.length < 90 ? short : `\n${indented(fields.join(',\n'), indent)},\n`;
    return recordBrackets[0] + body + recordBrackets[1];
  };
  const stepsOf = ({ blank, codes, scaling, mirror }: CellSteps): Parameters<typeof record>[0] => ({
    blank: blank === undefined ? undefined : syntax.number(blank),
    exact: codes && numbers(codes.from),
    worths: codes && numbers(codes.to),
    xs: scaling && numbers(scaling.from),
    ys: scaling && numbers(scaling.to),
    mirror: mirror === undefined ? undefined : syntax.number(mirror),
  });
  const entries = plan.inputs.map((input) =>
    record({
      name: syntax.text(input.name),
      unit: input.unit && syntax.text(input.unit),
      words: plan.ownMarkers ? texts(input.missingWords) : undefined,
      codes: plan.ownMarkers ? numbers(input.missingNumbers) : undefined,
      labels:
        input.labels &&
        list(
          input.labels.map((it) => (typeof it === 'string' ? syntax.text(it) : syntax.number(it))),
          indent,
        ),
      ...(input.inQuery && {
        way: syntax.number(input.inQuery.falling ? -1 : 1),
        share: syntax.number(input.inQuery.rankShare),
        depth: syntax.number(input.inQuery.depth),
        fill: input.inQuery.fill === undefined ? undefined : syntax.number(input.inQuery.fill),
      }),
      ...stepsOf(input),
    }),
  );
  const pairs = plan.pairs.map(({ name, sides, join, scaling }) => {
    const [a, b] = sides.map((side) => record({ input: String(side.input), ...stepsOf(side) }));
    return record({
      name: syntax.text(name),
      a,
      b,
      join: syntax.text(join),
      ...stepsOf({ scaling }),
    });
  });
  const notes = lines(
    'The inputs that it reads.',
    plan.inputs.some(({ unit }) => unit) && 'A duration has to be given as a number in its `unit`.',
    plan.ownMarkers && '`words` and `codes` mark a missing cell of that input alone.',
    plan.categories &&
      'The value of a category is the place of its cell in `labels`, from 0, or else -1.',
    plan.query !== undefined &&
      '`way` is -1 where a lower score is better. `share` is the part of a value that is from its rank,\nwhich counts down to `depth`.',
    plan.inputs.some(({ inQuery }) => inQuery?.fill !== undefined) &&
      'A missing cell is ranked as the score `fill`.',
    plan.missing === 'fill' && '`blank` is the prepared value of a missing cell.',
    plan.ends && 'A value is scaled along the line through the points `xs`, `ys`.',
    plan.codes && 'One that is listed in `exact` has the worth at that place of `worths` instead.',
    plan.mirrors && 'It is then subtracted from `mirror`, where there is one.',
  );
  return lines(
    syntax.comment(notes),
    table(syntax, 'INPUTS', entries),
    '',
    pairs.length > 0 && lines(syntax.comment(ABOUT_PAIRS), table(syntax, 'PAIRS', pairs), ''),
    syntax.constant('MISSING_WORDS', texts(plan.missingWords)),
    plan.missingNumbers.length > 0 &&
      syntax.constant('MISSING_NUMBERS', numbers(plan.missingNumbers)),
  );
}

/** The helper that gives the value of any input's cell. */
export function readerOf({ categories }: Plan, syntax: Syntax): string {
  return syntax.helper(categories ? 'label' : 'read');
}

/** What the file is and how to call it. `none` is the language's word for a missing value. */
export function introduction({ title, missing, query }: Plan, none: string): string {
  const outcomes = {
    refuse: 'is an error',
    skip: 'gives the score NaN',
    fill: 'counts as it did in training',
  };
  return lines(
    `A model exported by wowa-gpu. Kind: ${title}.`,
    query === undefined
      ? 'score(row) takes a row that maps column names to raw values: numbers, or their text.'
      : 'fuse(candidates) takes all candidates of one query, each of which maps the names of the runs to\ntheir raw scores. It gives a score for each, in the same order, and NaN for one that no run has.',
    `A missing cell (absent, ${none}, NaN, or a marker listed below) ${outcomes[missing]}.`,
  );
}
