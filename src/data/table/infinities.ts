import { classify } from '../read/kinds.js';
import { cellText, type Column, type Table } from './table.js';

/** As Python, R, JavaScript, C and Visual C++ write it. */
const INFINITY = /^(?:([-−])|\+)?(?:inf(?:inity)?|∞|1\.#inf0*)$/i;

function isInfinity(text: string): boolean {
  return INFINITY.test(text.trim());
}

/** The first row whose cell is infinite, or -1. */
export function firstInfinity({ values, texts }: Column): number {
  const rows = [
    values.indexOf(Infinity),
    values.indexOf(-Infinity),
    texts.findIndex((text) => text !== undefined && isInfinity(text)),
  ].filter((row) => row >= 0);
  return rows.length === 0 ? -1 : Math.min(...rows);
}

/** The table with a number for each cell that spells an infinity. */
export function withInfinities(table: Table): Table {
  const columns = table.columns.map((column) => {
    if (column.kind === 'identifier' || firstInfinity(column) < 0) return column;
    const values = column.values.map((value, row) => {
      const match = Number.isNaN(value) && INFINITY.exec(cellText(column, row).trim());
      if (!match) return value;
      return match[1] ? -Infinity : Infinity;
    });
    const { kind } = classify(column.name, undefined, values, column.texts.slice());
    return { ...column, kind, values };
  });
  return { ...table, columns };
}
