import type { Phrase } from '../../support/phrases.js';
import type { Scratch } from '../batches/batches.js';
import type { DecimalMark } from './cells.js';

/** The options of `readTable`, checked, and the list that a reader adds its notices to. */
export interface ReadSettings {
  readonly name: string;
  readonly header?: boolean;
  readonly decimal?: DecimalMark;
  readonly delimiter?: string;
  readonly sheet?: string;
  readonly ragged?: boolean;
  readonly scratch?: Scratch;
  readonly notices: (string | Phrase)[];
}
