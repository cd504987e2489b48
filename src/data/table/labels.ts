import { InputError, quote, quoteAll, refusal } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { option, phrase } from '../../support/phrases.js';
import { badCell, checkFinite, checkNumbers, firstText } from './columns.js';
import { nameKey } from './names.js';
import { isMissing, parseNumber } from '../read/cells.js';
import { cellText, type Column, type Table } from './table.js';

const POSITIVE = new Set(
  (
    'yes y true t 1 positive pos spam malicious malware fraud attack phishing anomaly webshell ' +
    'outlier anomalous abnormal fraudulent pathogenic deleterious malignant relevant'
  ).split(' '),
);
const NEGATIVE = new Set(
  (
    'no n false f 0 negative neg ham benign clean normal legit legitimate goodware ' +
    'inlier neutral irrelevant'
  ).split(' '),
);

/** Missing among numbers, but a word like any other among labels. */
const AMBIGUOUS_MARKS = ['.', '\\N'];

/** With fractions and more values than this, a target is a quantity. */
const MOST_FRACTIONAL_CLASSES = 20;

/** A target column as numbers, with NaN where it is missing. */
export interface TargetValues {
  readonly values: Float64Array;
  /** The label that became 1, if the cells were not taken as they are. */
  readonly positive?: string;
  /** The labels that became 0, if there are several or if the one could be a surprise. */
  readonly rest?: readonly string[];
}

export interface ClassChoice {
  /** The label that the user calls positive, which has to be there. */
  readonly positive?: string;
  /** The label that was positive in training. Another file may spell its classes differently. */
  readonly remembered?: string;
  /** Whether a row may lack its label. */
  readonly gaps?: boolean;
}

export function readTargets(table: Table, column: Column, classes: ClassChoice): TargetValues {
  if (column.kind === 'empty') {
    throw new InputError(`The target ${quote(column.name)} of ${table.name} has no values.`);
  }
  const chosen = classes.positive ?? classes.remembered;
  const marks = marksThatAreClasses(column, classes);
  if (column.kind === 'text' || marks.length > 0 || mixesLabelsAndNumbers(column, chosen)) {
    return readLabels(table, column, classes, marks);
  }
  checkFinite(table, column);
  checkNumbers(table, column);
  return readNumbers(column, classes);
}

/** Says which labels count as what, where the cells were not taken as they are. */
export function noticeClasses({ positive, rest }: TargetValues, onNotice?: OnNotice): void {
  if (positive === undefined) return;
  const others = rest ? quoteAll(rest) : 'the other class';
  notify(onNotice, 'target', `In the target, ${quote(positive)} counts as 1 and ${others} as 0.`);
}

/**
 * The usual markers of a missing cell that are labels here: one that the user names, and a point or
 * \N where there would else be one class only, or an error for the gaps.
 */
function marksThatAreClasses(
  column: Column,
  { positive, remembered, gaps }: ClassChoice,
): string[] {
  const chosen = positive ?? remembered;
  if (chosen === undefined && column.kind !== 'text') return [];
  const named = chosen?.trim() && isMissing(chosen) ? [labelKey(chosen)] : [];
  const held = AMBIGUOUS_MARKS.filter((mark) => column.texts.includes(mark)).map(labelKey);
  if (held.length === 0) return named;
  const needed =
    labelsOf(column, 2).size < 2 || (chosen !== undefined && column.kind === 'text' && !gaps);
  return needed ? [...named, ...held] : named;
}

/** Such as 0 and "spam". Each label has to recur, or a slip of the finger would pass for a class. */
function mixesLabelsAndNumbers(column: Column, chosen: string | undefined): boolean {
  if (firstText(column) < 0) return false;
  const labels = [...labelsOf(column, chosen === undefined ? 3 : Infinity).values()];
  return (chosen !== undefined || labels.length === 2) && labels.every(({ count }) => count > 1);
}

/** Up to `most` of the numbers, each once, in the order in which they come. */
export function distinctNumbers(values: Float64Array, most: number): number[] {
  const found = new Set<number>();
  // Most targets have two values, and comparing is far cheaper than looking up.
  let [last, other] = [NaN, NaN];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    // One branch for both, since which of two classes comes next cannot be predicted.
    if (Number(value === last) | Number(value === other) || Number.isNaN(value)) continue;
    if (found.add(value).size >= most) break;
    other = last;
    last = value;
  }
  return [...found];
}

