/** Digits, grouped or not. Anything else is NaN, which the form refuses. */
export function wholeNumber(text: string): number | undefined {
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  return /^(\d+|\d{1,3}([, _]\d{3})+)$/.test(trimmed) ? Number(trimmed.replace(/\D/g, '')) : NaN;
}

/** With a point or a comma. Anything else is NaN. */
export function decimal(text: string): number {
  const isGrouped = /^\s*[1-9]\d{0,2},\d{3}\s*$/.test(text);
  return text.trim() === '' || isGrouped ? NaN : Number(text.replace(',', '.'));
}

/** A percentage from 0 to 100, as a share. Anything else is NaN. */
export function share(text: string): number {
  const value = Number((decimal(text.replace(/%\s*$/, '')) / 100).toPrecision(12));
  return value >= 0 && value <= 1 ? value : NaN;
}

/** The items between commas, if there are any. */
export function listOf(text: string): string[] | undefined {
  const items = text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  return items.length > 0 ? items : undefined;
}
