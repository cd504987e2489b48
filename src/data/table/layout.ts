// Which column is the target, and which are the inputs.
import { InputError, quote, refusal } from '../../support/errors.js';
import { notify } from '../../support/notices.js';
import { including, option, type Phrase, phrase, using } from '../../support/phrases.js';
import { warnOfMisalignment } from './alignment.js';
import { categoryAdvice, holdsBooleans, holdsFewWords } from './categories.js';
import { columnsNamed, findColumn, findColumns, firstText, withoutColumns } from './columns.js';
import { withInfinities } from './infinities.js';
import { type Markers, parseMarkers, withMarkers } from './markers.js';
import { allowedCells, isFlexible, type SelectOptions } from './options.js';
import { checkNoRole, findRoles, type RoleColumn } from './roles.js';
import { cellText, type Column, type Table } from './table.js';
import { findTarget } from './target.js';

/** The tables with their cells read as the options say, and the columns that options have set aside. */
export interface ReadCells {
  readonly table: Table;
  readonly expected?: Table;
  readonly markers: Markers;
  readonly roles: readonly RoleColumn[];
  /** Those with a role are among them. */
  readonly ignored: readonly Column[];
}

export interface TargetAndInputs {
  readonly target: Column;
  readonly inputs: readonly Column[];
  /** Those of the inputs that are categories. */
  readonly categories: readonly Column[];
}

export function readCells(
  written: Table,
  settings: SelectOptions,
  { infinities } = allowedCells(settings),
  remembered: readonly string[] = [],
): ReadCells {
  const { expected: paired, onNotice } = settings;
  warnOfMisalignment(written, onNotice);
  const given = parseMarkers(paired ? [written, paired] : [written], settings.na, onNotice);
  const markers = { ...given, everywhere: [...remembered, ...given.everywhere] };
  const marked = withMarkers(written, markers);
  const table = infinities ? withInfinities(marked) : marked;
  const expected = paired && withMarkers(paired, markers);
  const roles = findRoles(table, { ...settings, expected });
  const ignored = [
    ...(settings.ignore ?? []).flatMap((name) => findColumns(table, name)),
    ...roles.map(({ column }) => column),
  ];
  return { table, expected, markers, roles, ignored };
}

/** The target that was named, or else the one that its place makes it. */
export function usualTarget(
  { table, expected, ignored }: ReadCells,
  settings: SelectOptions,
): Column {
  const without = (whole: Table): Table => {
    if (settings.target !== undefined) return whole;
    const rest = withoutColumns(whole, ignored);
    if (rest.columns.length > 0) return rest;
    throw refusal('ignore', 'leaves no columns');
  };
  return findTarget(without(table), { ...settings, expected: expected && without(expected) });
}

export function layOut(cells: ReadCells, settings: SelectOptions): TargetAndInputs {
  const { table, roles, ignored } = cells;
  const target = usualTarget(cells, settings);
  checkNoRole(roles, [target], 'the target');
  checkNoRole(roles, settings.columns?.map((name) => findColumn(table, name)) ?? [], 'an input');
  const named = namedCategories(table, settings);
  checkNoRole(roles, named, 'a category');
  const inputs = chooseInputs(table, target, ignored, { ...settings, expected: cells.expected });
  const categories = inputs.filter(
    (column) =>
      named.includes(column) ||
      (settings.flexible && column.kind === 'text') ||
      (isFlexible(column.name, settings) && holdsBooleans(column)),
  );
  return { target, inputs, categories };
}

export function namedCategories(table: Table, { categories = [] }: SelectOptions): Column[] {
  return categories.map((name) => findColumn(table, name));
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
  const categories = namedCategories(table, settings);
  if ([...(named ?? []), ...categories].some((column) => targets.includes(column))) {
    throw new InputError(
      phrase`${quote(target.name)} cannot be both an input and the target. Name another with ${option('target')}.`,
    );
  }
  const inputs = [...new Set([...(named ?? table.columns), ...categories])].filter((column) => {
    if (targets.includes(column) || ignored.includes(column)) return false;
    if (named || column.kind === 'number' || categories.includes(column)) return true;
    if (column.isKey) return false;
    if (settings.flexible && holdsFewWords(column)) return true;
    if (!settings.onNotice) return false;
    const text = phrase`Left out the column ${quote(column.name)}: ${whyLeftOut(column, settings)}`;
    notify(settings.onNotice, 'column-left-out', text, column.name);
    return false;
  });
  if (inputs.length === 0) {
    const worded = table.columns.some(
      (column) => !targets.includes(column) && !ignored.includes(column) && holdsFewWords(column),
    );
    const way = worded ? phrase` To learn from its words, ${using('flexible')}.` : '';
    throw new InputError(
      phrase`${table.name} has no column of numbers beside the target ${quote(target.name)}.${way}`,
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

function whyLeftOut(column: Column, { auto, flexible, query }: SelectOptions): string | Phrase {
  if (column.kind === 'empty') return 'it has no values.';
  if (column.kind !== 'text')
    return phrase`it looks like an identifier. If it is an input, ${including(column.name)}.`;
  const text = `it holds text, such as ${quote(cellText(column, firstText(column)))}.`;
  if (flexible) return phrase`${text}${categoryAdvice(column)}`;
  return auto && query === undefined && holdsFewWords(column)
    ? phrase`${text} To learn from it as a category, ${using('flexible')}.`
    : text;
}
