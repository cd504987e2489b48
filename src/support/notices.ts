import { isRemedy, type MessagePart, type Phrase, type Remedy, wordOut } from './phrases.js';

/** What a column seems to be, or to hold. */
export type FindingKind =
  | 'likelier-target'
  | 'label-copy'
  | 'identifier'
  | 'time'
  | 'fold'
  | 'weight'
  | 'class-codes'
  | 'missing-code'
  | 'direction';

/** What a notice is about. A later release may add kinds. */
type NoticeKind =
  | FindingKind
  // The file and its table
  | 'reading'
  | 'matching'
  | 'target'
  | 'column-left-out'
  | 'rows-left-out'
  | 'cells-filled'
  | 'broken-input'
  | 'no-profile'
  | 'unseen-values'
  // What can be learned from the rows
  | 'scales'
  | 'few-rows'
  | 'near-chance'
  | 'training-rows'
  | 'flexible'
  | 'queries'
  | 'threshold'
  // The run
  | 'unused-option'
  | 'sample'
  | 'stopped'
  | 'checkpoint'
  | 'backend'
  | 'cluster'
  // An InputError
  | 'bad-option'
  | 'bad-input';

/** What the library has to say, as data. It can be cloned, and stored as JSON. */
export interface Notice {
  /** What it is about. */
  readonly kind: NoticeKind;
  /** The name of the column that it is about, if there is one. */
  readonly column?: string;
  /** The text, in whole sentences. */
  readonly message: string;
  /** The same in parts, for a program that has its own words for the options. */
  readonly parts: readonly MessagePart[];
  /** Those of the parts that advise options to set. */
  readonly remedies: readonly Remedy[];
}

/** Told each notice: its text, and then the same as data. */
export type OnNotice = (message: string, notice: Notice) => void;

export function notice(kind: NoticeKind, text: string | Phrase, column?: string): Notice {
  const parts = [text].flat();
  const about = column === undefined ? { kind } : { kind, column };
  return { ...about, message: wordOut(parts), parts, remedies: parts.filter(isRemedy) };
}

export function notify(onNotice: OnNotice | undefined, ...what: Parameters<typeof notice>): void {
  if (onNotice) notifyAll(onNotice, [notice(...what)]);
}

export function notifyAll(onNotice: OnNotice | undefined, notices: readonly Notice[]): void {
  // A program that passes `console.error` wants the text alone, and that would print the data too.
  const prints = onNotice !== undefined && Object.values(console).includes(onNotice);
  for (const each of notices) {
    if (prints) (onNotice as (text: string) => void)(each.message);
    else onNotice?.(each.message, each);
  }
}