function readNumbers(
  { name, values }: Column,
  { positive, remembered }: ClassChoice,
): TargetValues {
  const named = toNumber(positive ?? remembered);
  const distinct = distinctNumbers(values, Number.isNaN(named) ? 3 : Infinity);
  const quantity = distinct.length > MOST_FRACTIONAL_CLASSES && !distinct.every(Number.isInteger);
  if (positive !== undefined && quantity) {
    throw refusal('positive', `needs classes, but the target ${quote(name)} is a quantity`);
  }
  if (positive !== undefined && !distinct.includes(named)) {
    throw noSuchLabel(name, positive, distinctNumbers(values, Infinity).map(String));
  }
  const chosen = quantity ? NaN : chooseNumber(distinct, named);
  if (Number.isNaN(chosen)) return { values };
  const rest = distinct.filter((value) => value !== chosen).sort((a, b) => a - b);
  return {
    values: values.map((value) => (Number.isNaN(value) ? NaN : Number(value === chosen))),
    positive: String(chosen),
    ...(rest.length > 1 && { rest: rest.map(String) }),
  };
}

/** The number that becomes 1, or NaN to keep them all as they are. */
function chooseNumber(distinct: readonly number[], named: number): number {
  if (distinct.includes(named)) return named;
  const signs = distinct.includes(-1) && distinct.every((value) => Math.abs(value) === 1);
  if (Number.isNaN(named)) return signs ? 1 : NaN;
  // A file without the model's class may spell its classes in the usual way instead.
  const usual = distinct.length === 2 && distinct.includes(1) && (signs || distinct.includes(0));
  return usual ? 1 : named;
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

/** Whether several rows have this label, as those of a class do. */
export function holdsClass(column: Column, label: string): boolean {
  return (labelsOf(column, Infinity).get(labelKey(label))?.count ?? 0) > 1;
}

/** The column's labels by key, up to `most` of them. */
export function labelsOf(
  column: Column,
  most: number,
  marks: readonly string[] = [],
): Map<string, Label> {
  const labels = new Map<string, Label>();
  const keyOf = rememberingKeys(marks);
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
function rememberingKeys(marks: readonly string[]): (text: string) => string | undefined {
  const keys = new Map<string, string | undefined>();
  return (text) => {
    if (!keys.has(text)) {
      const key = labelKey(text);
      keys.set(text, isMissing(text) && !marks.includes(key) ? undefined : key);
    }
    return keys.get(text);
  };
}

function readLabels(
  table: Table,
  column: Column,
  classes: ClassChoice,
  marks: readonly string[],
): TargetValues {
  const named = classes.positive ?? classes.remembered;
  const labels = labelsOf(column, named === undefined ? 10 : Infinity, marks);
  if (labels.size > 2 && named === undefined) {
    const [first, second, ...others] = [...labels.values()].sort((a, b) => b.count - a.count);
    const { text, row } = others.reduce((a, b) => (b.row < a.row ? b : a));
    const fault = phrase`${quote(text)} is a third class, beside ${quote(first.text)} and ${quote(second.text)}.
      To take one class against the rest, name it with ${option('positive')}.
      If the target is another column, name it with ${option('target')}.`;
    throw badCell(table, column, row, fault);
  }
  const chosen = choosePositive(column.name, labels, classes);
  const keyOf = rememberingKeys(marks);
  const values = column.values.map((_, row) => {
    const key = keyOf(cellText(column, row));
    return key === undefined ? NaN : Number(key === chosen);
  });
  const rest = [...labels].flatMap(([key, { text }]) => (key === chosen ? [] : text));
  // A model does not know its negative label, so one that training never saw would pass in silence.
  const unproven = classes.positive === undefined && classes.remembered !== undefined;
  const surprises = (text: string): boolean =>
    isMissing(text) || (unproven && !isOpposite(chosen ?? '', labelKey(text)));
  const told = rest.length > 1 || rest.some(surprises);
  return { values, positive: labels.get(chosen ?? '')?.text, ...(told && { rest }) };
}

/** The key of the positive label, or nothing if the only label is the negative one. */
function choosePositive(
  name: string,
  labels: Map<string, Label>,
  { positive, remembered }: ClassChoice,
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
      other === key ? keys.length > 1 || POSITIVE.has(key) : isOpposite(key, other),
    ),
  );
  if (obvious !== undefined) return obvious;
  // Some of the classes that made up the rest.
  if (remembered !== undefined && keys.length > 2) return undefined;
  throw new InputError(
    keys.length === 1
      ? `The target ${quote(name)} has one class only: every row is ${quote(texts[0])}.`
      : phrase`The target ${quote(name)} holds ${quoteAll(texts)}. Say which should score high with ${option('positive')}.`,
  );
}

function isOpposite(positive: string, other: string): boolean {
  return (
    (POSITIVE.has(positive) && NEGATIVE.has(other)) ||
    ['not', 'non', 'no'].some((prefix) => prefix + positive === other)
  );
}

function noSuchLabel(name: string, positive: string, labels: string[]): InputError {
  return refusal(
    'positive',
    `is ${quote(positive)}, but the target ${quote(name)} holds ${quoteAll(labels)}`,
  );
}
