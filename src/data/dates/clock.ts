// The time of day and the zone in a written moment.

/** A written moment, with its time of day taken out. */
export interface Clock {
  /** The rest of the text, which is empty for a time of day alone. */
  readonly day: string;
  /** Since midnight, in the zone. NaN for a time that no clock shows. */
  readonly milliseconds: number;
  /** In capitals, or empty if there is none. */
  readonly zone: string;
}

const TIME = String.raw`(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?=\s*[ap]\.?m\b))`;
const HALF_DAY = String.raw`(?:\s*([ap])\.?m\b\.?)?`;
const ZONE = String.raw`(?:\s*((?:gmt|utc)?\s?[-+]\d\d?(?::?\d\d)?|z|[a-z]{2,4}t|utc?)\b)?`;
/** What JavaScript, Java and Go add to an offset: (Central European Time), [Europe/Paris], CET. */
const ZONE_NAME = String.raw`(?:\s*(?:\(.*\)|\[.*\]|(?<=\d )[a-z]{3,4})$)?`;
const CLOCK = new RegExp(
  String.raw`(?:^|[\s,_]|(?<=\d)t|(?<=\d{4}):)${TIME}${HALF_DAY}${ZONE}${ZONE_NAME}`,
  'i',
);
/** 20240131T150500, and a time after a date with points or hyphens for its colons. */
const WITHOUT_COLONS =
  /(?<=^\d{8}|^\d{4}-\d\d-\d\d)[t _-](\d\d)[.-]?(\d\d)(?:[.-]?(\d\d))?(?![\d:])/i;

/** By their hours east of Greenwich: the zones that RFC 2822 names, and those of Europe. */
const ZONES: readonly [number, readonly string[]][] = [
  [-8, ['PST']],
  [-7, ['PDT', 'MST']],
  [-6, ['MDT', 'CST']],
  [-5, ['CDT', 'EST']],
  [-4, ['EDT']],
  [0, ['', 'Z', 'UT', 'UTC', 'GMT', 'WET']],
  [1, ['WEST', 'BST', 'CET']],
  [2, ['CEST', 'EET']],
  [3, ['EEST']],
];

export function readClock(written: string): Clock {
  const text = written.replace(
    WITHOUT_COLONS,
    (_, hours, minutes, seconds = '00') => ` ${hours}:${minutes}:${seconds}`,
  );
  const found = CLOCK.exec(text);
  if (!found) return { day: text, milliseconds: 0, zone: '' };
  const [whole, hours, minutes = '0', seconds = '0', half, zone = ''] = found;
  return {
    day: `${text.slice(0, found.index)} ${text.slice(found.index + whole.length)}`.trim(),
    milliseconds: sinceMidnight(
      half ? onFullDial(Number(hours), half) : Number(hours),
      Number(minutes),
      Number(seconds.replace(',', '.')),
    ),
    zone: zone.toUpperCase(),
  };
}

function onFullDial(hours: number, half: string): number {
  return hours > 12 ? NaN : (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
}

function sinceMidnight(hours: number, minutes: number, seconds: number): number {
  const total = 3600 * hours + 60 * minutes + seconds;
  // 24:00 ends a day, and a leap second is the sixty-first of its minute.
  return minutes < 60 && seconds < 61 && total <= 86_400 ? 1000 * total : NaN;
}

/** How far a zone is ahead of UTC, in milliseconds, if that is known. */
export function offsetOf(zone: string): number | undefined {
  const [, sign, hours, minutes = '0'] = /([-+])(\d\d??):?(\d\d)?$/.exec(zone) ?? [];
  if (sign) return Number(`${sign}60000`) * (60 * Number(hours) + Number(minutes));
  const named = ZONES.find(([, names]) => names.includes(zone))?.[0];
  return named === undefined ? undefined : 3_600_000 * named;
}
