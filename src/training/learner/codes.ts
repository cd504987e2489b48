// Values that get a worth of their own: those of a category, and special codes among numbers.
import { levelsOf } from '../../data/preparation/ranks.js';
import { FEWEST_ROWS } from '../../data/table/categories.js';
import type { Derivatives } from './regression.js';

/** A category's other values are fitted afterwards, one at a time, so that the system stays small. */
const MOST_JOINT_VALUES = 32;
const MOST_CODES = 6;
/** A code lies further from the numbers than this many times the widest of their nearest gaps. */
const APART = 4;
const NEAREST = 8;
/** A score that is often at its limit lies apart too, but is no code. */
const SCALE_ENDS = [0, 1, 100];
/** A spike has this many times the rows of a usual value. */
const SPIKE = 10;
/** In units of log-likelihood. */
const SPIKE_PRICE = 4;

interface Tally {
  readonly value: number;
  readonly rows: number;
}

export function tallyOf(column: Float64Array): Tally[] {
  const { values, weights } = levelsOf(column.filter(Number.isFinite));
  return Array.from(values, (value, at) => ({ value, rows: weights[at] }));
}

function commonest(tallies: readonly Tally[], count: number): number[] {
  return tallies
    .filter(({ rows }) => rows >= FEWEST_ROWS)
    .sort((a, b) => b.rows - a.rows)
    .slice(0, count)
    .map(({ value }) => value)
    .sort((a, b) => a - b);
}

/** The values of a category that are fitted together with the curves. */
export function commonValues(column: Float64Array): number[] {
  return commonest(tallyOf(column), MOST_JOINT_VALUES);
}

/**
 * `plain` are codes by their look: repeated whole numbers that lie apart from the rest, or are its only
 * negative ones. `spikes` are values that many rows share, which are codes only if the target says so.
 */
export function specialValues(column: Float64Array): { plain: number[]; spikes: number[] } {
  const tallies = tallyOf(column);
  const plain = [...apart(tallies, true), ...apart(tallies.toReversed(), false).reverse()];
  const rest = tallies.filter(({ value }) => !plain.includes(value));
  if (rest.length <= NEAREST) return { plain: [], spikes: [] };
  const usual = rest.map(({ rows }) => rows).sort((a, b) => a - b)[rest.length >> 1];
  const shared = rest.filter(({ rows }) => rows >= SPIKE * usual);
  return { plain, spikes: commonest(shared, MOST_CODES) };
}

/** The spikes whose rows a fit misses by more than chance would. `noise` divides its log-likelihood. */
export function tellingSpikes(
  spikes: readonly number[],
  column: Float64Array,
  { slopes, curvatures }: Derivatives,
  noise: number,
): number[] {
  return spikes.filter((spike) => {
    let [pull, mass] = [0, noise];
    column.forEach((value, row) => {
      if (value !== spike) return;
      pull += slopes[row];
      mass += curvatures[row];
    });
    return pull ** 2 / mass / noise / 2 > SPIKE_PRICE;
  });
}

/** The codes with which `tallies` begin. */
function apart(tallies: readonly Tally[], fromBelow: boolean): number[] {
  const gap = (at: number): number => Math.abs(tallies[at].value - tallies[at - 1].value);
  let count = 0;
  for (let end = 1; end <= Math.min(MOST_CODES, tallies.length - NEAREST - 1); end++) {
    const { value, rows } = tallies[end - 1];
    if (rows < 2 || !Number.isInteger(value) || SCALE_ENDS.includes(value)) break;
    const widest = Math.max(...Array.from({ length: NEAREST }, (_, at) => gap(end + 1 + at)));
    const lastNegative = fromBelow && value < 0 && tallies[end].value >= 0;
    // On a scale such as −3 to 9, the negative values go on where the others end.
    const offScale = lastNegative && (gap(end) > widest || tallies.length > 4 * NEAREST);
    if (gap(end) > APART * widest || offScale) count = end;
  }
  return tallies.slice(0, count).map(({ value }) => value);
}
