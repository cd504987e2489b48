import { clamp } from '../../support/arrays.js';
import { counted, formatCount, InputError } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import { type Folds, NO_FOLD, type RowsWith } from './splitter.js';

/**
 * Cuts the rows, in order of time, into one stretch more than there are folds. Each stretch but the
 * first is held out in turn, and its fold trains on all before it. Rows of one time stay together.
 */
export function foldsByTime({ times }: RowsWith<'times'>, count: number): Folds {
  const sorted = times.toSorted();
  const changes: number[] = [];
  for (let at = 1; at < sorted.length; at++) if (sorted[at] !== sorted[at - 1]) changes.push(at);
  if (changes.length < count) {
    const fewer = phrase` Set ${option('folds')} to ${changes.length} or fewer.`;
    throw new InputError(
      phrase`Cannot make ${formatCount(count)} folds by time: the rows have only
        ${counted(changes.length + 1, 'distinct time')}, and that takes
        ${formatCount(count + 1)}.${changes.length > 1 ? fewer : ''}`,
    );
  }

  const starts: number[] = [];
  const size = Math.floor(sorted.length / (count + 1));
  for (let fold = 0, earliest = 0; fold < count; fold++) {
    const left = count - fold;
    const wanted = nearest(changes, sorted.length - left * size);
    const chosen = clamp(wanted, earliest, changes.length - left);
    starts.push(sorted[changes[chosen]]);
    earliest = chosen + 1;
  }
  const foldOf = new Int32Array(times.length).fill(NO_FOLD);
  times.forEach((time, row) => {
    while (starts[foldOf[row] + 1] <= time) foldOf[row]++;
  });
  return { count, foldOf, ordered: true };
}

/** The place, in a rising list, of the value that is nearest to `wanted`. */
function nearest(rising: readonly number[], wanted: number): number {
  const after = rising.findIndex((value) => value >= wanted);
  if (after === -1) return rising.length - 1;
  return after > 0 && wanted - rising[after - 1] < rising[after] - wanted ? after - 1 : after;
}
