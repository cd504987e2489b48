import { InputError } from '../../support/errors.js';
import { notice } from '../../support/notices.js';
import { check } from '../../support/schema.js';
import { findColumn, firstText } from '../table/columns.js';
import { distinctNumbers, readTargets } from '../table/labels.js';
import {
  layOut,
  type TargetAndInputs,
  readCells,
  type ReadCells,
  usualTarget,
} from '../table/layout.js';
import { withBothClasses } from '../table/markers.js';
import { type SelectOptions, selectSchema } from '../table/options.js';
import type { Column, Table } from '../table/table.js';
import { suspectBookkeeping } from './bookkeeping.js';
import { MOST_CLASSES, suspectClassCodes, suspectDirection } from './classes.js';
import type { Finding, Fix, Suspicion } from './finding.js';
import { suspectCopy } from './label-copy.js';
import { suspectTarget } from './likelier-target.js';
import { suspectCodes } from './missing-codes.js';
import { sampleLabelled } from './sample.js';

/**
 * What would spoil a model of this table under these options, the gravest first. Of a table that
 * `selectData` refuses, it gives what it found before that point.
 */
export function inspectColumns(table: Table, options: SelectOptions = {}): Finding[] {
  return review(table, check(selectSchema, options)).findings;
}

/** The findings, and the options once `auto` has acted on them. */
export function review(
  table: Table,
  given: SelectOptions,
): { findings: Finding[]; settings: SelectOptions } {
  const inspection = new Inspection(table, given);
  try {
    inspection.run();
  } catch (error) {
    // Selecting meets the same error, after the notices that lead up to it.
    if (!(error instanceof InputError)) throw error;
  }
  const settings = { ...inspection.settings, onNotice: given.onNotice };
  return { findings: inspection.findings(), settings };
}

/** Each step sees the table as the steps before have left it. */
class Inspection {
  settings: SelectOptions;
  readonly #found: { suspicion: Suspicion; applied: boolean }[] = [];
  #inputs: readonly Column[] = [];

  constructor(
    readonly written: Table,
    readonly given: SelectOptions,
  ) {
    this.settings = { ...given, onNotice: undefined };
  }

  run(): void {
    let cells = readCells(this.written, this.settings);
    const doubted = this.given.target === undefined && this.#doubtsTarget(cells);
    let layout = layOut(cells, this.settings);
    this.#inputs = layout.inputs;
    const { table } = cells;
    if (!this.given.columns) {
      for (const input of layout.inputs) this.#settle(suspectBookkeeping(table, input, this.given));
    }
    const tables = cells.expected ? [table, cells.expected] : [table];
    const { target } = layout;
    // Of two numbers in a target, neither is a gap.
    const mayHaveGaps =
      target.kind === 'number' &&
      (firstText(target) >= 0 || distinctNumbers(target.values, 3).length > 2);
    const used = [...this.#unsuspected(layout), ...(mayHaveGaps ? [target] : [])];
    for (const code of suspectCodes(tables, used, this.given)) this.#settle(code);
    const gapped = this.#found.some(
      ({ suspicion, applied }) => suspicion.column === target && !applied,
    );
    if (doubted || gapped) return;
    if (this.settings.na !== this.given.na) {
      cells = readCells(this.written, this.settings);
      layout = layOut(cells, this.settings);
      this.#inputs = layout.inputs;
    }
    this.#compareWithTarget(cells, layout);
  }

  findings(): Finding[] {
    const kept = this.#inputs.map(({ name }) => name);
    return this.#found.map(({ suspicion: { kind, column, warning, fix, action }, applied }) => ({
      ...notice(kind, applied && action ? action.report : warning),
      kind,
      column: column.name,
      fix: applied
        ? (action?.undo ?? { columns: [...kept, column.name] })
        : added(kind === 'missing-code' ? this.settings : this.given, fix),
      applied,
    }));
  }

  /** Whether there is a likelier target that was not taken. */
  #doubtsTarget(cells: ReadCells): boolean {
    const holder = cells.expected ?? cells.table;
    const named = this.given.columns?.map((name) => findColumn(cells.table, name)) ?? [];
    const free = holder.columns.filter(
      (column) => !cells.ignored.includes(column) && !named.includes(column),
    );
    let usual: Column | undefined;
    try {
      usual = usualTarget(cells, this.settings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const suspicion = suspectTarget(holder, free, usual);
    return suspicion !== undefined && !this.#settle(suspicion);
  }

  #compareWithTarget({ table, expected }: ReadCells, layout: TargetAndInputs): void {
    const { positive, invert, auto = false } = this.given;
    const column = withBothClasses(layout.target);
    const { values } = readTargets(expected ?? table, column, this.given);
    const classes = distinctNumbers(values, MOST_CLASSES + 1).sort((a, b) => a - b);
    const answers = { column, values, classes, sample: sampleLabelled(values) };
    for (const input of this.#unsuspected(layout)) this.#settle(suspectCopy(table, input, answers));
    const inputs = this.#unsuspected(layout);
    this.#settle(suspectClassCodes(inputs, answers));
    if (positive === undefined && !invert?.length)
      this.#settle(suspectDirection(inputs, answers, auto));
  }

  #unsuspected({ inputs }: TargetAndInputs): Column[] {
    const suspects = this.#found.filter(({ suspicion }) => suspicion.kind !== 'missing-code');
    return inputs.filter(
      (input) => !suspects.some(({ suspicion }) => suspicion.column.name === input.name),
    );
  }

  /** Notes the suspicion, and says whether `auto` has acted on it. */
  #settle(suspicion: Suspicion | undefined): boolean {
    if (!suspicion) return false;
    const { action, column } = suspicion;
    const leavesOut = action?.options.ignore !== undefined;
    const held = leavesOut && (this.given.columns !== undefined || this.#inputs.length === 1);
    const applied = this.given.auto === true && action !== undefined && !held;
    this.#found.push({ suspicion, applied });
    if (!applied) return false;
    this.settings = { ...this.settings, ...added(this.settings, action.options) };
    if (leavesOut) this.#inputs = this.#inputs.filter((input) => input !== column);
    return true;
  }
}

/** The fix with its lists made whole. */
function added({ ignore = [], na = [] }: SelectOptions, fix: Fix): Fix {
  return {
    ...fix,
    ...(fix.ignore && { ignore: [...ignore, ...fix.ignore] }),
    ...(fix.na && { na: [...na, ...fix.na] }),
  };
}
