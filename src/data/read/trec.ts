// A TREC run is read as any table is, and marked: `query Q0 document rank score tag`.
import { findRow } from '../batches/batches.js';
import { cellText, type Column, type Table } from '../table/table.js';

export function isRun({ header, unit, columns }: Table): boolean {
  if (header || unit !== 'line' || columns.length !== 6) return false;
  const [, mark, , rank, score, tag] = columns;
  if (rank.kind === 'text' || !rank.values.every(Number.isInteger) || score.kind === 'text')
    return false;
  // Some systems write 0 or 1 for Q0, and then only the tag tells a run from a table of numbers.
  const wanted = tag.kind === 'text' ? /^Q?\d$/i : /^Q\d$/i;
  const first = cellText(mark, 0);
  const constant = (column: Column): boolean => {
    const top = cellText(column, 0);
    const differs = (values: Float64Array, texts: Column['texts']): number =>
      values.findIndex((_, row) => cellText({ values, texts }, row) !== top);
    return findRow([column.values, column.texts], (values, texts) => differs(values, texts)) < 0;
  };
  return wanted.test(first) && constant(mark) && (/^Q/i.test(first) || constant(tag));
}
