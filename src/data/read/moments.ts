export const DAY = 86_400_000;

/** Milliseconds since 1970 as ISO text, as short as the moment allows. It is empty past the calendar. */
export function isoMoment(milliseconds: number): string {
  const text = new Date(milliseconds).toJSON() as string | null;
  return text?.replace(/(?:(?:T00:00:00)?\.000)?Z$/, '') ?? '';
}

/** Milliseconds since midnight as ISO text. */
export function isoClock(milliseconds: number): string {
  return isoMoment(milliseconds).slice(11) || '00:00:00';
}
