import * as v from 'valibot';
import { indices } from '../../support/arrays.js';
import { counted, InputError, quote } from '../../support/errors.js';
import { check } from '../../support/schema.js';
import { columnsNamed, findColumn, firstText, gatherInputs } from './columns.js';
import { type Dataset, selectRows } from '../dataset.js';
import { allowsGaps, type Missing } from '../preparation/preparation.js';
import { cellText, type Column, type Table } from './table.js';
import { checkedTargets, findTarget, targetEntries, type TargetOptions } from './target.js';

/** Options of {@link selectData}. */
export interface SelectOptions extends TargetOptions {
  /** The inputs. Default: every column of numbers but the target. */
  columns?: readonly string[];
  /** Columns that are not inputs. */
  ignore?: readonly string[];
}

/** The options of `train` that come from a table. */
export interface TrainingData {
  /** The inputs, one row after another. */
  data: Float64Array;
  /** The target of each row. */
  expected: Float64Array;
  /** The name of each input. */
  columns: string[];
  /** The name of the target, if it has one. */
  target?: string;
  /** The label that `expected` holds as 1, where the cells were not 0 and 1. */
  positive?: string;
  /** As it was given. */
  missing?: Missing;
}

const schema = v.strictObject({
  ...targetEntries,
  columns: v.optional(v.array(v.string())),
  ignore: v.optional(v.array(v.string())),
});

/** Picks a table's target and inputs. Names match without regard to case or spaces. */
export function selectData(table: Table, options: SelectOptions = {}): TrainingData {
  const settings = check(schema, options);
  const { missing, onNotice } = settings;
  const ignored = (settings.ignore ?? []).map((name) => findColumn(table, name));
  const remaining = table.columns.filter((column) => !ignored.includes(column));
  if (remaining.length === 0) throw new InputError('The option "ignore" leaves no columns.');
  const target = findTarget(
    settings.target === undefined ? { ...table, columns: remaining } : table,
    settings,
  );
  const inputs = chooseInputs(table, target, ignored, settings);
  const values = gatherInputs(table, inputs);
  const { values: targets, positive } = checkedTargets(table, inputs, target, settings);
  if (!table.header && table.unit !== 'record') {
    onNotice?.(`${table.name} has no header, so its columns are called x1, x2, and so on.`);
  }
  if (positive !== undefined && settings.positive === undefined) {
    onNotice?.(`In the target, ${quote(positive)} counts as 1 and the other class as 0.`);
  }
  const whole = { rows: table.rows, inputs: inputs.length, values, expected: targets };
  const dataset = allowsGaps(missing) ? withTargets(whole, onNotice) : whole;
  return {
    data: dataset.values,
    expected: dataset.expected,
    columns: inputs.map(({ name }) => name),
    target: settings.expected?.header === false ? undefined : target.name,
    positive,
    missing,
  };
}

function chooseInputs(
  table: Table,
  target: Column,
  ignored: readonly Column[],
  settings: SelectOptions,
): Column[] {
  // With the target in another file, a column of the same name here would give it away.
  const targets =
    settings.expected?.header && table.header ? columnsNamed(table, target.name) : [target];
  const named = settings.columns?.map((name) => findColumn(table, name));
  if (named?.some((column) => targets.includes(column))) {
    throw new InputError(
      `${quote(target.name)} cannot be both an input and the target. Name another with the option "target".`,
    );
  }
  const inputs = [...new Set(named ?? table.columns)].filter((column) => {
    if (targets.includes(column) || ignored.includes(column)) return false;
    if (named || column.kind === 'number') return true;
    settings.onNotice?.(`Left out the column ${quote(column.name)}: ${whyLeftOut(column)}`);
    return false;
  });
  if (inputs.length === 0) {
    throw new InputError(
      `${table.name} has no column of numbers beside the target ${quote(target.name)}.`,
    );
  }
  // A model finds its inputs by name, so each name has to lead back to one column.
  const seen = new Set(targets.map(({ name }) => name).filter(() => !settings.expected));
  for (const { name } of inputs) {
    if (seen.has(name)) findColumn(table, name);
    seen.add(name);
  }
  return inputs;
}

function whyLeftOut(column: Column): string {
  if (column.kind === 'empty') return 'it has no values.';
  if (column.kind === 'text')
    return `it holds text, such as ${quote(cellText(column, firstText(column)))}.`;
  return 'it looks like an identifier. If it is an input, name the inputs with the option "columns".';
}

/** A missing target is never filled in, since that would make up the answer. */
function withTargets(dataset: Dataset, onNotice: SelectOptions['onNotice']): Dataset {
  const kept = indices(dataset.rows).filter((row) => !Number.isNaN(dataset.expected[row]));
  if (kept.length === dataset.rows) return dataset;
  onNotice?.(`Left out ${counted(dataset.rows - kept.length, 'row')} with a missing target.`);
  return selectRows(dataset, kept);
}
