import { counted, InputError, quote, quoteAll } from '../../support/errors.js';
import { notify } from '../../support/notices.js';
import { option, phrase } from '../../support/phrases.js';
import { columnsNamed, findColumn } from './columns.js';
import { matchName, positionalName } from './names.js';
import type { ColumnReading } from './reading.js';
import type { Column, Table } from './table.js';
import type { TargetOptions } from './target.js';
import { numbered } from './words.js';

/** A model's columns in a table. */
export interface Match {
  readonly inputs: Column[];
  readonly byName: boolean;
  /** The model's target, if the table has it. */
  readonly target?: Column;
}

interface Names {
  readonly columns: readonly string[];
  readonly target?: string;
  readonly reading?: readonly ColumnReading[];
}

/** Finds a model's inputs by name. Where either side has no names, it goes by their order. */
export function matchColumns(table: Table, model: Names, options: TargetOptions): Match {
  if (table.joined) return matchFiles(table, model);
  const found = model.columns.map((name) => columnsNamed(table, name));
  const absent = model.columns.filter((_, input) => found[input].length === 0);
  const nameless = model.columns.every((name, input) => name === positionalName(input));
  const inOrder = table.header
    ? nameless && absent.length === model.columns.length
    : absent.length > 0 || (nameless && !takesFirstColumns(table, model));
  if (inOrder) return matchInOrder(table, model, options);
  if (absent.length > 0) {
    throw new InputError(
      `${table.name} lacks the model's column${absent.length > 1 ? 's' : ''} ${quoteAll(absent)}. ` +
        `It has ${quoteAll(table.columns.map(({ name }) => name))}.`,
    );
  }
  const inputs = model.columns.map((name) => findColumn(table, name));
  const twice = inputs.findIndex((column, input) => inputs.indexOf(column) !== input);
  if (twice >= 0) {
    throw new InputError(
      `${table.name} has no column of its own for ${quote(model.columns[twice])}.`,
    );
  }
  if (nameless && !table.header) {
    notify(
      options.onNotice,
      'matching',
      `${table.name} has no header, so the inputs are its first ${counted(inputs.length, 'column')}, as in training.`,
    );
  }
  return withTarget(table, model, inputs);
}

function withTarget(table: Table, { target }: Names, inputs: Column[]): Match {
  const targets = target === undefined ? [] : columnsNamed(table, target);
  return { inputs, byName: true, target: targets.find((column) => !inputs.includes(column)) };
}

/** Files come in any order, so their inputs go by name alone. */
function matchFiles(table: Table, model: Names): Match {
  const found = model.columns.map((name) => {
    const named = columnsNamed(table, name);
    const known = table.columns.filter(({ aliases = [] }) => matchName(aliases, name).length > 0);
    return named.length > 0 ? named : known;
  });
  const inputs = found.map(([column]) => column);
  const absent = model.columns.filter(
    (_, input) => found[input].length !== 1 || inputs.indexOf(inputs[input]) < input,
  );
  if (absent.length === 0) return withTarget(table, model, inputs);
  const spare = table.columns.filter((column) => column.aliases && !inputs.includes(column));
  const lacking = `No file gives the model's input${absent.length > 1 ? 's' : ''} ${quoteAll(absent)}.`;
  throw new InputError(
    spare.length === 0
      ? lacking
      : phrase`${lacking} The files give ${quoteAll(spare.map(({ name }) => name))} instead. Which is which? Say so with ${option('names')}.`,
  );
}

/**
 * `x1` to `xn` may be mere stand-ins for names. With a target such as `x7`, they are places in a file
 * without a header, and a wider table of that layout can be read by them.
 */
function takesFirstColumns(
  table: Table,
  { columns: { length }, target = '', reading }: Names,
): boolean {
  if (!/^x\d+$/.test(target)) return false;
  // The kinds of a new file's columns do not say where words belong.
  if (reading?.some(({ words }) => words)) return true;
  if (table.columns.slice(0, length).some(({ kind }) => kind !== 'number')) return false;
  const numbers = table.columns.filter(({ kind }) => kind === 'number').length;
  return numbers > length + (target === positionalName(length) ? 1 : 0);
}

function matchInOrder(table: Table, model: Names, options: TargetOptions): Match {
  const { columns: names, reading = [] } = model;
  const named =
    options.target === undefined || options.expected
      ? undefined
      : findColumn(table, options.target);
  const isKnown = (column: Column): boolean =>
    reading.some(({ words }) => words && numbered(column, words).values.some((it) => it >= 0));
  const numbers = table.columns.filter(
    (column) => column !== named && (column.kind === 'number' || isKnown(column)),
  );
  const lastIsTarget = !named && numbers.length === names.length + 1;
  if (numbers.length !== names.length && !lastIsTarget) {
    throw new InputError(
      `${table.header ? 'The model' : table.name} has no column names, so the inputs go by their order. ` +
        `But the model takes ${counted(names.length, 'input')}, and ${table.name} has ` +
        `${counted(numbers.length, 'column')} of numbers${reading.some(({ words }) => words) ? ' or of its words' : ''}.`,
    );
  }
  const inputs = numbers.slice(0, names.length);
  if (inputs.some(({ name }, input) => name !== names[input])) {
    notify(
      options.onNotice,
      'matching',
      `With no names to match, the model's inputs are taken in order: ${quoteAll(inputs.map(({ name }) => name))}.`,
    );
  }
  return { inputs, byName: false, target: lastIsTarget ? numbers[names.length] : named };
}
