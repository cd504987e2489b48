// The pieces of SQL that SQLite, PostgreSQL and DuckDB read alike.
import { InputError, quote } from '../../support/errors.js';
import { filled, indented, lines } from './text.js';

type Value = string | number | undefined;

/** What a terminal obeys, and what reorders or breaks a line in an editor. A tab or a line end does not. */
const ACTIVE = /(?![\t\n]|\r\n)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** SQLite has no escapes, so this is another text, in which such codes are spelled out. */
export function harmless(text: string): string {
  return text.replace(ACTIVE, (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A user's text as a string, or as the name of a column. */
export function enclosed(text: string, mark: '"' | "'"): string {
  if (!text.includes('\0')) return mark + harmless(text).replaceAll(mark, mark + mark) + mark;
  throw new InputError(`SQL cannot hold ${quote(text)}, which has a zero byte in it.`);
}

/** PostgreSQL would take a bare literal for a decimal, and compute with it exactly. */
export function double(value: Value): string {
  return `CAST(${literal(value)} AS DOUBLE PRECISION)`;
}

/** Without an exponent, DuckDB reads a number as a decimal, and may then round it to another double. */
export function literal(value: Value): string {
  return typeof value === 'number' ? String(value).replace(/^[^e]+$/, '$&e0') : (value ?? 'NULL');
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
