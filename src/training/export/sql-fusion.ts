// How the query scales each input within its query, by window functions, and merges each candidate's values.
import type { Plan } from './plan.js';
import { half, over, part } from './sql-arithmetic.js';
import { numberCell, numbersStep } from './sql-cells.js';
import { constantTable, step } from './sql-text.js';
import { indented, lines } from './text.js';

/** An infinite cell has been read as the largest number. It has a rank, and is no end of the scale. */
const FINITE_COST = `CASE WHEN abs(cost) < ${Number.MAX_VALUE} THEN cost END`;

/**
 * From `candidates(id, list, cell1, …)` to `fused(id, score)`. A candidate that is missing there has no score.
 * `merging` are the steps from `prepared` to `merged`.
 */
export function fusionSteps(plan: Plan, merging: readonly string[]): string[] {
  const { inputs, missing } = plan;
  const settings = inputs.map(({ place, inQuery, blank }) => [
    String(place + 1),
    inQuery?.falling ? -1 : 1,
    inQuery?.rankShare,
    inQuery?.depth,
    inQuery?.fill,
    blank,
  ]);
  const cells = inputs.map(
    (input, at) => `  SELECT id, list, ${numberCell(plan, input, `cell${at + 1}`)} FROM candidates`,
  );
  const numbers = inputs.map(({ place }) => place + 1);
  return [
    lines(
      '-- `way` is -1 where a lower score is better, and `share` is the part of a value that is from its rank.',
      '-- A missing cell is the score `fill`, or else has the value `blank`.',
      constantTable('runs(input, way, share, depth, fill, blank)', settings),
    ),
    lines('cells(id, list, input, word, x) AS (', cells.join('\n  UNION ALL\n'), ')'),
    numbersStep(plan, 'id, list, '),
    step(
      'costs AS',
      'SELECT id, list, runs.input, share, depth, blank, -way * coalesce(x, fill) AS cost,',
      '  count(x) OVER w AS present, count(CASE WHEN NOT readable THEN 1 END) OVER w AS unreadable',
      'FROM numbers JOIN runs ON runs.input = numbers.input',
      'WINDOW w AS (PARTITION BY id)',
    ),
    step(
      'standings AS MATERIALIZED',
      'SELECT id, input, share, depth, blank, cost,',
      '  rank() OVER (PARTITION BY list, input ORDER BY cost NULLS LAST) AS place,',
      `  coalesce(min(${FINITE_COST}) OVER w, 0) AS best,`,
      `  coalesce(max(${FINITE_COST}) OVER w, 0) AS worst`,
      `FROM costs WHERE unreadable = 0 AND present ${missing === 'fill' ? '> 0' : `= ${inputs.length}`}`,
      'WINDOW w AS (PARTITION BY list, input)',
    ),
    step(
      'gaps AS',
      'SELECT *, 1 - ln(place) / ln(depth + 1) AS by_rank,',
      `  ${half('worst')} - ${half('cost')} AS ahead,`,
      `  ${half('worst')} - ${half('best')} AS spread`,
      'FROM standings',
    ),
    step(
      'parts AS MATERIALIZED',
      'SELECT id, input, share, blank, cost, CASE WHEN by_rank > 0 THEN by_rank ELSE 0 END AS by_rank,',
      '  CASE WHEN cost <= best THEN 1 WHEN cost >= worst THEN 0 ELSE',
      indented(over('ahead', 'spread'), '    '),
      '  END AS by_score',
      'FROM gaps',
    ),
    step(
      'worths AS',
      'SELECT id, input, CASE WHEN cost IS NULL THEN blank',
      `  ELSE share * by_rank + ${part('by_score', '(1 - share)')} END AS x`,
      'FROM parts',
    ),
    step(
      'side_by_side AS MATERIALIZED',
      'SELECT id,',
      numbers.map((it) => `  max(CASE WHEN input = ${it} THEN x END) AS x${it}`).join(',\n'),
      'FROM worths GROUP BY id',
    ),
    step(
      'fused AS MATERIALIZED',
      'SELECT id, (',
      `  WITH prepared(input, x) AS (VALUES ${numbers.map((it) => `(${it}, side_by_side.x${it})`).join(', ')}),`,
      indented(merging.join(',\n'), '  '),
      '  SELECT score FROM merged',
      ') AS score',
      'FROM side_by_side',
    ),
  ];
}
