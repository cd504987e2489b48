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
  const [training, heldOut] = [new Uint32Array(foldOf.length), new Uint32Array(foldOf.length)];
  let [trained, held] = [0, 0];
  for (let row = 0; row < foldOf.length; row++) {
    if (foldOf[row] === fold) heldOut[held++] = row;
    else if (!ordered || foldOf[row] < fold) training[trained++] = row;
  }
  return { training: training.subarray(0, trained), heldOut: heldOut.subarray(0, held) };
}
