import { capitalised, shortCell } from './format.js';

/** The page's label for each option that the library's messages name. */
const LABELS = new Map(
  Object.entries({
    auto: 'Automatic',
    columns: 'Inputs',
    foldColumn: 'Fold column',
    group: 'Group column',
    increasing: 'Direction of inputs',
    na: 'Markers of a missing cell',
    ragged: 'Allow rows of other lengths',
    time: 'Time column',
    weight: 'Weight column',
    decimal: 'Decimal mark',
    expected: 'Target file',
    missing: 'Missing cells',
    positive: 'Positive class',
    sample: 'Sample a large file',
    scale: 'Scaling',
  }),
);

/** A message of the library, with its options called what the page calls them. */
export function inPageWords(message: string): string {
  return message
    .replace(/set the option "ignore" to (?=")/g, 'untick ')
    .replace(/name the inputs with the option "columns"/g, 'tick it among the inputs')
    .replace(/(?<= )-?\d+\.\d{9,}(?=\.?( |$))/g, shortCell)
    .replace(/\b[Tt]he option "(?:model\.)?(\w+)"/g, (_, key: string) => labelOf(key));
}

/** A section of the report, with the flags that it advises called what the page calls them. */
export function sectionInPageWords(html: string): string {
  return html.replace(/<code>--(auto|folds|increasing)(?: \d+)?<\/code>/g, (_, key: string) =>
    labelOf(key),
  );
}

function labelOf(option: string): string {
  return `“${LABELS.get(option) ?? capitalised(option)}”`;
}

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (/allocation failed|out of memory/i.test(error.message)) {
    return 'The browser ran out of memory. Try a smaller population or a smaller file.';
  }
  if (error.name === 'NotReadableError' || error.name === 'NotFoundError') {
    return 'The file could not be read. It may be a folder, or have changed since it was opened.';
  }
  return error.message;
}
