import { pick, sum } from '../../support/arrays.js';
import { InputError, quote } from '../../support/errors.js';
import { option, phrase, setting } from '../../support/phrases.js';
import { directionFinder } from '../preparation/direction.js';
import { rangeOf } from '../preparation/statistics.js';
import { isMissing } from '../read/cells.js';
import { distinctNumbers, labelKey, labelsOf, readTargets } from '../table/labels.js';
import { cellText, type Column, type Table } from '../table/table.js';
import { bookkeepingIn } from './bookkeeping.js';
import { referenceTo, type Suspicion } from './finding.js';
import { CLEAR, closeness, evidenceOf, type Target } from './relation.js';
import { sampleLabelled } from './sample.js';
import { CLAIM, claimOf } from './words.js';

/** An input whose ranks follow a quantity this closely is an estimate of it. */
const ESTIMATES = 0.5;

interface Candidate {
  readonly column: Column;
  readonly twoClasses: boolean;
  readonly claim: number;
}

interface Rival {
  readonly column: Column;
  /** Goes on from the column's name. */
  readonly why: string;
  readonly sure: boolean;
}

/** `usual` is the target by its place, if there is one. `free` are the columns that no option has taken. */
export function suspectTarget(
  table: Table,
  free: readonly Column[],
  usual: Column | undefined,
  positive?: string,
): Suspicion | undefined {
  const rival = findRival(table, free, usual);
  if (!rival) return undefined;
  const { column, why, sure } = rival;
  const name = quote(column.name);
  const target = referenceTo(table, column);
  const last = usual === table.columns.at(-1) ? 'the last column, ' : '';
  const start = usual ? `The target is ${last}${quote(usual.name)}. ` : '';
  const undo = usual && { target: referenceTo(table, usual) };
  const wayBack = undo
    ? phrase`To predict ${quote(usual.name)}, ${setting(undo)}.`
    : phrase`To predict another, name it with ${option('target')}.`;
  const high = sure && positive === undefined ? highClassOf(table, column, free) : undefined;
  const choice =
    high === undefined
      ? ''
      : phrase` The inputs are higher for ${quote(high)}, so that is the positive class, unless ${option('positive')} names the other.`;
  const report = phrase`Took ${name} as the target, since it ${why}. ${wayBack}${choice}`;
  const options = { target, ...(high !== undefined && { positive: high }) };
  return {
    kind: 'likelier-target',
    column,
    warning: phrase`${start}If it should be ${name}, which is likelier since it ${why}, ${setting({ target })}.`,
    fix: { target },
    action: sure ? { options, report, undo: undo ?? {} } : undefined,
  };
}

