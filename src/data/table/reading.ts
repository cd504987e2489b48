// What a model remembers about the cells of single columns, so that it reads every table alike.
import * as v from 'valibot';
import { oneOf } from '../../support/schema.js';
import { ownMarkers } from './markers.js';
import { type Column, DURATION_UNITS, type DurationUnit } from './table.js';
import { wordKey } from './words.js';

/** How the cells of one input, or of the target, are read from a table. */
export interface ColumnReading {
  /** Its name. */
  readonly column: string;
  /** Cells that count as missing in this column alone. */
  readonly na?: readonly string[];
  /** If it held durations: the unit that the model counts them in. */
  readonly unit?: DurationUnit;
  /**
   * For a category of words: `words[i]` is the text whose number is i. A cell gets its number so:
   *
   * 1. Without the spaces around it, a marker of a missing cell is missing, as in any column.
   * 2. A number matches the word that is the same number. `true` and `false`, as booleans or as text
   *    in any case, are 1 and 0, in a cell and in a word alike. So `1.0` matches `1` or `True`.
   * 3. Any other text matches the word that is the same once A to Z are lowered in both.
   * 4. A cell that matches no word gets −1, and so the neutral worth.
   *
   * No two words match each other. One that is a number is written as JSON writes it. A category
   * without `words` holds numbers, and there any other text has the neutral worth too.
   */
  readonly words?: readonly string[];
}

export const readingSchema = v.array(
  v.strictObject({
    column: v.string(),
    na: v.optional(v.array(v.string())),
    unit: v.optional(oneOf(DURATION_UNITS)),
    words: v.optional(
      v.pipe(
        v.array(v.string()),
        v.check(
          (words) => new Set(words.map(wordKey)).size === words.length,
          'must hold no two words that match each other',
        ),
      ),
    ),
  }),
);

/** An entry for each of these columns that needs one. */
export function readingOf(columns: readonly Column[]): ColumnReading[] {
  return columns.flatMap((column) => {
    const { name, unit } = column;
    const na = ownMarkers(column);
    const words = column.category?.words;
    if (na.length === 0 && !unit && !words) return [];
    return {
      column: name,
      ...(na.length > 0 && { na }),
      ...(unit && { unit }),
      ...(words && { words }),
    };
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
