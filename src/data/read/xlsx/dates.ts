import { DAY, isoClock, isoMoment } from '../moments.js';

/** What a number format shows of a moment. */
export type DateStyle = 'date' | 'clock' | 'duration';

/**
 * The formats that have only a number, as ranges, of which the first that fits counts. 27 to 36 and
 * 50 to 58 are East Asian, and those from 71 on are Thai.
 */
const BUILT_IN: readonly [from: number, to: number, style: DateStyle][] = [
  [46, 46, 'duration'],
  [79, 79, 'duration'],
  [32, 33, 'clock'],
  [75, 76, 'clock'],
  [78, 80, 'clock'],
  [14, 17, 'date'],
  [18, 21, 'clock'],
  [22, 22, 'date'],
  [27, 36, 'date'],
  [45, 47, 'clock'],
  [50, 58, 'date'],
  [71, 81, 'date'],
];
/** Quoted and escaped text, padding, colours, conditions and locales, and an exponent. */
const LITERALS = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[-+]/gi;

export function dateStyleOf(id: number, code: string | undefined): DateStyle | undefined {
  if (code === undefined) return BUILT_IN.find(([from, to]) => id >= from && id <= to)?.[2];
  const [letters] = code.replace(LITERALS, '').split(';');
  // Some writers leave a unit unquoted, as in 0.0 ms. The fraction of a second is no digit's place.
  if (/[0#?]/.test(letters.replace(/s\]?[.,]0+/i, ''))) return undefined;
  if (/\[[hms]+\]/i.test(letters)) return 'duration';
  if (/[yd]/i.test(letters)) return 'date';
  if (/[hs]/i.test(letters)) return 'clock';
  return /m/i.test(letters) ? 'date' : undefined;
}

/** A spreadsheet's count of days as ISO text. */
export function dateText(serial: number, style: DateStyle, from1904: boolean): string {
  if (style === 'duration') return durationText(Math.round(serial * DAY));
  if (style === 'clock' && serial >= 0 && serial < 1) return isoClock(Math.round(serial * DAY));
  // The count from 1900 has a 29 February that never was.
  const daysTo1970 = from1904 ? 24_107 : serial < 60 ? 25_568 : 25_569;
  return isoMoment(Math.round((serial - daysTo1970) * DAY));
}

/** As a clock whose hours go on past 24. */
function durationText(milliseconds: number): string {
  const length = Math.abs(milliseconds);
  const hours = String(Math.floor(length / (DAY / 24))).padStart(2, '0');
  return `${milliseconds < 0 ? '-' : ''}${hours}${isoClock(length % DAY).slice(2)}`;
}
