import { pick } from '../../support/arrays.js';
import { quote } from '../../support/errors.js';
import { option, phrase, setting } from '../../support/phrases.js';
import { directionFinder } from '../preparation/direction.js';
import { rangeOf } from '../preparation/statistics.js';
import { distinctNumbers, labelsOf } from '../table/labels.js';
import type { Column, Table } from '../table/table.js';
import { bookkeepingIn } from './bookkeeping.js';
import { referenceTo, type Suspicion } from './finding.js';
import { sampleLabelled } from './sample.js';
import { CLAIM, claimOf } from './words.js';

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
  const report = phrase`Took ${name} as the target, since it ${why}. ${wayBack}`;
  return {
    kind: 'likelier-target',
    column,
    warning: phrase`${start}If it should be ${name}, which is likelier since it ${why}, ${setting({ target })}.`,
    fix: { target },
    action: sure ? { options: { target }, report, undo: undo ?? {} } : undefined,
  };
}

function findRival(table: Table, free: readonly Column[], usual?: Column): Rival | undefined {
  const holder =
    usual && !bookkeepingIn(table, usual, true)?.sure ? describe(table, usual) : undefined;
  if (holder?.claim === CLAIM.plain) return undefined;
  const others = free
    .filter((column) => column !== usual && !bookkeepingIn(table, column))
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
        !contested && (!tied || claim >= CLAIM.partly) && (twoClasses || column.kind === 'number'),
    };
  }
  if (holder && (holder.twoClasses || holder.claim > CLAIM.none)) return undefined;
  return byValues(table, others, holder) ?? (usual && !holder ? lastOf(others, usual) : undefined);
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
  const numeric = others.filter(({ column }) => column.kind === 'number');
  const [only, another] = numeric.filter(
    ({ twoClasses, claim }) => twoClasses && claim !== CLAIM.output,
  );
  if (!only || another || (holder && holder.column.kind !== 'number')) return undefined;
  const { column } = only;
  const atAnEnd = only === numeric[0] || (!holder && only === numeric.at(-1));
  if (!atAnEnd && !isScore(holder)) return undefined;
  const rows = sampleLabelled(column.values);
  const directionOf = directionFinder({ expected: pick(column.values, rows) });
  const scores = [...numeric, ...(holder ? [holder] : [])].filter((other) => other !== only);
  const telling = scores.filter((score) => directionOf(pick(score.column.values, rows)).clear);
  if (2 * telling.length <= scores.length) return undefined;
  const why = 'is the only column of two classes, and the others tell them apart';
  return { column, why, sure: atAnEnd && (table.header || telling.length > 1) };
}

function lastOf(others: readonly Candidate[], usual: Column): Rival | undefined {
  const last = others.findLast(({ column, twoClasses }) => twoClasses || column.kind === 'number');
  const why = `is the last column that measures something, which ${quote(usual.name)} does not`;
  return last && { column: last.column, why, sure: last.claim !== CLAIM.output };
}
