// The findings are recognised by these signs:
// - A likelier target has a name such as `y`, `y_true`, `label`, `class` or `is_fraud`. Or it is
//   the only column of two classes, in numbers or words, and the other columns tell those apart. It
//   is also a sign if the last column holds folds, weights or ids.
// - A copy of the label has two values that match the classes in every row, or is filled in exactly
//   one class. It may also hold finer codes of the classes, under a name such as `attack_type`, or
//   be in exactly the order of a numeric target. A category is one if each of its values settles
//   the target.
// - Folds are a few whole numbers under a name such as `fold`, `kfold` or `split`, or run 0, 1, 2,
//   0, 1, 2 down the rows.
// - Ids are whole numbers that stand under a name such as `qid`, `doc` or `patient_no`, rise from
//   each row to the next, or are long and evenly spread.
// - Times are large numbers under a name such as `timestamp` or `date`.
// - Row weights have a name such as `sample_weight`. The bare name `weight` counts too, unless a
//   column such as `height` stands beside it.
// - A code for a missing cell is a value such as −999 or 9999 that lies far from all others, a
//   frequent −1 among scores from 0 up, or `?` among numbers. `--flexible` keeps such a number and
//   learns its worth, except in an input under `--increasing` or `--invert`.
// - Codes of classes are 3 to 10 whole numbers in the target, which no input estimates on their own
//   scale.
// - The direction is often wrong where −1 marks the outliers and 1 the normal rows.

import { InputError } from '../../support/errors.js';
import { notice } from '../../support/notices.js';
import { forTraining } from '../join/targets.js';
import { asCategory, holdsBooleans } from '../table/categories.js';
import { findColumn, firstText } from '../table/columns.js';
import { distinctNumbers, readTargets, type TargetValues } from '../table/labels.js';
import {
  layOut,
  namedCategories,
  type TargetAndInputs,
  readCells,
  type ReadCells,
  usualTarget,
} from '../table/layout.js';
import { withBothClasses } from '../table/markers.js';
import { allowedCells, isFlexible, type SelectOptions, selectSettings } from '../table/options.js';
import type { Column, Table } from '../table/table.js';
import { isMeasurement, suspectBookkeeping } from './bookkeeping.js';
import { suspectClassCodes, suspectDirection } from './classes.js';
import type { Finding, Fix, Suspicion } from './finding.js';
import { answersOf, whyCopy } from './label-copy.js';
import { leaveOut } from './leave-out.js';
import { suspectTarget } from './likelier-target.js';
import { suspectCodes } from './missing-codes.js';
import type { Target } from './relation.js';
import { sampleLabelled } from './sample.js';

/**
 * What would spoil a model of this table under these options, the gravest first. Of a table that
 * `selectData` refuses, it gives what it found before that point.
 */
