import type { InputError, Notice } from 'wowa-gpu';
import { capitalised, type Dialect, wordOut } from '../../../src/wording/messages.js';
import { shortCell } from './format.js';

/** The page's label for each option that the library's messages name. */
const LABELS = new Map(
  Object.entries({
    auto: 'Automatic',
    columns: 'Inputs',
    flexible: 'Flexible',
    foldColumn: 'Fold column',
    foldLabels: 'Fold column',
    group: 'Group column',
    groups: 'Group column',
    increasing: 'Direction of inputs',
    names: 'Input name',
    na: 'Markers of a missing cell',
    queries: 'Query column',
    query: 'Query column',
    ragged: 'Allow rows of other lengths',
    time: 'Time column',
    times: 'Time column',
    weight: 'Weight column',
    decimal: 'Decimal mark',
    expected: 'Target file',
    missing: 'Missing cells',
    positive: 'Positive class',
    sample: 'Sample a large file',
    scale: 'Scaling',
  }),
);

/** Labels that a form has in place of the usual ones. */
export type OwnLabels = Readonly<Record<string, string>>;

interface Wording {
  /** Names the button that carries a remedy out. */
  buttonFor?: Dialect['remedy'];
  labels?: OwnLabels;
}

/** A message of the library in the page's words. */
export function inPageWords({ parts }: Notice, { buttonFor, labels }: Wording = {}): string {
  return wordOut(parts, {
    option: (key) =>
      /^(model\.)?\w+$/.test(key) ? labelOf(key.replace('model.', ''), labels) : undefined,
    number: (value) => shortCell(String(value)),
    remedy(remedy) {
      const button = buttonFor?.(remedy);
      if (button) return `press “${button}”`;
      if (remedy.verb === 'include') return 'tick it among the inputs';
      const { ignore } = remedy.options;
      return ignore ? `untick ${JSON.stringify(String(ignore))}` : undefined;
    },
  });
}

/** An `onNotice` that adds each notice to a list, in the page's words. */
export function collectingIn(notices: string[]): (text: string, notice: Notice) => void {
  return (_, notice) => void notices.push(inPageWords(notice));
}

export function labelOf(option: string, labels?: OwnLabels): string {
  return `“${labels?.[option] ?? LABELS.get(option) ?? capitalised(option)}”`;
}

export function messageOf(error: unknown, labels?: OwnLabels): string {
  if (!(error instanceof Error)) return String(error);
  const { notice } = error as Partial<InputError>;
  if (notice) return inPageWords(notice, { labels });
  if (/allocation failed|out of memory/i.test(error.message)) {
    return 'The browser ran out of memory. Try a smaller population or a smaller file.';
  }
  if (error.name === 'NotReadableError' || error.name === 'NotFoundError') {
    return 'The file could not be read. It may be a folder, or have changed since it was opened.';
  }
  return error.message;
}
