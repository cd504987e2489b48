import { InputError, quote, quoteAll } from '../../support/errors.js';

/** The name of a column that has none, from its position. */
export function positionalName(position: number): string {
  return `x${position + 1}`;
}

/** What is left of a name without its case, spaces, underscores, hyphens and a leading #. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]|^#+(?=[^#])/g, '');
}

/** Where `wanted` is among `names`. An exact match hides the loose ones. */
export function matchName(names: readonly string[], wanted: string): number[] {
  const positions = names.map((_, position) => position);
  const exact = positions.filter((position) => names[position] === wanted);
  if (exact.length > 0) return exact;
  const key = nameKey(wanted);
  return positions.filter((position) => nameKey(names[position]) === key);
}

/** The same, or else the place that `wanted` gives as a number from 1. */
export function positionsOf(names: readonly string[], wanted: string): number[] {
  const named = matchName(names, wanted);
  const place = /^\d+$/.test(wanted) ? Number(wanted) - 1 : -1;
  return named.length === 0 && place in names ? [place] : named;
}

/** The position of the one match, or an error such as "`owner` has no `noun` …". */
export function findName(
  names: readonly string[],
  wanted: string,
  owner: string,
  noun = 'column',
): number {
  const matches = matchName(names, wanted);
  if (matches.length === 1) return matches[0];
  throw new InputError(
    matches.length === 0
      ? `${owner} has no ${noun} ${quote(wanted)}. It has ${quoteAll(names)}.`
      : `${owner} has more than one ${noun} named ${quote(wanted)}: numbers ` +
          `${matches.map((position) => position + 1).join(' and ')}. Rename one.`,
  );
}
