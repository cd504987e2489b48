// How the query reads a row's cells, as far as the step `numbers(input, readable, x)`.
import type { Plan } from './plan.js';
import { constantTable, double, enclosed, literal, step } from './sql-text.js';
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

export function wordsTable(plan: Plan): string {
  return constantTable('words(word, x)', [...wordsOf(plan)]);
}

/** `columns` has each input's cell. Indented here, since a name may hold a line break. */
export function cellsStep(plan: Plan, columns: readonly string[]): string {
  // Listed again for each cell, since DuckDB 1.5 cannot bind a subquery here.
  const words = filled([...wordsOf(plan).keys()], '        ');
  const rows = plan.inputs.map(({ place, missingWords }, at) => {
    const word = missingWords
      .flatMap(spellingsOf)
      .reduce(
        (text, marker) => `nullif(${text}, ${marker})`,
        `lower(trim(CAST(${columns[at]} AS TEXT)))`,
      );
    return lines(
      `    (${place + 1}, ${word}, CASE WHEN coalesce(${word}, '') IN (`,
      `${words}) THEN NULL`,
      `      WHEN ${HAS_DECIMALS} AND abs(CAST(${word} AS NUMERIC)) < ${ROUNDS_TO_ZERO}`,
      `      THEN 0 ELSE ${double(columns[at])} END)`,
    );
  });
  return lines('  cells(input, word, x) AS (VALUES', rows.join(',\n'), '  )');
}

export function numbersStep({ inputs, missingNumbers }: Plan): string {
  const among = (codes: readonly number[], scope = ''): string[] =>
    codes.length > 0 ? [`${scope}cells.x IN (${codes.map(literal).join(', ')})`] : [];
  const marked = [
    ...among(missingNumbers),
    ...inputs.flatMap((own) => among(own.missingNumbers, `input = ${own.place + 1} AND `)),
  ].join('\n    OR ');
  return lines(
    '-- Other text, of which SQLite would read the start as a number, gives the score NULL.',
    step(
      'numbers AS MATERIALIZED',
      `SELECT input, cells.x IS NULL OR abs(cells.x) <= ${Number.MAX_VALUE}`,
      "    AND ltrim(cells.word, '0123456789.e+-') = ''",
      "    AND substr(ltrim(cells.word, '.+-'), 1, 1) NOT IN ('', 'e')",
      "    AND rtrim(cells.word, 'e+-') = cells.word AND cells.word NOT LIKE '%.%.%'",
      "    AND cells.word NOT LIKE '%e%e%' AND cells.word NOT LIKE '%e%.%'",
      "    AND replace(replace(cells.word, '+', '-'), 'e-', 'e') NOT LIKE '_%-%' AS readable,",
      marked
        ? `  CASE WHEN ${marked} THEN NULL ELSE coalesce(cells.x, words.x) END AS x`
        : '  coalesce(cells.x, words.x) AS x',
      'FROM cells LEFT JOIN words USING (word)',
    ),
  );
}
