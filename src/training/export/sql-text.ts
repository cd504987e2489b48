// The pieces of SQL that SQLite and PostgreSQL read alike.
import { filled, float, indented, lines } from './text.js';

type Value = string | number | undefined;

/** PostgreSQL would take a bare literal for a decimal, and compute with it exactly. FLOAT has 64 bits. */
export function double(value: number | string | undefined): string {
  return `CAST(${literal(value)} AS FLOAT)`;
}

function literal(value: Value): string {
  return typeof value === 'number' ? float(value) : (value ?? 'NULL');
}

/** A table of constants. Numbers are doubles, `undefined` is NULL, and a string is SQL. */
export function constantTable(head: string, rows: readonly (readonly Value[])[]): string {
  // The first row sets the type of each column.
  const typed = (value: Value): string => (typeof value === 'string' ? value : double(value));
  const texts = rows.map((row, at) => `(${row.map(at === 0 ? typed : literal).join(', ')})`);
  return lines(`${head} AS (VALUES`, filled(texts, '  '), ')');
}

/** A named query. It holds no user's text, which indenting could change. */
export function step(head: string, ...query: (string | false | undefined)[]): string {
  return lines(`${head} (`, indented(lines(...query), '  '), ')');
}

/** The step `inputs`, with a column for each of these: `x1`, `x2`, and so on. */
export function inputsSideBySide(used: readonly number[], table = 'prepared'): string {
  const columns = used.map(
    (input) => `max(CASE WHEN input = ${input + 1} THEN x END) AS x${input + 1}`,
  );
  return step(
    'inputs AS MATERIALIZED',
    'SELECT',
    indented((used.length > 0 ? columns : ['count(*)']).join(',\n'), '  '),
    `FROM ${table}`,
  );
}
