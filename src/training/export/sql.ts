// One query for SQLite and PostgreSQL. A subquery scores each row, so no name of ours meets the user's.
import { InputError, quote } from '../../support/errors.js';
import { codeForShapes, type Plan } from './plan.js';
import { constantTable, step } from './sql-text.js';
import { float, indented, lines, straightLine } from './text.js';

export function writeSql(plan: Plan): string {
  const { calibration, threshold } = plan;
  let merged = 'wowa_merged';
  while (plan.inputs.some(({ name }) => name.toLowerCase() === merged)) merged += '_';
  const merge = plan.merge.sql();
  const constants = [words(plan), ...preparationTables(plan), ...merge.constants];
  const steps = [
    numbers(plan),
    ...codeForShapes(plan, { steps: prepared, curve: prepared }),
    ...merge.steps,
  ];
  const scored = (name: string): string =>
    lines(
      'SELECT data.*, (',
      '  WITH',
      `${cells(plan)},`,
      indented(steps.join(',\n'), '  '),
      '  SELECT score FROM merged WHERE (SELECT count(*) - count(x) FROM prepared) = 0',
      `) AS ${name}`,
      'FROM data',
    );
  const head = lines(introduction(plan), 'WITH', constants.join(',\n'));
  if (!calibration && threshold === undefined) return `${head}\n${scored('score')};`;

  const logOdds = calibration && straightLine(calibration.slope, merged, calibration.intercept);
  return lines(
    `${head},`,
    'scored AS MATERIALIZED (',
    scored(merged),
    ')',
    'SELECT',
    '  scored.*,',
    // PostgreSQL raises an error where exp overflows or underflows.
    calibration &&
      lines(
        '  (',
        '    SELECT CASE WHEN z < -700 THEN 0.0 WHEN z > 700 THEN 1.0 ELSE 1 / (1 + exp(-z)) END',
        `    FROM (SELECT ${logOdds} AS z) AS log_odds`,
        '  ) AS probability,',
      ),
    threshold !== undefined && `  CAST(${merged} >= ${float(threshold)} AS INTEGER) AS flagged,`,
    `  ${merged} AS score`,
    'FROM scored;',
  );
}

function introduction({ title, inputs, missing }: Plan): string {
  const outcome = missing === 'fill' ? 'counts as it did in training' : 'gives the score NULL';
  return lines(
    `-- A model exported by wowa-gpu, for SQLite 3.35 or PostgreSQL 12 and later. Kind: ${title}.`,
    '-- It scores each row of the table "data", whose cells are raw values: numbers, or their text.',
    `-- A missing cell (NULL, or a marker listed below) ${outcome}.`,
    ...inputs.map(
      ({ place, unit }) => unit && `-- Input ${place + 1} has to be a number of ${unit}.`,
    ),
  );
}

function enclosed(text: string, mark: string): string {
  if (!text.includes('\0')) return mark + text.replaceAll(mark, mark + mark) + mark;
  throw new InputError(`SQL cannot hold ${quote(text)}, which has a zero byte in it.`);
}

/** SQLite lowers the case of ASCII alone, so other letters are listed in their usual spellings. */
function spellingsOf(word: string): string[] {
  const upper = (text: string): string => text.replace(/[^ -~]+/g, (it) => it.toUpperCase());
  return [...new Set([word, upper(word), upper(word.slice(0, 1)) + word.slice(1)])];
}

function words({ missingWords, infinities }: Plan): string {
  const spellings = missingWords.flatMap(spellingsOf);
  // The scale is level past its ends, so the largest number does for an infinity.
  const infinite = ['inf', 'infinity'].flatMap((word): [string, number][] => [
    [word, Number.MAX_VALUE],
    [`+${word}`, Number.MAX_VALUE],
    [`-${word}`, -Number.MAX_VALUE],
  ]);
  const values = new Map<string, number | undefined>([
    ['false', 0],
    ['true', 1],
    ...(infinities ? infinite : []),
    ...spellings.map((word) => [word, undefined] as const),
  ]);
  const rows = Array.from(values, ([word, value]) => [enclosed(word, "'"), value]);
  return constantTable('words(word, x)', rows);
}