export function inspectColumns(table: Table, options: SelectOptions = {}): Finding[] {
  const given = { ...selectSettings(options), onNotice: undefined };
  try {
    return review(...forTraining(table, given)).findings;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The findings, and the options and the table once `auto` has acted on them. */
export function review(
  table: Table,
  given: SelectOptions,
): { findings: Finding[]; settings: SelectOptions; table: Table } {
  const inspection = new Inspection(table, given);
  try {
    inspection.run();
  } catch (error) {
    // Selecting meets the same error, after the notices that lead up to it.
    if (!(error instanceof InputError)) throw error;
  }
  const settings = { ...inspection.settings, onNotice: given.onNotice };
  return { findings: inspection.findings(), settings, table: inspection.written };
}

/** Each step sees the table as the steps before have left it. */
class Inspection {
  settings: SelectOptions;
  readonly #found: { suspicion: Suspicion; applied: boolean }[] = [];
  #inputs: readonly Column[] = [];

  constructor(
    public written: Table,
    readonly given: SelectOptions,
  ) {
    this.settings = { ...given, onNotice: undefined };
  }

  run(): void {
    let cells = readCells(this.written, this.settings);
    const doubted = this.given.target === undefined && this.#doubtsTarget(cells);
    let layout = layOut(cells, this.settings);
    const answers = doubted ? undefined : this.#roughAnswers(cells, layout.target);
    if (answers && this.#admitsMeasurements(cells.table, answers)) {
      cells = readCells(this.written, this.settings);
      layout = layOut(cells, this.settings);
    }
    this.#inputs = layout.inputs;
    const { table } = cells;
    if (!this.given.columns) {
      const named = namedCategories(table, this.given);
      for (const input of layout.inputs.filter((column) => !named.includes(column)))
        this.#settle(suspectBookkeeping(table, input, answers, this.given));
    }
    const tables = cells.expected ? [table, cells.expected] : [table];
    const { target } = layout;
    // Of two numbers in a target, neither is a gap.
    const mayHaveGaps =
      target.kind === 'number' &&
      (firstText(target) >= 0 || distinctNumbers(target.values, 3).length > 2);
    const measured = this.#unsuspected(layout).filter((it) => !layout.categories.includes(it));
    const used = [...measured, ...(mayHaveGaps ? [target] : [])];
    const learned = measured.filter(({ name }) => isFlexible(name, this.given));
    for (const code of suspectCodes(tables, used, learned, this.given)) this.#settle(code);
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
      ...(applied && action?.options.na && { markers: action.options.na }),
    }));
  }

  /** Whether there is a likelier target that was not taken. */
  #doubtsTarget(cells: ReadCells): boolean {
    const holder = cells.expected ?? cells.table;
    const { columns = [], categories = [] } = this.given;
    const named = [...columns, ...categories].map((name) => findColumn(cells.table, name));
    const free = holder.columns.filter(
      (column) => !cells.ignored.includes(column) && !named.includes(column),
    );
    let usual: Column | undefined;
    try {
      usual = usualTarget(cells, this.settings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const suspicion = suspectTarget(holder, free, usual, this.given.positive);
    return suspicion !== undefined && !this.#settle(suspicion);
  }

  /** The target while it may still hold a code or a bad cell. */
  #roughAnswers({ table, expected }: ReadCells, target: Column): Target {
    let { values } = target;
    try {
      if (target.kind === 'text') ({ values } = this.#read(expected ?? table, target));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    let sample: Uint32Array | undefined;
    return {
      values,
      get sample() {
        return (sample ??= sampleLabelled(values));
      },
    };
  }

  #read(table: Table, target: Column): TargetValues {
    return readTargets(table, target, { ...this.settings, gaps: allowedCells(this.settings).gaps });
  }

  /** Under `auto`, a column is not lost to its name. */
  #admitsMeasurements({ columns, keys }: Table, target: Target): boolean {
    if (!this.given.auto || this.given.columns) return false;
    const admitted = columns.map(
      (column, at) => !(keys && at === 0) && !column.isKey && isMeasurement(column, target),
    );
    if (!admitted.includes(true)) return false;
    const all = this.written.columns.map((it, at): Column =>
      admitted[at] ? { ...it, kind: 'number' } : it,
    );
    this.written = { ...this.written, columns: all };
    return true;
  }

  #compareWithTarget({ table, expected }: ReadCells, layout: TargetAndInputs): void {
    const { positive, invert, auto = false } = this.settings;
    const column = withBothClasses(layout.target);
    const answers = answersOf(column, this.#read(expected ?? table, column).values);
    const { categories } = layout;
    for (const input of this.#unsuspected(layout)) {
      const reason = whyCopy(categories.includes(input) ? asCategory(input) : input, answers);
      this.#settle(reason && leaveOut(table, input, reason));
    }
    // Only false and true, among the values of categories, can be lower or higher.
    const inputs = this.#unsuspected(layout).filter(
      (input) => !categories.includes(input) || holdsBooleans(input),
    );
    // The grades of a query's rows are few, and do have an order.
    if (this.given.query === undefined) this.#settle(suspectClassCodes(inputs, answers));
    if (positive === undefined && !invert?.length)
      this.#settle(
        suspectDirection(inputs, answers, { auto, besideCategories: categories.length > 0 }),
      );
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
