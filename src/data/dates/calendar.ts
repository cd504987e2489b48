// The day that a text names, in each order of its fields that makes a real date.

export const DAY_MS = 86_400_000;

/** The orders in which a date such as 01/02/03 can be meant. */
export const FIELD_ORDERS = ['day first', 'month first', 'year first'] as const;
export type FieldOrder = (typeof FIELD_ORDERS)[number];

/** A year below 100 was written without its century. */
export type Day = readonly [year: number, month: number, day: number];

/** A text that leaves no doubt has the same day under every order. One that is no date has none. */
export type Readings = Partial<Record<FieldOrder, Day>>;

const ENGLISH_MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const OTHER_LANGUAGES = ['de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da'];
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)(?:s|rs?|(?:s|nes|rs|ur)?day)?\b/;
/** Words that stand between the fields: "31st of January at", "31 de enero de 2024", "2024年1月". */
const FILLERS = /(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de|at)\b|[年月日년월일]/g;
const FIELDS = /^[\s,./'’-]*(?:(?:\d+(?!\d)|\p{L}+(?!\p{L}))[\s,./'’-]*){1,4}$/u;

let otherMonths: string[][] | undefined;

export function readDay(written: string): Readings {
  const text = written.toLowerCase().replace(WEEKDAY, '').replace(FILLERS, ' ').trim();
  if (!FIELDS.test(text)) return {};
  const fields = text.match(/\d+|\p{L}+/gu) ?? [];
  const shape = fields.map(shapeOf).join('');
  const [a, b, c] = fields.map((field) => (/\d/.test(field) ? Number(field) : monthNamed(field)));
  const certain = CERTAIN_SHAPES[shape]?.(a, b, c, Number(fields[3] ?? 1));
  if (certain) return real({ 'day first': certain, 'month first': certain, 'year first': certain });
  if (shape === 'nnY') return real({ 'day first': [c, b, a], 'month first': [c, a, b] });
  // 1/2/3 is no date in any order: a year has two digits at least.
  const [first, last] = [fields[0], fields[2]].map((field) => field?.length === 2);
  if (shape === 'nnn' || shape === 'nMn') {
    const monthFirst: Day = shape === 'nnn' ? [c, a, b] : [c, b, a];
    return real({
      ...(last && { 'day first': [c, b, a], 'month first': monthFirst }),
      ...(first && { 'year first': [a, b, c] }),
    });
  }
  // Jan-24 is a spreadsheet's month, where Jan 24 is a day without a year.
  if (shape === 'Mn' && /[-/'’]\d\d$/.test(text)) return readDay(`${fields[0]} 1, ${fields[1]}`);
  if (shape === '8') return readDay(text.replace(/(\d{4})(\d\d)(\d\d)/, '$1-$2-$3'));
  return {};
}

/** By the letters of {@link shapeOf}. A month, quarter or week counts as its first day. */
const CERTAIN_SHAPES: Record<string, ((...fields: number[]) => Day | undefined) | undefined> = {
  Ynn: (year, month, day) => [year, month, day],
  YMn: (year, month, day) => [year, month, day],
  nMY: (day, month, year) => [year, month, day],
  MnY: (month, day, year) => [year, month, day],
  Mnn: (month, day, year) => [year, month, day],
  Yn: (year, month) => [year, month, 1],
  YM: (year, month) => [year, month, 1],
  nY: (month, year) => [year, month, 1],
  MY: (month, year) => [year, month, 1],
  YQn: (year, _, quarter) => [year, 3 * quarter - 2, 1],
  QnY: (_, quarter, year) => [year, 3 * quarter - 2, 1],
  YWn: (year, _, week) => dayOfWeek(year, week, 1),
  YWnn: (year, _, week, weekday) => dayOfWeek(year, week, weekday),
};

/** n for up to two digits, Y for four, M for a month's name, and Q and W for themselves. */
function shapeOf(field: string): string {
  if (/\d/.test(field)) return { 1: 'n', 2: 'n', 4: 'Y', 8: '8' }[field.length] ?? '?';
  return field === 'q' || field === 'w' ? field.toUpperCase() : 'M';
}

/** From 1 to 12, or NaN. A name may be cut short, while it still fits one month alone. */
function monthNamed(word: string): number {
  if (word.length < 3) return NaN;
  const english = ENGLISH_MONTHS.findIndex((name) => name.startsWith(word));
  if (english >= 0) return english + 1;
  otherMonths ??= OTHER_LANGUAGES.flatMap((language) =>
    (['long', 'short'] as const).map((length) => {
      const format = new Intl.DateTimeFormat(language, { month: length, timeZone: 'UTC' });
      return ENGLISH_MONTHS.map((_, month) => format.format(Date.UTC(2000, month)).toLowerCase());
    }),
  );
  const found = new Set(
    otherMonths.flatMap((names) => names.flatMap((name, at) => (name.startsWith(word) ? at : []))),
  );
  return found.size === 1 ? [...found][0] + 1 : NaN;
}

/** As ISO 8601 counts: weeks start on Monday, and the first holds 4 January. */
function dayOfWeek(year: number, week: number, weekday: number): Day | undefined {
  if (week < 1 || week > 53 || weekday < 1 || weekday > 7) return undefined;
  const fourth = new Date(Date.UTC(year, 0, 4)).getUTCDay() || 7;
  const date = new Date(Date.UTC(year, 0, 4 - fourth + 7 * (week - 1) + weekday));
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
}

function real(readings: Readings): Readings {
  return Object.fromEntries(Object.entries(readings).filter(([, day]) => exists(day)));
}

function exists([year, month, day]: Day): boolean {
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

/**
 * The start of each day, in milliseconds since 1970. Years without a century are put as close
 * together as they can be, so that 99 comes before 00, and 49 before 50.
 */
export function startsOf(days: readonly Day[]): number[] {
  const short = [...new Set(days.map(([year]) => year))].filter((year) => year < 100);
  short.sort((a, b) => a - b);
  const gaps = short.map((year, at) => (short[at + 1] ?? short[0] + 100) - year);
  const latest = short[gaps.lastIndexOf(Math.max(...gaps))];
  const century = latest < 50 ? 2000 : 1900;
  return days.map(([year, month, day]) => {
    const whole = year < 100 ? year + century - (year > latest ? 100 : 0) : year;
    return Date.UTC(whole, month - 1, day);
  });
}
