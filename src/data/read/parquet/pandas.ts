import type { FileMetaData } from 'hyparquet';
import { parseLenientJson } from './lenient-json.js';

/** What pandas calls a level of an index that has no name. */
export const UNNAMED_LEVEL = /^__index_level_\d+__$/;

/** An index of evenly spaced numbers, which pandas describes and does not store. */
interface RangeIndex {
  readonly name: string | null;
  readonly start: number;
  readonly stop: number;
  readonly step: number;
}

/** The index of a data frame: the columns that hold it, or its range unless that is the plain one. */
export function pandasIndex(
  { key_value_metadata: notes = [] }: FileMetaData,
  rows: number,
): {
  levels: string[];
  range?: RangeIndex;
} {
  const parts = indexParts(notes.find(({ key }) => key === 'pandas')?.value ?? '{}');
  // A tool that filters the rows may keep the old range, which pandas then ignores too.
  const range = parts
    .filter(isRange)
    .find(({ start, stop, step }) => Math.ceil((stop - start) / step) === rows);
  const plain = !range || (range.start === 0 && range.step === 1 && !range.name);
  return {
    levels: parts.filter((part) => typeof part === 'string'),
    range: plain ? undefined : range,
  };
}

function indexParts(note: string): unknown[] {
  const { index_columns: parts } = Object(parseLenientJson(note)) as Record<string, unknown>;
  return Array.isArray(parts) ? parts : [];
}

function isRange(part: unknown): part is RangeIndex {
  const { start, step } = Object(part) as Partial<RangeIndex>;
  return Number.isInteger(start) && Number.isInteger(step);
}
