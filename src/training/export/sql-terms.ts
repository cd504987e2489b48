// How the query goes from `numbers(input, readable, x)` to the terms' values, `prepared(input, x)`.
import type { CellSteps, Plan } from './plan.js';
import { half, over, plus, times } from './sql-arithmetic.js';
import { constantTable, step } from './sql-text.js';
import { indented, lines } from './text.js';

/** The query's number for a side of the term at `place`. It is negative, and so no term's. */
function sideNumber(place: number, side: number): string {
  return String(-(2 * place + side + 1));
}

export function preparationTables(plan: Plan): string[] {
  const { inputs, pairs, missing, mirrors, ends } = plan;
  const sides = pairs.flatMap(({ place, sides: own }) =>
    own.map((side, at) => [sideNumber(place, at), side] as const),
  );
  const cells = [...inputs.map((it) => [String(it.place + 1), it] as const), ...sides];
  const joins = pairs.map((it) => [String(it.place + 1), it] as const);
  const pointsOf = (
    all: readonly (readonly [string, CellSteps])[],
    key: 'scaling' | 'codes',
  ): (string | number)[][] =>
    all.flatMap(
      ([input, { [key]: line }]) => line?.from.map((x, at) => [input, x, line.to[at]]) ?? [],
    );
  return [
    (missing === 'fill' || mirrors) &&
      lines(
        '-- The prepared value of a missing cell, and what an inverted input is subtracted from.',
        constantTable(
          'settings(input, blank, mirror)',
          cells.map(([input, { blank, mirror }]) => [input, blank, mirror]),
        ),
      ),
    pairs.length > 0 &&
      lines(
        '-- Each side of a pair is prepared as one more input, from the cell of its source.',
        constantTable(
          'sides_of_pairs(input, source)',
          sides.map(([side, { input }]) => [side, String(inputs[input].place + 1)]),
        ),
      ),
    pairs.length > 0 &&
      lines(
        '-- The product or the difference of two sides is an input too, which is scaled in its turn.',
        constantTable(
          'pairs(input, a, b, joined_by)',
          joins.map(([input, { place, join }]) => [
            input,
            sideNumber(place, 0),
            sideNumber(place, 1),
            `'${join}'`,
          ]),
        ),
      ),
    plan.codes &&
      lines(
        '-- These exact values are not scaled, and have a worth of their own.',
        constantTable('codes(input, code, worth)', pointsOf(cells, 'codes')),
      ),
    ends &&
      lines(
        '-- Each input is scaled along the line through its points.',
        constantTable('points(input, x, y)', pointsOf([...cells, ...joins], 'scaling')),
      ),
    ends &&
      step(
        'segments AS MATERIALIZED',
        'SELECT input, x AS x0, y AS y0, lead(x) OVER w AS x1, lead(y) OVER w - y AS rise,',
        '  half_x, lead(half_x) OVER w - half_x AS half_run,',
        `  lag(x) OVER w IS NULL AS is_first, lead(x${ends === 'level' ? '' : ', 2'}) OVER w IS NULL AS is_last`,
        `FROM (SELECT *, ${half('x')} AS half_x FROM points) AS halved`,
        'WINDOW w AS (PARTITION BY input ORDER BY x)',
      ),
  ].filter((table) => typeof table === 'string');
}

export function cellSteps({ pairs, missing, mirrors, ends, codes }: Plan): string {
  const paired = pairs.length > 0;
  const numbers = paired ? 'with_sides' : 'numbers';
  const from = ends ? 'scaled' : numbers;
  const withSides = step(
    'with_sides AS MATERIALIZED',
    'SELECT input, readable, x FROM numbers UNION ALL',
    'SELECT sides_of_pairs.input, readable, x FROM numbers JOIN sides_of_pairs ON source = numbers.input',
  );
  const last = step(
    `${paired ? 'singles' : 'prepared'} AS MATERIALIZED`,
    `SELECT ${from}.input, CASE`,
    '  WHEN NOT readable THEN NULL',
    missing === 'fill' && '  WHEN x IS NULL THEN blank',
    codes && '  WHEN worth IS NOT NULL THEN worth',
    mirrors && indented(`WHEN mirror IS NOT NULL THEN ${plus('mirror', '-x')}`, '  '),
    '  ELSE x',
    'END AS x',
    `FROM ${from}`,
    (missing === 'fill' || mirrors) && `LEFT JOIN settings ON settings.input = ${from}.input`,
    codes && `LEFT JOIN coded ON coded.input = ${from}.input`,
  );
  const coded = step(
    'coded AS MATERIALIZED',
    `SELECT codes.input, worth FROM ${numbers} JOIN codes ON codes.input = ${numbers}.input AND code = x`,
  );
  return [paired && withSides, codes && coded, ends && scalingSteps(ends, numbers), last]
    .filter(Boolean)
    .join(',\n');
}

export function pairSteps(): string {
  const [a, b] = ['one.x', 'other.x'];
  return [
    step(
      'joins AS MATERIALIZED',
      "SELECT pairs.input, TRUE AS readable, CASE WHEN joined_by = 'product' THEN",
      indented(lines(times(a, b), `ELSE ${plus(a, `-${b}`)}`), '  '),
      'END AS x',
      'FROM pairs JOIN singles AS one ON one.input = a JOIN singles AS other ON other.input = b',
    ),
    scalingSteps('level', 'joins', 'pair_'),
    step(
      'prepared AS MATERIALIZED',
      'SELECT input, x FROM singles WHERE input > 0 UNION ALL SELECT input, x FROM pair_scaled',
    ),
  ].join(',\n');
}

/** From the step `from` to the step `scaled`. Their names begin with `prefix`. */
function scalingSteps(ends: NonNullable<Plan['ends']>, from: string, prefix = ''): string {
  const level = ends === 'level' ? ' OR x <= x0' : '';
  return [
    step(
      `${prefix}offsets AS`,
      `SELECT ${from}.input, readable, y0, coalesce(rise, 0) AS rise, coalesce(half_run, 1) AS half_run,`,
      `  CASE WHEN x IS NULL THEN NULL WHEN x1 IS NULL${level} THEN 0`,
      `    ELSE ${half('x')} - half_x END AS half_offset`,
      `FROM ${from} LEFT JOIN segments ON segments.input = ${from}.input`,
      '  AND (is_first OR x0 <= x) AND (is_last OR x < x1)',
      ends === 'straight' && '  AND (is_first OR x1 IS NOT NULL)',
    ),
    step(
      `${prefix}shares AS MATERIALIZED`,
      `SELECT input, readable, y0, rise, ${over('half_offset', 'half_run')} AS share`,
      `FROM ${prefix}offsets`,
    ),
    step(
      `${prefix}climbs AS`,
      `SELECT *, ${times('rise', 'share')} AS climb`,
      `FROM ${prefix}shares`,
    ),
    step(
      `${prefix}scaled AS`,
      `SELECT input, readable, ${plus('y0', 'climb')} AS x`,
      `FROM ${prefix}climbs`,
    ),
  ].join(',\n');
}
