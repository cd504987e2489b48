import type { FindingKind, Notice } from '../../support/notices.js';
import type { Phrase } from '../../support/phrases.js';
import type { SelectOptions } from '../table/options.js';
import type { Column, Table } from '../table/table.js';

/** Something about a column that would spoil a model. */
export interface Finding extends Notice {
  /** What the column seems to be, or to hold. */
  readonly kind: FindingKind;
  /** Its name. Where several columns share the cause, it is the first of them. */
  readonly column: string;

  /** Options to spread over those that were given. A list among them is whole, and replaces the old. */
  readonly fix: Fix;
  /** Whether `auto` has acted on it. `fix` then undoes that. */
  readonly applied: boolean;
  /** @internal For a code that `auto` has taken as missing: the markers that it added to `na`. */
  readonly markers?: readonly string[];
}

export type Fix = Pick<
  SelectOptions,
  'target' | 'positive' | 'columns' | 'ignore' | 'weight' | 'na' | 'missing' | 'invert'
>;

/** A finding before it is known whether `auto` acts on it. Its lists hold only what is to be added. */
export interface Suspicion {
  readonly kind: Finding['kind'];
  readonly column: Column;
  /** What was seen and what the user can do. */
  readonly warning: Phrase;
  readonly fix: Fix;
  /** Absent where the evidence is too weak to act on unasked. */
  readonly action?: Action;
}

interface Action {
  readonly options: Fix;
  /** What was done, why, and how to undo it. */
  readonly report: Phrase;
  /** Absent for a column that was left out, which comes back by being named with the inputs. */
  readonly undo?: Fix;
}

/** What an option calls the column: its name, or its number where the name would not do. */
export function referenceTo(table: Table, column: Column): string {
  const shared = table.columns.some((other) => other !== column && other.name === column.name);
  return shared || column.name.includes(',')
    ? String(table.columns.indexOf(column) + 1)
    : column.name;
}
