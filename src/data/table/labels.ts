import { InputError, quote, quoteAll } from '../../support/errors.js';
import { checkNumbers, firstText } from './columns.js';
import { nameKey } from './names.js';
import { isMissing, parseNumber } from '../read/cells.js';
import { cellText, type Column, placeOf, type Table } from './table.js';

const POSITIVE = new Set(
  'yes y true t 1 positive pos spam malicious malware fraud attack phishing anomaly webshell'.split(
    ' ',
  ),
);
const NEGATIVE = new Set(
  'no n false f 0 negative neg ham benign clean normal legit legitimate goodware'.split(' '),
);

/** A target column as numbers, with NaN where it is missing. */
export interface Targets {
  readonly values: Float64Array;
  /** The label that became 1, if the cells were not taken as they are. */
  readonly positive?: string;
}

export interface Classes {
  /** The label that the user calls positive, which has to be there. */
  readonly positive?: string;
  /** The label that was positive in training. Another file may spell its classes differently. */
  readonly remembered?: string;
}

export function readTargets(table: Table, column: Column, classes: Classes): Targets {
  if (column.kind === 'empty') {
    throw new InputError(`The target ${quote(column.name)} of ${table.name} has no values.`);
  }
  if (column.kind === 'text' || (column.kind === 'number' && isLabelAndNumber(column))) {
    return readLabels(table, column, classes);
  }
  checkNumbers(table, column);
  return readNumbers(column, classes);
}

/** One number and one word, each of them often: 0 and "spam". */
function isLabelAndNumber(column: Column): boolean {
  if (firstText(column) < 0) return false;
  const labels = [...labelsOf(column, 3).values()];
  return labels.length === 2 && labels.every(({ count }) => count > 1);
}

function readNumbers({ name, values }: Column, { positive, remembered }: Classes): Targets {
  const distinct: number[] = [];
  for (let row = 0; row < values.length && distinct.length < 3; row++) {
    const value = values[row];
    if (value !== distinct[0] && value !== distinct[1] && !Number.isNaN(value))
      distinct.push(value);
  }
  const twoAtMost = distinct.length < 3;
  let chosen = toNumber(positive ?? remembered);
  if (positive !== undefined && !(twoAtMost && distinct.includes(chosen))) {
    throw twoAtMost
      ? noSuchLabel(name, positive, distinct.map(String))
      : new InputError(
          `The option "positive" needs two classes, but the target ${quote(name)} has more values.`,
        );
  }
  const signs = distinct.includes(-1) && distinct.every((value) => Math.abs(value) === 1);
  if (!distinct.includes(chosen) && (distinct.length > 1 || Number.isNaN(chosen)))
    chosen = signs ? 1 : NaN;
  if (!twoAtMost || Number.isNaN(chosen)) return { values };
  return {
    values: values.map((value) => (Number.isNaN(value) ? NaN : Number(value === chosen))),
    positive: String(chosen),
  };
}

function toNumber(label = ''): number {
  const truth = ['false', 'true'].indexOf(nameKey(label));
  return truth < 0 ? parseNumber(label) : truth;
}

interface Label {
  readonly text: string;
  readonly row: number;
  count: number;
}

/** Case and spaces make no new label, but a minus sign does. */
export function labelKey(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]|(?<=\p{L})-(?=\p{L})/gu, '');
}

export function isClassWord(text: string): boolean {
  return POSITIVE.has(labelKey(text)) || NEGATIVE.has(labelKey(text));
}

/** The column's labels by key, up to `most` of them. */
export function labelsOf(column: Column, most: number): Map<string, Label> {
  const labels = new Map<string, Label>();
  const keyOf = rememberingKeys();
  for (let row = 0; row < column.values.length && labels.size < most; row++) {
    const text = cellText(column, row);
    const key = keyOf(text);
    if (key === undefined) continue;
    const label = labels.get(key) ?? { text, row, count: 0 };
    label.count++;
    labels.set(key, label);
  }
  return labels;
}

/** The key of a text, or nothing for a missing one. Worked out once for each spelling. */
function rememberingKeys(): (text: string) => string | undefined {
  const keys = new Map<string, string | undefined>();
  return (text) => {
    if (!keys.has(text)) keys.set(text, isMissing(text) ? undefined : labelKey(text));
    return keys.get(text);
  };
}

function readLabels(table: Table, column: Column, classes: Classes): Targets {
  const labels = labelsOf(column, 10);
  if (labels.size > 2) {
    const [first, second, ...others] = [...labels.values()].sort((a, b) => b.count - a.count);
    const { text, row } = others.reduce((a, b) => (b.row < a.row ? b : a));
    throw new InputError(
      `${placeOf(table, column, row)}: ${quote(text)} is a third class, beside ` +
        `${quote(first.text)} and ${quote(second.text)}. A target holds numbers, or two classes. ` +
        'If it is another column, name it with the option "target".',
    );
  }
  const chosen = choosePositive(column.name, labels, classes);
  const keyOf = rememberingKeys();
  const values = column.values.map((_, row) => {
    const key = keyOf(cellText(column, row));
    return key === undefined ? NaN : Number(key === chosen);
  });
  return { values, positive: labels.get(chosen ?? '')?.text };
}

/** The key of the positive label, or nothing if the only label is the negative one. */
function choosePositive(
  name: string,
  labels: Map<string, Label>,
  { positive, remembered }: Classes,
): string | undefined {
  const keys = [...labels.keys()];
  const texts = [...labels.values()].map(({ text }) => text);
  if (positive !== undefined) {
    if (labels.has(labelKey(positive))) return labelKey(positive);
    throw noSuchLabel(name, positive, texts);
  }
  if (remembered !== undefined && labels.has(labelKey(remembered))) return labelKey(remembered);
  if (keys.length === 1 && (remembered !== undefined || NEGATIVE.has(keys[0]))) {
    return POSITIVE.has(keys[0]) && POSITIVE.has(labelKey(remembered ?? '')) ? keys[0] : undefined;
  }
  const obvious = keys.find((key) =>
    keys.every((other) =>
      other === key
        ? keys.length > 1 || POSITIVE.has(key)
        : (POSITIVE.has(key) && NEGATIVE.has(other)) ||
          [`not${key}`, `non${key}`, `no${key}`].includes(other),
    ),
  );
  if (obvious !== undefined) return obvious;
  throw new InputError(
    keys.length === 1
      ? `The target ${quote(name)} has one class only: every row is ${quote(texts[0])}.`
      : `The target ${quote(name)} holds ${quoteAll(texts)}. Say which should score high with the option "positive".`,
  );
}

function noSuchLabel(name: string, positive: string, labels: string[]): InputError {
  return new InputError(
    `The option "positive" is ${quote(positive)}, but the target ${quote(name)} holds ${quoteAll(labels)}.`,
  );
}
