import { indices } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import type { Dataset } from '../dataset.js';

/** In place of a fold, for a row that is never held out. */
export const NO_FOLD = -1;

/** Row numbers on each side of one fold, in the data's order. */
export interface Split {
  readonly training: Uint32Array;
  readonly heldOut: Uint32Array;
}

/** Rows that have been dealt into folds. */
export interface Folds {
  readonly count: number;
  /** The fold in which each row is held out, or {@link NO_FOLD}. */
  readonly foldOf: Int32Array;
  /** Whether a fold trains only on the folds before it, and not on all the others. */
  readonly ordered?: boolean;
  /** What the user calls each fold, if not 1, 2 and so on. */
  readonly labels?: readonly number[];
}

/** What a splitter may look at: anything but the inputs. */
export type SplitRows = Omit<Dataset, 'values' | 'inputs' | 'rows'>;

export type RowsWith<Key extends keyof SplitRows> = SplitRows & Required<Pick<SplitRows, Key>>;

/** Deals rows into `count` folds, or says why it cannot. */
export type Splitter<Rows = SplitRows> = (rows: Rows, count: number, random: Random) => Folds;

export function splitAt({ foldOf, ordered }: Folds, fold: number): Split {
  const rows = indices(foldOf.length);
  return {
    training: rows.filter((row) => (ordered ? foldOf[row] < fold : foldOf[row] !== fold)),
    heldOut: rows.filter((row) => foldOf[row] === fold),
  };
}
