import type { DecimalMark } from './cells.js';
import type { Notice } from '../../support/notices.js';

/** The options of `readTable`, checked, and the list that a reader adds its notices to. */
export interface ReadSettings {
  readonly name: string;
  readonly header?: boolean;
  readonly decimal?: DecimalMark;
  readonly delimiter?: string;
  readonly sheet?: string;
  readonly ragged?: boolean;
  readonly notices: Notice[];
}
