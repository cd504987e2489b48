// What monitoring finds. Plain data.
import type { Fault } from './faults.js';

/** A figure of the training rows beside that of today's. Without a profile, only today's is known. */
export interface ThenAndNow<T> {
  /** In the rows that the model was trained on. */
  training?: T;
  /** In the rows that were monitored. */
  now: T;
}

/** How the values of an input, or the scores, have moved since training. */
export interface Shift {
  /** Whether the move is both beyond chance and large enough to matter. */
  changed: boolean;
  /** The population stability index, over the training rows' deciles and the missing cells. It needs a profile. */
  psi?: number;
  /** The share of rows without a value. */
  missing: ThenAndNow<number>;
  /** Today's least and greatest value. That of training is rounded, and leaves out a few extremes. A category has none. */
  range: ThenAndNow<readonly [low: number, high: number] | undefined>;
  /** The share of the rows in each bin of the index. */
  bins?: { label: string; training: number; now: number }[];
}

/** The {@link Shift} of one input. */
export interface InputShift extends Shift {
  /** Its name. */
  column: string;
  /** About how far its shift moves a row's score. */
  effect?: number;
  /** How it has plainly broken, if it has, with a sentence that says so. */
  fault?: Fault & { message: string };
}

/** How some rows compare with those that a model was trained on. */
export interface Monitoring {
  /** The alarm: whether any input, the score or the flagged share has changed. */
  changed: boolean;
  /** What was found, in one sentence. */
  verdict: string;
  /** How many rows were compared. Without a profile, those of training are unknown. */
  rows: ThenAndNow<number>;
  /** Those that have changed come first, and then those that move the score most. */
  inputs: InputShift[];
  /** The same for the model's scores. */
  score: Shift;
  /** For a model with a threshold: the share of scored rows that it flags. That of training is an estimate if the threshold was set later. */
  flagged?: ThenAndNow<number> & { changed: boolean };
}
