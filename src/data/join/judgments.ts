// TREC judgments: `query iteration document grade`, or as BEIR has them, without the iteration.
import { counted, formatCount, InputError } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { checkComplete, checkNumbers } from '../table/columns.js';
import { distinctNumbers } from '../table/labels.js';
import type { Column, Table } from '../table/table.js';
import { isWhole } from './candidates.js';
import { countKeys, firstRows, Ids, overlapOf, showKey } from './ids.js';
import { checkKey, rowAndKey } from './pairing.js';
import { joinedTable, withMoreRows } from './placing.js';
import { checkQueries } from './runs.js';

const MOST_GRADES = 20;

/** Whether a file that comes with runs holds their judgments. */
export function isJudgments({ header, columns }: Table): boolean {
  if (columns.length !== 3 && (columns.length !== 4 || header)) return false;
  const grade = columns[columns.length - 1];
  if (grade.kind === 'text' || !isWhole(grade)) return false;
  return (
    columns.length === 4 || distinctNumbers(grade.values, MOST_GRADES + 1).length <= MOST_GRADES
  );
}

/**
 * The joined runs with a last column of grades. A document without a judgment has 0, but a query
 * without any has no grades. After the rows come the relevant documents that no run retrieved.
 */
export function withJudgments(runs: Table, judgments: Table, onNotice?: OnNotice): Table {
  const [query, document, grade] = [0, -2, -1].map((at) => judgments.columns.slice(at)[0]);
  checkNumbers(judgments, grade);
  checkComplete(judgments, [grade]);
  checkQueries(runs, judgments);
  const [key, theirs] = [runs.columns.slice(0, 2), [new Ids(query), new Ids(document)]];
  const ours = key.map((column) => new Ids(column));
  const { partners, shared, theirs: count } = overlapOf(ours, theirs);
  checkKey(judgments, theirs, count);
  const queries = firstRows([[ours[0]], [theirs[0]]]);
  const queryOf = queries.subarray(runs.rows);
  if (shared === 0) {
    const row = queryOf.findIndex((first) => first < runs.rows);
    throw new InputError(
      `No run retrieved any document that ${judgments.name} judges. ${rowAndKey(judgments, theirs, row)}, ` +
        `and the runs have documents such as ${showKey([ours[1]], queryOf[row])}. Ids compare as typed.`,
    );
  }

  const judged = new Set(queryOf);
  const missed: number[] = [];
  const grades = Array.from(queries.subarray(0, runs.rows), (first) =>
    judged.has(first) ? 0 : NaN,
  );
  partners.forEach((row, from) => {
    const gain = Math.max(0, grade.values[from]);
    if (row >= 0) grades[row] = gain;
    else if (gain > 0 && queryOf[from] < runs.rows)
      grades[runs.rows + missed.push(from) - 1] = gain;
  });

  const asked = countKeys(queries, 0, runs.rows).distinct;
  const unanswered = [...judged].filter((first) => first >= runs.rows).length;
  const unjudged = asked - (judged.size - unanswered);
  notify(
    onNotice,
    'matching',
    `Joined the judgments of ${judgments.name}: ${formatCount(shared)} of its ${counted(judgments.rows, 'row')} matched. ` +
      'A document without a judgment has the grade 0.',
  );
  if (unjudged > 0)
    notify(
      onNotice,
      'rows-left-out',
      `Left out ${counted(unjudged, 'query', 'queries')} without judgments.`,
    );
  if (unanswered > 0)
    notify(
      onNotice,
      'rows-left-out',
      `Left out ${counted(unanswered, 'query', 'queries')} that no run answers.`,
    );

  const longer = withMoreRows(key, theirs, missed);
  const others = runs.columns.slice(2).map((column) => padded(column, longer));
  const name = others.some((column) => column.name === 'grade') ? 'judged grade' : 'grade';
  const target: Column = { name, kind: 'number', values: Float64Array.from(grades), texts: [] };
  const ranking = { query: key[0].name, retrieved: runs.rows };
  return joinedTable(runs.name, [...longer, ...others, target], ranking);
}

/** The column with a missing cell for each further row of the key. */
function padded({ values, origin, ...column }: Column, key: readonly Column[]): Column {
  const rows = key[0].values.length;
  const longer = new Float64Array(rows).fill(NaN);
  longer.set(values);
  const places = new Uint32Array(rows);
  places.set(origin?.places ?? []);
  return { ...column, values: longer, origin: origin && { ...origin, places, key } };
}

/** The table without the documents that no run retrieved. */
export function onlyRetrieved(table: Table): Table {
  const rows = table.joined?.ranking?.retrieved ?? table.rows;
  if (rows >= table.rows) return table;
  const columns = table.columns.map((column) => ({
    ...column,
    values: column.values.subarray(0, rows),
    texts: column.texts.slice(0, rows),
  }));
  return { ...table, rows, columns, places: table.places.subarray(0, rows) };
}
