import { indices } from '../../support/arrays.js';
import { InputError, quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import {
  type Day,
  FIELD_ORDERS,
  type FieldOrder,
  readDay,
  type Readings,
  startsOf,
} from '../dates/calendar.js';
import { offsetOf, readClock } from '../dates/clock.js';
import { numberedDate, yearLastDate } from '../dates/numbers.js';
import { isMissing } from '../read/cells.js';
import { badCell, firstText } from './columns.js';
import { cellText, type Column, placeOf, type Table } from './table.js';

const WAY_ON = 'Write the dates with the year first, as in 2024-01-31 or 2024-01-31 15:05.';

/** A column of dates, and how to speak of its cells. */
interface DateCells {
  readonly rows: number;
  /** The start of a message: the cell's place, and its text. */
  readonly at: (row: number) => string;
  /** The cell's text and its place, for the middle of a message. */
  readonly other: (row: number) => string;
  readonly onNotice?: OnNotice;
}

/** One spelling of a day, which many rows may share. */
interface WrittenDay {
  readonly text: string;
  readonly firstRow: number;
  readonly readings: Readings;
}

/**
 * A number for each row that rises with its time: milliseconds since 1970 for a written date. A
 * column of numbers that are in the order of time already, such as 20240131, keeps them.
 */
export function readTimes(table: Table, column: Column, onNotice?: OnNotice): Float64Array {
  const { values } = column;
  const shown = (row: number): string => quote(cellText(column, row));
  const cells: DateCells = {
    rows: table.rows,
    at: (row) => `${placeOf(table, column, row)}: ${shown(row)}`,
    other: (row) => `${shown(row)} in ${table.unit} ${table.places[row]}`,
    onNotice,
  };
  const gap = values.findIndex(
    (value, row) => Number.isNaN(value) && isMissing(cellText(column, row)),
  );
  if (gap >= 0) {
    throw badCell(table, column, gap, 'the time is missing. Fill it in, or take the row out.');
  }
  const written = firstText(column);
  if (written < 0 && areYearLast(values)) {
    return readDates(cells, (row) => yearLastDate(values[row]) ?? '');
  }
  if (written < 0 && !mixKinds(values)) return values.slice();
  return readDates(cells, (row) => {
    if (Number.isNaN(values[row])) return cellText(column, row);
    const date = numberedDate(values[row]);
    if (date) return date.text;
    throw new InputError(
      `${cells.at(row)} is a plain number, but ${cells.other(written)} is not. ${WAY_ON}`,
    );
  });
}

function areYearLast(values: Float64Array): boolean {
  const isYearLast = (value: number): boolean =>
    Object.keys(readDay(yearLastDate(value) ?? '')).length > 0;
  // 20120112 can be read both ways, and 1.2 is sooner a number than January 2000.
  const showsIt = (value: number): boolean =>
    !numberedDate(value) && !/^\d\d?\.\d\d?$/.test(String(value));
  return (
    values.every((value) => yearLastDate(value)) &&
    values.some(showsIt) &&
    [...new Set(values)].every(isYearLast)
  );
}

/** Whether the numbers are all dates, but not of one kind, such as seconds and milliseconds. */
function mixKinds(values: Float64Array): boolean {
  const sorted = values.toSorted();
  // Kinds differ in size, so the two ends tell.
  const [first, last] = [sorted[0], sorted[sorted.length - 1]].map(numberedDate);
  return first?.kind !== last?.kind && values.every((value) => numberedDate(value));
}

function readDates(cells: DateCells, textOf: (row: number) => string): Float64Array {
  const times = new Float64Array(cells.rows);
  const dayOf = new Uint32Array(cells.rows);
  const days: WrittenDay[] = [];
  const known = new Map<string, number>();
  const zones = new Map<string, { firstRow: number; offset: number | undefined }>();
  for (let row = 0; row < cells.rows; row++) {
    const { day: text, milliseconds, zone } = readClock(textOf(row));
    if (!known.has(text)) {
      known.set(text, days.length);
      days.push({ text, firstRow: row, readings: readDay(text || '1970-01-01') });
    }
    dayOf[row] = known.get(text) ?? 0;
    const { readings } = days[dayOf[row]];
    if (Number.isNaN(milliseconds) || !FIELD_ORDERS.some((order) => readings[order])) {
      throw new InputError(`${cells.at(row)} is not a whole date that exists. ${WAY_ON}`);
    }
    if (!zones.has(zone)) zones.set(zone, { firstRow: row, offset: offsetOf(zone) });
    times[row] = milliseconds - (zones.get(zone)?.offset ?? 0);
  }
  const undated = days.find(({ text }) => text === '');
  if (undated && days.length > 1) {
    throw new InputError(`${cells.at(undated.firstRow)} has no date, as other rows do. ${WAY_ON}`);
  }
  checkZones(cells, zones);
  const starts = chooseStarts(cells, days);
  return times.map((time, row) => starts[dayOf[row]] + time);
}

/** One zone for all the rows leaves their order as it is, whichever it may be. */
function checkZones(
  cells: DateCells,
  zones: ReadonlyMap<string, { firstRow: number; offset: number | undefined }>,
): void {
  if (zones.size < 2) return;
  for (const [zone, { firstRow, offset }] of zones) {
    if (offset !== undefined) continue;
    throw new InputError(
      `${cells.at(firstRow)} is in the unknown time zone ${zone}. Write its offset, such as +09:00.`,
    );
  }
  const bare = zones.get('');
  if (bare && [...zones.values()].some(({ offset }) => offset !== 0)) {
    notify(
      cells.onNotice,
      'reading',
      `${cells.at(bare.firstRow)} has no time zone, as other rows do. Such times count as UTC.`,
    );
  }
}

/** When each day starts, under the order of fields that the whole column shows. */
function chooseStarts(cells: DateCells, days: readonly WrittenDay[]): number[] {
  const [chosen, ...rivals] = likelyReadings(days);
  if (!chosen) throw disagreement(cells, days);
  const differing = rivals.filter(({ starts }) =>
    starts.some((it, at) => it !== chosen.starts[at]),
  );
  if (differing.length === 0) return chosen.starts;
  const reordering = differing.find(({ starts }) => !inSameOrder(starts, chosen.starts));
  const rival = reordering ?? differing[0];
  const at = rival.starts.findIndex((start, day) => start !== chosen.starts[day]);
  const [one, other] = [chosen, rival].map(({ starts }) =>
    new Date(starts[at]).toJSON().slice(0, 10),
  );
  const doubt = `${cells.at(days[at].firstRow)} could be ${one} or ${other}`;
  // No country writes the month first with points.
  const dotted =
    rival.order === 'month first' && days.every(({ text }) => /^\d+\. ?\d+\./.test(text));
  if (reordering && !(dotted && differing.length === 1)) {
    throw new InputError(`${doubt}, and no other row settles it. ${WAY_ON}`);
  }
  notify(
    cells.onNotice,
    'reading',
    reordering
      ? `${doubt}. Dates with points are read with the day first.`
      : `${doubt}. The rows are in the same order either way.`,
  );
  return chosen.starts;
}

/** The orders that make a date of every row. */
function likelyReadings(days: readonly WrittenDay[]): { order: FieldOrder; starts: number[] }[] {
  const possible = FIELD_ORDERS.flatMap((order) => {
    const read = days.map(({ readings }) => readings[order]);
    return read.every((day): day is Day => day !== undefined)
      ? { order, starts: startsOf(read) }
      : [];
  });
  const span = (starts: number[]): number =>
    starts.reduce((a, b) => Math.max(a, b)) - starts.reduce((a, b) => Math.min(a, b));
  // Nearly any 31/01/24 can be a day in 2031. That rare order counts only if it draws the days together.
  return possible.filter(
    ({ order, starts }) =>
      order !== 'year first' ||
      possible.every((other) => other.order === order || span(starts) < span(other.starts)),
  );
}

function inSameOrder(one: readonly number[], other: readonly number[]): boolean {
  const order = indices(one.length).sort((a, b) => one[a] - one[b]);
  return order.subarray(1).every((day, at) => {
    const before = order[at];
    return Math.sign(one[day] - one[before]) === Math.sign(other[day] - other[before]);
  });
}

/** Names the row that rules out the last order left, and the row that ruled out the one before. */
function disagreement(cells: DateCells, days: readonly WrittenDay[]): InputError {
  const against = FIELD_ORDERS.map(
    (order) => days.find(({ readings }) => !readings[order])?.firstRow ?? 0,
  ).sort((a, b) => b - a);
  const earlier = against.find((row) => row < against[0]) ?? 0;
  return new InputError(
    `${cells.at(against[0])} does not have its day, month and year in the order of ` +
      `${cells.other(earlier)}. ${WAY_ON}`,
  );
}
