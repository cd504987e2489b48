// Dates that a file holds as numbers.
import { DAY_MS } from './calendar.js';

/** The day 1970-01-01, as spreadsheets count. */
const SERIAL_OF_1970 = 25_569;
/** Seconds since 1970 are known by their size, from 1979 to 2103. */
const EPOCH_SECONDS = [3e8, 4.2e9];
const UNITS_IN_A_SECOND = [1, 1e3, 1e6, 1e9];

/** One way to hold a date in a number. */
export interface NumberedDate {
  readonly kind: string;
  /** Where the number can be a date of this kind, a text that spells it out. */
  readonly text: string;
}

/** The number as a date, if it has the digits of yyyymmdd or the size of a serial day or an epoch. */
export function numberedDate(value: number): NumberedDate | undefined {
  const digits = /^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(\d{4}|\d{6})?$/.exec(String(value));
  if (digits) {
    const [, year, month, day, time] = digits;
    return { kind: `digits ${time?.length}`, text: `${year}-${month}-${day}T${time ?? '0000'}` };
  }
  if (value >= 10_000 && value < 80_000) {
    return { kind: 'serial', text: spell((value - SERIAL_OF_1970) * DAY_MS) };
  }
  const units = UNITS_IN_A_SECOND.find(
    (each) => value >= EPOCH_SECONDS[0] * each && value < EPOCH_SECONDS[1] * each,
  );
  return units ? { kind: `epoch ${units}`, text: spell((value / units) * 1000) } : undefined;
}

function spell(milliseconds: number): string {
  return new Date(Math.round(milliseconds)).toISOString();
}

/**
 * 31012024 and 01.2024 are read as numbers, whose order is not that of their dates. This spells out
 * a number that could be one of them.
 */
export function yearLastDate(value: number): string | undefined {
  const whole = /^([0-3]?\d)([0-3]\d)((?:19|20)\d\d)$/.exec(String(value));
  if (whole) return whole.slice(1).join('/');
  const month = /^(\d|1[0-2])\.((?:19|20)\d\d)$/.exec(value.toFixed(4));
  return month && Number(month[0]) === value ? month.slice(1).join('/') : undefined;
}