function preparationTables({ inputs, missing, mirrors, ends }: Plan): string[] {
  const settings = inputs.map(({ place, blank, mirror }) => [String(place + 1), blank, mirror]);
  const points = inputs.flatMap(({ place, scaling }) =>
    (scaling?.from ?? []).map((from, at) => [String(place + 1), from, scaling?.to[at]]),
  );
  return [
    (missing === 'fill' || mirrors) &&
      lines(
        '-- The prepared value of a missing cell, and what an inverted input is subtracted from.',
        constantTable('settings(input, blank, mirror)', settings),
      ),
    ends &&
      lines(
        '-- Each input is scaled along the line through its points.',
        constantTable('points(input, x, y)', points),
      ),
    ends &&
      step(
        'segments AS MATERIALIZED',
        'SELECT input, x AS x0, y AS y0, lead(x) OVER w AS x1, lead(y) OVER w AS y1,',
        `  lag(x) OVER w IS NULL AS is_first, lead(x${ends === 'level' ? '' : ', 2'}) OVER w IS NULL AS is_last`,
        'FROM points WINDOW w AS (PARTITION BY input ORDER BY x)',
      ),
  ].filter((table) => typeof table === 'string');
}

/** Indented here, since a name may hold a line break. */
function cells({ inputs }: Plan): string {
  const rows = inputs.map(({ name, place, missingWords }) => {
    // With its table's name, or SQLite would take a column that is not there for a string.
    const cell = `data.${enclosed(name, '"')}`;
    const word = missingWords
      .flatMap(spellingsOf)
      .reduce(
        (text, marker) => `nullif(${text}, ${enclosed(marker, "'")})`,
        `lower(trim(CAST(${cell} AS TEXT)))`,
      );
    return lines(
      `    (${place + 1}, ${word}, CASE WHEN ${word}`,
      `      NOT IN (SELECT word FROM words) THEN CAST(${cell} AS FLOAT) END)`,
    );
  });
  return lines('  cells(input, word, x) AS (VALUES', rows.join(',\n'), '  )');
}

function numbers({ inputs, missingNumbers }: Plan): string {
  const among = (codes: readonly number[], scope = ''): string[] =>
    codes.length > 0 ? [`${scope}cells.x IN (${codes.map(float).join(', ')})`] : [];
  const marked = [
    ...among(missingNumbers),
    ...inputs.flatMap((own) => among(own.missingNumbers, `input = ${own.place + 1} AND `)),
  ].join('\n    OR ');
  return lines(
    '-- Other text, of which SQLite would read the start as a number, gives the score NULL.',
    step(
      'numbers AS MATERIALIZED',
      "SELECT input, cells.x IS NULL OR ltrim(cells.word, '0123456789.e+-') = ''",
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

function prepared({ missing, mirrors, ends }: Plan): string {
  const level = ends === 'level' ? ' OR x <= x0' : '';
  const scaled = ends
    ? `CASE WHEN x1 IS NULL${level} THEN y0\n  ELSE y0 + (y1 - y0) * ((x / 2 - x0 / 2) / (x1 / 2 - x0 / 2)) END`
    : 'x';
  return step(
    'prepared AS MATERIALIZED',
    'SELECT numbers.input, CASE',
    '  WHEN NOT readable THEN NULL',
    (missing === 'fill' || ends) &&
      `  WHEN x IS NULL THEN ${missing === 'fill' ? 'blank' : 'NULL'}`,
    mirrors && indented(`WHEN mirror IS NOT NULL THEN mirror - ${scaled}`, '  '),
    indented(`ELSE ${scaled}`, '  '),
    'END AS x',
    'FROM numbers',
    (missing === 'fill' || mirrors) && 'LEFT JOIN settings ON settings.input = numbers.input',
    ends && 'LEFT JOIN segments ON segments.input = numbers.input',
    ends && '  AND (is_first OR x0 <= x) AND (is_last OR x < x1)',
    ends === 'straight' && '  AND (is_first OR x1 IS NOT NULL)',
  );
}
