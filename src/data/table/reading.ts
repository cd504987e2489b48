// What a model remembers about the cells of single columns, so that it reads every table alike.
import * as v from 'valibot';
import { oneOf } from '../../support/schema.js';
import { ownMarkers } from './markers.js';
import { type Column, DURATION_UNITS, type DurationUnit } from './table.js';

/** How the cells of one input, or of the target, are read from a table. */
export interface ColumnReading {
  /** Its name. */
  readonly column: string;
  /** Cells that count as missing in this column alone. */
  readonly na?: readonly string[];
  /** If it held durations: the unit that the model counts them in. */
  readonly unit?: DurationUnit;
}

export const readingSchema = v.array(
  v.strictObject({
    column: v.string(),
    na: v.optional(v.array(v.string())),
    unit: v.optional(oneOf(DURATION_UNITS)),
  }),
);

/** An entry for each of these columns that needs one. */
export function readingOf(columns: readonly Column[]): ColumnReading[] {
  return columns.flatMap((column) => {
    const { name, unit } = column;
    const na = ownMarkers(column);
    if (na.length === 0 && !unit) return [];
    return { column: name, ...(na.length > 0 && { na }), ...(unit && { unit }) };
  });
}

/** The first entry that is for none of these columns, or for one that an earlier entry is for. */
export function strayEntry(
  reading: readonly ColumnReading[] = [],
  { columns, target }: { columns: readonly string[]; target?: string },
): ColumnReading | undefined {
  const free = new Set([...columns, target]);
  return reading.find(({ column }) => !free.delete(column));
}
