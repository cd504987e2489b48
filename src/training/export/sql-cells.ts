// How the query reads a row's cells, as far as the step `numbers(input, readable, x)`.
import { InputError, quote } from '../../support/errors.js';
import type { Input, Plan } from './plan.js';
import { constantTable, double, enclosed, harmless, literal, step } from './sql-text.js';
import { filled, lines } from './text.js';

/** Only PostgreSQL adds these as decimals. Only there does a text such as 1e-400 fail to be 0. */
const HAS_DECIMALS = '0.1e0 + 0.2e0 = 0.3e0';
/** Half of the least double, which as a double would itself be 0. */
const ROUNDS_TO_ZERO = '2.4703282292062328e-324';

/** SQLite lowers the case of ASCII alone, so other letters are listed in their usual spellings. */
function spellingsOf(word: string): string[] {
  const upper = (text: string): string => text.replace(/[^ -~]+/g, (it) => it.toUpperCase());
  const spellings = new Set([word, upper(word), upper(word.slice(0, 1)) + word.slice(1)]);
  return Array.from(spellings, (spelling) => enclosed(spelling, "'"));
}

/** The texts that are not read as numbers, as literals, and what each stands for. */
function wordsOf({ missingWords, infinities }: Plan): Map<string, number | undefined> {
  // The scale is level past its ends, so the largest number does for an infinity.
  const infinite = ['inf', 'infinity'].flatMap((word): [string, number][] => [
    [`'${word}'`, Number.MAX_VALUE],
    [`'+${word}'`, Number.MAX_VALUE],
    [`'-${word}'`, -Number.MAX_VALUE],
  ]);
  return new Map<string, number | undefined>([
    ["'false'", 0],
    ["'true'", 1],
    ...(infinities ? infinite : []),
    ...missingWords.flatMap(spellingsOf).map((word) => [word, undefined] as const),
  ]);
}

/** Whether the text `cells.word` is a number as JSON or a spreadsheet writes it. */
const IS_NUMERAL = [
  "ltrim(cells.word, '0123456789.e+-') = ''",
  "substr(ltrim(cells.word, '.+-'), 1, 1) NOT IN ('', 'e')",
  "rtrim(cells.word, 'e+-') = cells.word AND cells.word NOT LIKE '%.%.%'",
  "cells.word NOT LIKE '%e%e%' AND cells.word NOT LIKE '%e%.%'",
  "replace(replace(cells.word, '+', '-'), 'e-', 'e') NOT LIKE '_%-%'",
].join('\n    AND ');

export function cellTables(plan: Plan): string[] {
  const words = constantTable('words(word, x)', [...wordsOf(plan)]);
  if (!plan.categories) return [words];
  return [
    words,
    lines(
      '-- The value of a category is the place of its text or its number here, or else -1.',
      constantTable('labels(input, label, amount, place)', plan.inputs.flatMap(labelRows)),
    ),
  ];
}

function labelRows({ name, place, labels = [] }: Input): (string | number | undefined)[][] {
  const known = new Set(labels);
  return labels.flatMap((label, at) => {
    if (typeof label === 'number') {
      // A cell is read through its text, which SQLite cuts to 15 digits.
      const cut = Number(label.toPrecision(15));
      const amounts = known.has(cut) || Number.isInteger(label) ? [label] : [label, cut];
      known.add(cut);
      return amounts.map((amount) => [String(place + 1), "''", amount, at]);
    }
    if (harmless(label) === label)
      return [[String(place + 1), enclosed(label, "'"), undefined, at]];
    throw new InputError(
      `SQL cannot hold the value ${quote(harmless(label))} of ${quote(harmless(name))}, which has a control code in it.`,
    );
  });
}

function textOf(column: string): string {
  return `trim(CAST(${column} AS TEXT))`;
}

function wordOf({ missingWords }: Input, column: string): string {
  return missingWords
    .flatMap(spellingsOf)
    .reduce((all, marker) => `nullif(${all}, ${marker})`, `lower(${textOf(column)})`);
}

/** The `input`, `word` and `x` of a cell that holds a number. */
export function numberCell(plan: Plan, input: Input, column: string): string {
  const word = wordOf(input, column);
  return lines(
    `${input.place + 1}, ${word}, CASE WHEN coalesce(${word}, '') IN (`,
    // Listed again for each cell, since DuckDB 1.5 cannot bind a subquery here.
    `${filled([...wordsOf(plan).keys()], '        ')}) THEN NULL`,
    `      WHEN ${HAS_DECIMALS} AND abs(CAST(${word} AS NUMERIC)) < ${ROUNDS_TO_ZERO}`,
    `      THEN 0 ELSE ${double(column)} END`,
  );
}

