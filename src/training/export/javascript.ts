import { codeForShapes, type Plan } from './plan.js';
import { definitions, inputConstants, introduction, SYNTAX } from './syntax.js';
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
    lines(
      'export function score(row) {',
      '  const x = Object.create(null);',
      '  for (const input of INPUTS) x[input.name] = prepare(input, read(row, input));',
      missing === 'skip' && '  if (Object.values(x).some(Number.isNaN)) return NaN;',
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
    ...codeForShapes(plan, { steps: prepare, curve: prepare }),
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

function prepare({ missing, ends, mirrors }: Plan): string {
  const outcomes = {
    refuse: 'throw new Error(`${shown(input.name)} is missing`)',
    skip: 'return NaN',
    fill: 'return input.blank',
  };
  return lines(
    'function prepare(input, value) {',
    `  if (Number.isNaN(value)) ${outcomes[missing]};`,
    ends && '  value = scale(input.xs, input.ys, value);',
    `  return ${mirrors ? '"mirror" in input ? input.mirror - value : ' : ''}value;`,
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