/** Of two words that do not say which is positive, the one that the inputs rise towards. */
function highClassOf(table: Table, column: Column, free: readonly Column[]): string | undefined {
  if (column.kind !== 'text') return undefined;
  try {
    readTargets(table, column, {});
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const labels = [...labelsOf(column, 3).values()];
  if (labels.length !== 2) return undefined;
  const { values, sample } = targetOf(column);
  const directionOf = directionFinder({ expected: pick(values, sample) });
  const inputs = free.filter(({ kind }) => kind === 'number');
  const lean = sum(inputs.map((input) => directionOf(pick(input.values, sample)).correlation || 0));
  return labels[Number(lean > 0)].text;
}

function findRival(table: Table, free: readonly Column[], usual?: Column): Rival | undefined {
  const holder = usual && !keepsBooks(table, usual, free) ? describe(table, usual) : undefined;
  if (holder?.claim === CLAIM.plain) return undefined;
  const others = free
    .filter((column) => {
      const clue = bookkeepingIn(table, column);
      return column !== usual && (!clue || clue.faint);
    })
    .map((column) => describe(table, column))
    .filter(
      ({ column, twoClasses, claim }) =>
        column.kind === 'number' ||
        (column.kind === 'text' && (twoClasses || claim === CLAIM.plain)),
    );
  const named = others
    .filter((other) => outranks(other, holder))
    .sort((a, b) => b.claim - a.claim || Number(b.twoClasses) - Number(a.twoClasses));
  if (named.length > 0) {
    const [{ column, twoClasses, claim }, next] = named;
    const tied = next?.claim === claim && next.twoClasses === twoClasses;
    const contested =
      holder !== undefined &&
      holder.claim >= CLAIM.subject &&
      (holder.twoClasses || claim < CLAIM.plain);
    return {
      column,
      why: twoClasses ? 'has two classes and the name of a label' : 'has the name of a target',
      sure:
        !contested &&
        (!tied || claim >= CLAIM.partly) &&
        (twoClasses || column.kind === 'number') &&
        isBorneOut(named[0], holder, others),
    };
  }
  if (holder && (holder.twoClasses || holder.claim > CLAIM.none)) return undefined;
  return byValues(table, others, holder) ?? (usual && !holder ? lastOf(others, usual) : undefined);
}

/** Whether the last column has the name of bookkeeping, and is no quantity that the others predict. */
function keepsBooks(table: Table, usual: Column, free: readonly Column[]): boolean {
  const clue = bookkeepingIn(table, usual, true);
  if (!clue || clue.sure) return clue !== undefined;
  if (!clue.unlessAbove) return false;
  const target = targetOf(usual);
  const numeric = free.filter((column) => column !== usual && column.kind === 'number');
  // Row weights often follow the classes, and so the scores too.
  const labelled = free.some((column) => {
    const { twoClasses, claim } = describe(table, column);
    return twoClasses && claim >= CLAIM.subject;
  });
  return labelled || numeric.every(({ values }) => evidenceOf(values, target) < CLEAR);
}

/** Whether the values back a name up: the rival has the only classes, or the inputs follow it best. */
function isBorneOut(
  rival: Candidate,
  holder: Candidate | undefined,
  others: readonly Candidate[],
): boolean {
  if (!holder || holder.claim === CLAIM.output) return true;
  const fitsClasses = rival.claim >= CLAIM.partly || isScore(holder);
  if (rival.twoClasses && !holder.twoClasses && fitsClasses) return true;
  const inputs = others.filter((other) => other !== rival && other.column.kind === 'number');
  const [ours, theirs] = [rival, holder].map(({ column }) => {
    const target = targetOf(column);
    return inputs.map((input) => closeness(input.column.values, target));
  });
  const estimated = !rival.twoClasses && ours.every((each) => each > ESTIMATES);
  return estimated || sum(ours) >= sum(theirs);
}

/** Words become 0 and 1, in the order in which they come. */
function targetOf(column: Column): Target {
  const [first] = labelsOf(column, 1).keys();
  const values =
    column.kind === 'text'
      ? column.values.map((_, row) => {
          const text = cellText(column, row);
          return isMissing(text) ? NaN : Number(labelKey(text) !== first);
        })
      : column.values;
  return { values, sample: sampleLabelled(values) };
}

function describe(table: Table, column: Column): Candidate {
  const count =
    column.kind === 'text' ? labelsOf(column, 3).size : distinctNumbers(column.values, 3).length;
  const twoClasses = count === 2;
  const coordinate =
    !twoClasses && /^y$/i.test(column.name) && table.columns.some(({ name }) => /^z$/i.test(name));
  return { column, twoClasses, claim: coordinate ? CLAIM.none : claimOf(column.name, twoClasses) };
}

/** Whether the name of `other` makes it likelier than the column that is the target by its place. */
function outranks(other: Candidate, holder: Candidate | undefined): boolean {
  if (holder && other.claim <= holder.claim) return false;
  const holdsLabels = holder?.twoClasses && holder.claim !== CLAIM.output;
  if (!other.twoClasses)
    return (
      other.claim >= CLAIM.partly &&
      !holdsLabels &&
      (other.claim === CLAIM.plain || !holder || holder.claim === CLAIM.output)
    );
  // Beside a last column of two classes, `spam` or `av_label` may well be a detector's flag.
  if (holdsLabels) return other.claim === CLAIM.plain;
  return other.claim >= CLAIM.subject || (other.claim === CLAIM.question && isScore(holder));
}

function isScore(holder: Candidate | undefined): boolean {
  if (!holder || holder.claim === CLAIM.output) return true;
  const { min, max } = rangeOf(holder.column.values);
  return min >= 0 && max <= 1;
}

/** Where names say nothing: the only column of two classes, if most of the others tell them apart. */
function byValues(
  table: Table,
  others: readonly Candidate[],
  holder: Candidate | undefined,
): Rival | undefined {
  if (holder && holder.column.kind !== 'number') return undefined;
  const numeric = others.filter(({ column }) => column.kind === 'number');
  const rivals = (['text', 'number'] as const).flatMap((kind) => {
    const classes = others.filter(
      ({ column, twoClasses, claim }) =>
        column.kind === kind && twoClasses && claim !== CLAIM.output,
    );
    // Words are never inputs, so only those that the inputs tell apart compete.
    const [only, another] = kind === 'text' ? classes.filter((it) => tellers(it) > 0) : classes;
    if (!only || another) return [];
    const line = others.filter((other) => other === only || numeric.includes(other));
    const atAnEnd = only === line[0] || (!holder && only === line.at(-1));
    const telling = atAnEnd || kind === 'text' || isScore(holder) ? tellers(only) : 0;
    if (telling === 0) return [];
    const why = 'is the only column of two classes, and the others tell them apart';
    return { column: only.column, why, sure: atAnEnd && (table.header || telling > 1) };
  });
  return rivals.find(({ sure }) => sure) ?? rivals[0];

  /** How many of the other columns clearly go with it, or 0 unless most do. */
  function tellers(candidate: Candidate): number {
    const { values, sample } = targetOf(candidate.column);
    const directionOf = directionFinder({ expected: pick(values, sample) });
    const scores = [...numeric, ...(holder ? [holder] : [])].filter((other) => other !== candidate);
    const { length } = scores.filter(
      ({ column }) => directionOf(pick(column.values, sample)).clear,
    );
    return 2 * length > scores.length ? length : 0;
  }
}

function lastOf(others: readonly Candidate[], usual: Column): Rival | undefined {
  const last = others.findLast(({ column, twoClasses }) => twoClasses || column.kind === 'number');
  const why = `is the last column that measures something, which ${quote(usual.name)} does not`;
  return last && { column: last.column, why, sure: last.claim !== CLAIM.output };
}