/** `columns` has each input's cell. Indented here, since a name may hold a line break. */
export function cellsStep(plan: Plan, columns: readonly string[]): string {
  const [numbers, texts]: string[][] = [[], []];
  plan.inputs.forEach((input, at) => {
    const column = columns[at];
    if (input.labels)
      texts.push(`    (${input.place + 1}, ${wordOf(input, column)}, ${textOf(column)})`);
    else numbers.push(`    (${numberCell(plan, input, column)})`);
  });
  const valuesOf = (head: string, rows: string[]): string[] =>
    rows.length > 0 ? [lines(`  ${head} AS (VALUES`, rows.join(',\n'), '  )')] : [];
  return [
    ...valuesOf('cells(input, word, x)', numbers),
    ...valuesOf('texts(input, word, cell)', texts),
  ].join(',\n');
}

/** `carried` lists further columns of the numbers' cells, each with its comma. */
export function numbersStep(plan: Plan, carried = ''): string {
  const { inputs, missingNumbers, categories } = plan;
  const among = (codes: readonly number[], scope = ''): string[] =>
    codes.length > 0 ? [`${scope}cells.x IN (${codes.map(literal).join(', ')})`] : [];
  const marked = [
    ...among(missingNumbers),
    ...inputs.flatMap((own) => among(own.missingNumbers, `cells.input = ${own.place + 1} AND `)),
  ].join('\n    OR ');
  const ofNumbers = lines(
    `SELECT ${carried}input, cells.x IS NULL OR abs(cells.x) <= ${Number.MAX_VALUE}`,
    `    AND ${IS_NUMERAL} AS readable,`,
    marked
      ? `  CASE WHEN ${marked} THEN NULL ELSE coalesce(cells.x, words.x) END AS x`
      : '  coalesce(cells.x, words.x) AS x',
    'FROM cells LEFT JOIN words USING (word)',
  );
  const ofCategories = lines(
    "SELECT cells.input, place IS NOT NULL OR cells.word IS NULL OR ltrim(cells.word, '0123456789.,%+- ') <> ''",
    "    OR cells.word NOT LIKE '_%,_%' AND cells.word NOT LIKE '_%!%' ESCAPE '!' AS readable,",
    '  CASE WHEN cells.word IS NULL OR words.word IS NOT NULL AND words.x IS NULL',
    `    ${marked && `OR ${marked} `}THEN NULL ELSE coalesce(place, -1) END AS x`,
    'FROM spelled AS cells LEFT JOIN words ON words.word = cells.word',
    'LEFT JOIN labels ON labels.input = cells.input',
    "  AND (label = cell AND label <> '' OR amount = cells.x)",
  );
  const parts = [inputs.some(({ labels }) => !labels) && ofNumbers, categories && ofCategories];
  return lines(
    categories && `${spelledSteps()},`,
    '-- Other text, of which SQLite would read the start as a number, gives the score NULL.',
    step('numbers AS MATERIALIZED', parts.filter(Boolean).join('\nUNION ALL\n')),
  );
}

/** Each category's cell with A to Z lowered, and its number if it is one. */
function spelledSteps(): string {
  const lowered = (letters: string): string =>
    `${'replace('.repeat(letters.length)}cell,\n${filled(
      letters.split('').map((it) => `'${it}', '${it.toLowerCase()}')`),
      '    ',
    )} AS cell`;
  // In parts, since SQLite cannot parse calls that are nested 26 deep.
  return lines(
    '-- Only A to Z are lowered, where lower() would take other letters too.',
    `${step('a_to_i AS', 'SELECT input, word,', `  ${lowered('ABCDEFGHI')}`, 'FROM texts')},`,
    `${step('a_to_r AS', 'SELECT input, word,', `  ${lowered('JKLMNOPQR')}`, 'FROM a_to_i')},`,
    step(
      'spelled AS MATERIALIZED',
      'SELECT input, word,',
      `  ${lowered('STUVWXYZ')},`,
      "  CASE WHEN word = 'true' THEN 1 WHEN word = 'false' THEN 0",
      "    WHEN replace(replace(word, '+', ''), '-', '') NOT LIKE '%e___%'",
      `    AND ${IS_NUMERAL} THEN ${double('word')} END AS x`,
      'FROM a_to_r AS cells',
    ),
  );
}
