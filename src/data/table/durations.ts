import { quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { mapValues } from '../batches/pile.js';
import type { Column, DurationUnit } from './table.js';

const UNITS: Record<DurationUnit, { word: string; nanoseconds: number }> = {
  s: { word: 'seconds', nanoseconds: 1e9 },
  ms: { word: 'milliseconds', nanoseconds: 1e6 },
  us: { word: 'microseconds', nanoseconds: 1e3 },
  ns: { word: 'nanoseconds', nanoseconds: 1 },
};

export function unitWord(unit: DurationUnit): string {
  return UNITS[unit].word;
}

/** The column in the unit that a model counts in. If only one of the two has a unit, it stays as it is. */
export function inUnit(
  column: Column,
  unit: DurationUnit | undefined,
  onNotice?: OnNotice,
): Column {
  const { name, unit: own } = column;
  if (own && unit && own !== unit) {
    const [from, to] = [UNITS[own].nanoseconds, UNITS[unit].nanoseconds];
    // A whole factor either way, so that a duration which both units can hold stays exact.
    const values = mapValues(column.values, (count) =>
      from > to ? count * (from / to) : count / (to / from),
    );
    return { ...column, values, unit };
  }
  if (own && !unit) {
    const text =
      `${quote(name)} holds durations, which were read as ${unitWord(own)}. The model does not know ` +
      'the unit that it was trained on, and its scores are wrong if that was another.';
    notify(onNotice, 'reading', text, name);
  }
  if (unit && !own) {
    const text = `${quote(name)} has no unit, so it was read as ${unitWord(unit)}, as in training.`;
    notify(onNotice, 'reading', text, name);
  }
  return column;
}
