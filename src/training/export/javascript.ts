import { fusionCode } from './fusion.js';
import { codeForShapes, NUMERAL, type Plan } from './plan.js';
import { definitions, inputConstants, introduction, readerOf, SYNTAX } from './syntax.js';
import { lines, straightLine } from './text.js';

const syntax = SYNTAX.js;

/** An error's message may reach a terminal, which must not obey a name or a cell. */
const SHOWN = syntax.define(
  'shown',
  ['text'],
  String.raw`JSON.stringify(text).replace(/\p{C}/gu, "?")`,
);

/** An ES module. */
export function writeJavaScript(plan: Plan): string {
  const { missing, ends, calibration, threshold } = plan;
  return definitions(
    syntax,
    syntax.comment(introduction(plan, 'null')),
    inputConstants(plan, syntax),
    plan.query !== undefined
      ? fusionCode(plan, 'js')
      : lines(
          'export function score(row) {',
          '  const x = Object.create(null);',
          `  for (const input of INPUTS) x[input.name] = prepare(input, ${readerOf(plan, syntax)}(row, input));`,
          missing === 'skip' && '  if (Object.values(x).some(Number.isNaN)) return NaN;',
          plan.pairs.length > 0 && '  for (const pair of PAIRS) x[pair.name] = join(pair, row);',
          '  return merge(x);',
          '}',
        ),
    calibration &&
      lines(
        'export function probability(row) {',
        `  const logOdds = ${straightLine(calibration.slope, 'score(row)', calibration.intercept)};`,
        '  return 1 / (1 + Math.exp(-logOdds));',
        '}',
      ),
    threshold !== undefined &&
      lines(
        `export const THRESHOLD = ${threshold};`,
        '',
        'export function flagged(row) {',
        missing === 'skip'
          ? '  const value = score(row);\n  return Number.isNaN(value) ? null : value >= THRESHOLD;'
          : '  return score(row) >= THRESHOLD;',
        '}',
      ),
    plan.merge.script('js'),
    read(plan),
    ...codeForShapes(plan, {
      steps: [prepare],
      curve: [prepare],
      category: [label, prepare],
      pair: [join],
    }),
    ends && scale(plan),
    SHOWN,
  );
}

function read({ missingNumbers, ownMarkers, infinities }: Plan): string {
  return lines(
    `function read(row, { name${ownMarkers ? ', words, codes' : ''} }) {`,
    '  const text = String(row[name] ?? "").trim().toLowerCase();',
    '  if (MISSING_WORDS.includes(text)) return NaN;',
    ownMarkers && '  if (words.includes(text)) return NaN;',
    '  if (text === "true" || text === "false") return Number(text === "true");',
    infinities &&
      '  if (/^[+-]?inf(inity)?$/.test(text)) return text[0] === "-" ? -Infinity : Infinity;',
    '  const value = /^[\\d.e+-]+$/.test(text) ? Number(text) : NaN;',
    '  if (!Number.isFinite(value)) throw new Error(`${shown(name)} is not a number: ${shown(text)}`);',
    ownMarkers && '  if (codes.includes(value)) return NaN;',
    `  return ${missingNumbers.length > 0 ? 'MISSING_NUMBERS.includes(value) ? NaN : ' : ''}value;`,
    '}',
  );
}

function label({ ownMarkers }: Plan): string {
  return lines(
    'function label(row, input) {',
    '  if (!input.labels) return read(row, input);',
    '  const word = String(row[input.name] ?? "").trim().replace(/[A-Z]/g, (it) => it.toLowerCase());',
    `  if (${ownMarkers ? '[...MISSING_WORDS, ...input.words]' : 'MISSING_WORDS'}.includes(word.toLowerCase())) return NaN;`,
    '  if (input.labels.includes(word)) return input.labels.indexOf(word);',
    `  if (!/^(${NUMERAL})$/.test(word)) return -1;`,
    '  const value = read(row, input);',
    '  return Number.isNaN(value) ? NaN : input.labels.indexOf(value);',
    '}',
  );
}

function prepare({ missing, ends, mirrors, codes }: Plan): string {
  const outcomes = {
    refuse: 'throw new Error(`${shown(input.name)} is missing`)',
    skip: 'return NaN',
    fill: 'return input.blank',
  };
  return lines(
    'function prepare(input, value) {',
    `  if (Number.isNaN(value)) ${outcomes[missing]};`,
    codes && '  if (input.exact?.includes(value)) return input.worths[input.exact.indexOf(value)];',
    ends && '  value = scale(input.xs, input.ys, value);',
    `  return ${mirrors ? '"mirror" in input ? input.mirror - value : ' : ''}value;`,
    '}',
  );
}

function join(plan: Plan): string {
  return lines(
    'function join(pair, row) {',
    `  const [a, b] = [pair.a, pair.b].map((side) => prepare(side, ${readerOf(plan, syntax)}(row, INPUTS[side.input])));`,
    '  return scale(pair.xs, pair.ys, pair.join === "product" ? a * b : a - b);',
    '}',
  );
}

function scale({ ends }: Plan): string {
  return lines(
    'function scale(xs, ys, value) {',
    ends === 'level'
      ? '  if (value <= xs[0]) return ys[0];\n  if (value >= xs.at(-1)) return ys.at(-1);'
      : '  if (xs.length === 1) return ys[0];',
    '  let i = 0;',
    '  while (i < xs.length - 2 && xs[i + 1] <= value) i++;',
    '  const share = (value / 2 - xs[i] / 2) / (xs[i + 1] / 2 - xs[i] / 2);',
    '  return ys[i] + (ys[i + 1] - ys[i]) * share;',
    '}',
  );
}
