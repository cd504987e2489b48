// One query for SQLite, PostgreSQL and DuckDB. A subquery scores each row, and no name of ours is
// ever looked up among the user's columns, which may have any names.
import { InputError, quote } from '../../support/errors.js';
import type { Calibration } from '../model/model.js';
import { codeForShapes, type Plan, type SqlMerge } from './plan.js';
import { plus, times } from './sql-arithmetic.js';
import { cellsStep, cellTables, numbersStep } from './sql-cells.js';
import { fusionSteps } from './sql-fusion.js';
import { cellSteps, pairSteps, preparationTables } from './sql-terms.js';
import { double, enclosed, harmless, literal, step } from './sql-text.js';
import { indented, lines } from './text.js';

export function writeSql(plan: Plan): string {
  const merge = plan.merge.sql();
  const names = columnNames(plan);
  if (plan.query !== undefined) return writeFusion(plan, enclosed(plan.query, '"'), names, merge);
  const constants = [...cellTables(plan), ...preparationTables(plan), ...merge.constants];
  const steps = [
    numbersStep(plan),
    ...codeForShapes(plan, {
      steps: [cellSteps],
      curve: [cellSteps],
      category: [cellSteps],
      pair: [pairSteps],
    }),
    ...merge.steps,
  ];
  // With its table's name, or SQLite would take a column that is not there for a string.
  const withScore = (table: string, columns: readonly string[]): string =>
    lines(
      `SELECT ${table}.*, (`,
      '  WITH',
      `${cellsStep(
        plan,
        columns.map((column) => `${table}.${column}`),
      )},`,
      indented(steps.join(',\n'), '  '),
      '  SELECT score FROM merged WHERE (SELECT count(*) - count(x) FROM prepared) = 0',
      ') AS score',
      `FROM ${table}`,
    );
  const head = lines(introduction(plan), 'WITH', constants.join(',\n'));
  if (!plan.calibration && plan.threshold === undefined)
    return `${head}\n${withScore('data', names)};`;
  const cells = names.map((_, at) => `cell${at + 1}`);
  return lines(`${head},`, withDecisions(plan, names, withScore('distinct_rows', cells)));
}

function columnNames({ inputs }: Plan): string[] {
  const names = inputs.map(({ name }) => enclosed(name, '"'));
  const twice = inputs.find(({ name }, at) => inputs[names.indexOf(names[at])].name !== name);
  if (!twice) return names;
  throw new InputError(`In SQL, two inputs would have the name ${quote(harmless(twice.name))}.`);
}

/** The columns that are `kept` of each row of `given`, and the conditions on which `scored` `matches` it by them. */
function joinByCells(names: readonly string[]): { kept: string[]; matches: string[] } {
  const cells = names.map((name) => `given.${name}`);
  // The text is never NULL, so a join can hash it. SQLite rounds it, so the cell is compared too.
  const texts = cells.map((cell) => `coalesce('=' || CAST(${cell} AS TEXT), '')`);
  return {
    kept: cells.map((cell, at) => `  ${cell} AS cell${at + 1}, ${texts[at]} AS text${at + 1}`),
    matches: cells.map(
      (cell, at) =>
        `scored.text${at + 1} = ${texts[at]} AND nullif(scored.cell${at + 1}, ${cell}) IS NULL`,
    ),
  };
}

/** The user's rows have no id of their own. Those of one query with the same cells score alike, and are joined by those. */
function writeFusion(plan: Plan, query: string, names: readonly string[], merge: SqlMerge): string {
  const { kept, matches } = joinByCells(names);
  const keys = ['list', ...names.map((_, at) => `cell${at + 1}, text${at + 1}`)].join(', ');
  const steps = [
    ...cellTables(plan),
    ...merge.constants,
    'given AS MATERIALIZED (SELECT * FROM data)',
    lines(
      `candidates AS MATERIALIZED (SELECT row_number() OVER () AS id, given.${query} AS list,`,
      kept.join(',\n'),
      'FROM given)',
    ),
    ...fusionSteps(plan, merge.steps),
    step(
      'scored AS MATERIALIZED',
      `SELECT ${keys}, max(score) AS score`,
      `FROM candidates JOIN fused ON fused.id = candidates.id GROUP BY ${keys}`,
    ),
  ];
  return lines(
    introduction(plan),
    'WITH',
    steps.join(',\n'),
    'SELECT given.*, scored.score AS score',
    'FROM given LEFT JOIN scored',
    `  ON ${[`scored.list = given.${query}`, ...matches].join('\n  AND ')};`,
  );
}

/**
 * Several columns need the score. Beside the user's columns it could not be told from one of the
 * same name, and SQLite has no LATERAL. So it is worked out apart, and joined by the cells.
 */
function withDecisions(plan: Plan, names: readonly string[], scoring: string): string {
  const { calibration, threshold, inputs } = plan;
  let copy = 'wowa_merged';
  while (inputs.some(({ name }) => name.toLowerCase() === copy)) copy += '_';
  const { kept, matches } = joinByCells(names);
  return lines(
    'given AS MATERIALIZED (SELECT * FROM data),',
    'distinct_rows AS MATERIALIZED (SELECT DISTINCT',
    kept.join(',\n'),
    'FROM given),',
    'scored AS MATERIALIZED (',
    scoring,
    ')',
    'SELECT',
    '  given.*,',
    `  scored.score AS ${copy},`,
    calibration && indented(`${probability(calibration)} AS probability,`, '  '),
    threshold !== undefined &&
      `  CAST(scored.score >= ${literal(threshold)} AS INTEGER) AS flagged,`,
    '  scored.score AS score',
    'FROM given LEFT JOIN scored',
    `  ON ${matches.join('\n  AND ')};`,
  );
}

function probability({ slope, intercept }: Calibration): string {
  const [rise, start] = ['line.rise', 'line.start'];
  return step(
    '',
    // PostgreSQL raises an error where exp overflows or underflows.
    'SELECT CASE WHEN z < -700 THEN 0e0 WHEN z > 700 THEN 1e0 ELSE 1 / (1 + exp(-z)) END',
    `FROM (SELECT ${plus(rise, start)} AS z`,
    `  FROM (SELECT ${double(intercept)} AS start,`,
    indented(`${times('scored.score', double(slope))} AS rise`, '    '),
    '  ) AS line',
    ') AS log_odds',
  ).trimStart();
}

function introduction({ title, inputs, missing, query }: Plan): string {
  const outcome = missing === 'fill' ? 'counts as it did in training' : 'gives the score NULL';
  return lines(
    `-- A model exported by wowa-gpu. Kind: ${title}.`,
    '-- It needs SQLite 3.35, PostgreSQL 12 or DuckDB 1.5, or a later one.',
    '-- It scores each row of the table "data", whose cells are raw values: numbers, or their text.',
    query !== undefined &&
      '-- Each is scaled among the rows of its query, so give it all candidates of a query together.\n-- A row that has no query, or that no run retrieved, gets the score NULL.',
    '-- Its own columns come last, after any of the same name that the table has.',
    `-- A missing cell (NULL, or a marker listed below) ${outcome}.`,
    ...inputs.flatMap(({ place, unit, name }) => [
      unit && `-- Input ${place + 1} has to be a number of ${unit}.`,
      harmless(name) !== name &&
        `-- The name of input ${place + 1} has control codes. Give its column the name used below.`,
    ]),
  );
}
