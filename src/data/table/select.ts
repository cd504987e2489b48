import * as v from 'valibot';
import { indices } from '../../support/arrays.js';
import { counted, InputError, quote, quoteAll } from '../../support/errors.js';
import { check, oneOf } from '../../support/schema.js';
import { selectRows } from '../dataset.js';
import { allowedBy, type Missing } from '../preparation/preparation.js';
import { type Scale, SCALES } from '../preparation/scaling.js';
import { withInfinities } from './infinities.js';
import {
  columnsNamed,
  findColumn,
  findColumns,
  firstText,
  gatherInputs,
  withoutColumns,
} from './columns.js';
import { withMarkers } from './markers.js';
import {
  checkNoRole,
  findRoles,
  readRoles,
  roleEntries,
  type RoleOptions,
  type RoleValues,
} from './roles.js';
import { pairByKey } from './pairing.js';
import { cellText, type Column, type Table } from './table.js';
import { checkedTargets, findTarget, targetEntries, type TargetOptions } from './target.js';

/** Options of {@link selectData}. */
export interface SelectOptions extends TargetOptions, RoleOptions {
  /** The inputs. Default: every column of numbers but the target. */
  columns?: readonly string[];
  /** Columns that are not inputs. A name that several columns share stands for them all. */
  ignore?: readonly string[];
  /** The scale that training will use. Under `rank`, an input may be infinite. */
  scale?: Scale;
}

/** The options of `train` and `crossValidate` that come from a table. */
export interface TrainingData extends RoleValues {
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
  /** As it was given. */
  scale?: Scale;
  /** The markers of a missing cell, for the model to keep. */
  na?: readonly string[];
}

const schema = v.strictObject({
  ...targetEntries,
  ...roleEntries,
  columns: v.optional(v.array(v.string())),
  ignore: v.optional(v.array(v.string())),
  scale: v.optional(oneOf(SCALES)),
});

const RANK_IT = 'To take it as the lowest or highest value, set the option "scale" to rank.';

/** Picks a table's target and inputs. Names match without regard to case or spaces. */
export function selectData(written: Table, options: SelectOptions = {}): TrainingData {
  const given = check(schema, options);
  const { missing, scale, na, onNotice } = given;
  const { infinities } = allowedBy(given);
  const marked = withMarkers(written, na);
  const table = infinities ? withInfinities(marked) : marked;
  const labels = given.expected && pairByKey(written, given.expected, onNotice);
  const settings = { ...given, expected: labels && withMarkers(labels, na) };
  const roles = findRoles(table, settings);
  const ignored = [
    ...(settings.ignore ?? []).flatMap((name) => findColumns(table, name)),
    ...roles.map(({ column }) => column),
  ];
  const without = (whole: Table): Table => {
    if (settings.target !== undefined) return whole;
    const rest = withoutColumns(whole, ignored);
    if (rest.columns.length > 0) return rest;
    throw new InputError('The option "ignore" leaves no columns.');
  };
  const target = findTarget(without(table), {
    ...settings,
    expected: settings.expected && without(settings.expected),
  });
  checkNoRole(roles, [target], 'the target');
  checkNoRole(roles, settings.columns?.map((name) => findColumn(table, name)) ?? [], 'an input');
  const inputs = chooseInputs(table, target, ignored, settings);
  const values = gatherInputs(table, inputs, infinities ? undefined : RANK_IT);
  const { values: targets, positive, rest } = checkedTargets(table, inputs, target, settings);
  if (!table.header && table.unit !== 'record') {
    onNotice?.(`${table.name} has no header, so its columns are called x1, x2, and so on.`);
  }
  if (positive !== undefined && (rest || settings.positive === undefined)) {
    onNotice?.(
      `In the target, ${quote(positive)} counts as 1 and ${rest ? quoteAll(rest) : 'the other class'} as 0.`,
    );
  }
  const whole = { rows: table.rows, inputs: inputs.length, values, expected: targets };
  const kept = rowsWithTargets(targets, onNotice);
  const { values: data, expected } = kept ? selectRows(whole, kept) : whole;
  return {
    data,
    expected,
    columns: inputs.map(({ name }) => name),
    target: settings.expected?.header === false ? undefined : target.name,
    positive,
    missing,
    ...(scale && { scale }),
    ...(na?.length && { na }),
    ...readRoles(roles, { kept, target, expected }, onNotice),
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

/** Nothing if that is all of them. A missing target is never filled in: that would make up the answer. */
function rowsWithTargets(
  targets: Float64Array,
  onNotice: SelectOptions['onNotice'],
): Uint32Array | undefined {
  if (!targets.includes(NaN)) return undefined;
  const kept = indices(targets.length).filter((row) => !Number.isNaN(targets[row]));
  onNotice?.(`Left out ${counted(targets.length - kept.length, 'row')} with a missing target.`);
  return kept;
}
