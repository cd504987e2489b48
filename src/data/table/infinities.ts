import { findRow } from '../batches/batches.js';
import { mapBatches } from '../batches/pile.js';
import { classify } from '../read/kinds.js';
import type { Column, Table } from './table.js';

/** As Python, R, JavaScript, C and Visual C++ write it. */
const INFINITY = /^(?:([-−])|\+)?(?:inf(?:inity)?|∞|1\.#inf0*)$/i;

function isInfinity(text: string): boolean {
  return INFINITY.test(text.trim());
}

/** The first row whose cell is infinite, or -1. */
export function firstInfinity(column: Column): number {
  return findRow([column.values, column.texts], (values, texts) => {
    const rows = [
      values.indexOf(Infinity),
      values.indexOf(-Infinity),
      texts.findIndex((text) => text !== undefined && isInfinity(text)),
    ].filter((row) => row >= 0);
    return rows.length === 0 ? -1 : Math.min(...rows);
  });
}

/** The table with a number for each cell that spells an infinity. */
export function withInfinities(table: Table): Table {
  const columns = table.columns.map((column) => {
    if (column.kind === 'identifier' || firstInfinity(column) < 0) return column;
    const [numbers] = mapBatches([column.values, column.texts], (written, texts) => [
      written.map((value, row) => {
        const match = Number.isNaN(value) && INFINITY.exec(texts[row]?.trim() ?? '');
        if (!match) return value;
        return match[1] ? -Infinity : Infinity;
      }),
    ]);
    const { kind, values } = classify(column.name, undefined, numbers, column.texts);
    return { ...column, kind, values };
  });
  return { ...table, columns };
}
