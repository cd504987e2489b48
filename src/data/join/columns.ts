// The columns of a joined table: each file's scores under the file's name, and once what the files share.
import { quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { nameKey } from '../table/names.js';
import { cellText, type Column, placeOf, type Table } from '../table/table.js';
import { hasTwoClasses, isLabelled } from '../table/target.js';
import { isWhole } from './candidates.js';

/** A file's columns but for its key, in the rows of the joined table. */
export interface PlacedFile {
  readonly table: Table;
  readonly source: string;
  readonly aliases: readonly string[];
  readonly columns: readonly Column[];
}

const holdsNumbers = ({ kind }: Column): boolean => kind === 'number' || kind === 'empty';

/** Remarks come first, then the scores, and last what could be a target. */
export function joinColumns(
  files: readonly PlacedFile[],
  key: readonly Column[],
  onNotice: OnNotice | undefined,
): Column[] {
  const scores: Column[] = [];
  const others: { source: string; column: Column }[] = [];
  const merged = new Set<Column>();
  for (const file of files) {
    const own = file.columns.filter((column) => {
      if (merged.has(column)) return false;
      const twins = files.flatMap((other) => (other === file ? [] : twinIn(other, column)));
      const alone = holdsNumbers(column) && file.columns.filter(holdsNumbers).length === 1;
      const copied = !alone && twins.length > 0 && isCopied(file, column, twins, onNotice);
      const isLabel = twins.length === 0 && isLabelled(column);
      if (holdsNumbers(column) && !copied && !isLabel) return true;
      if (copied) for (const twin of twins) merged.add(twin);
      others.push({
        source: file.source,
        column: copied ? twins.reduce(filledFrom, column) : column,
      });
      return false;
    });
    scores.push(...own.map((column, at) => asScore(file, column, own.length > 1 ? at : undefined)));
  }
  const names = [...key, ...scores, ...others.map(({ column }) => column)].map(({ name }) =>
    nameKey(name),
  );
  const named = others.map(({ source, column }) =>
    names.filter((name) => name === nameKey(column.name)).length > 1
      ? { ...column, name: `${source}.${column.name}` }
      : column,
  );
  const labels = named.filter(hasTwoClasses);
  const rest = named.filter((column) => !labels.includes(column));
  return [
    ...rest.filter((column) => !holdsNumbers(column)),
    ...scores,
    ...rest.filter(holdsNumbers),
    ...labels,
  ];
}

function asScore(
  { source, aliases: known, table }: PlacedFile,
  column: Column,
  place: number | undefined,
): Column {
  const part = table.header || place === undefined ? column.name : String(place + 1);
  const aliases = table.header ? [...known, `${source}.${part}`, part] : [];
  return { ...column, name: place === undefined ? source : `${source}.${part}`, aliases };
}

function twinIn({ columns }: PlacedFile, { name }: Column): Column[] {
  return columns.filter((column) => column.name === name).slice(0, 1);
}

/** Whether the files agree in it, as they do in a label or a fold, and in no score of their own. */
function isCopied(
  { table }: PlacedFile,
  column: Column,
  twins: readonly Column[],
  onNotice: OnNotice | undefined,
): boolean {
  if (!table.header && !isWhole(column)) return false;
  let known = column;
  for (const twin of twins) {
    const ours = known;
    const row = ours.values.findIndex((value, at) => {
      if (value === twin.values[at]) return false;
      const cells = [cellText(ours, at), cellText(twin, at)];
      return cells[0] !== cells[1] && !cells.includes('');
    });
    if (row < 0) {
      known = filledFrom(known, twin);
      continue;
    }
    if (isLabelled(column)) {
      const text = `${placeOf(table, twin, row)} is ${quote(cellText(twin, row))}, where another file has ${quote(cellText(ours, row))}. So each file's column is kept.`;
      notify(onNotice, 'matching', text, column.name);
    }
    return false;
  }
  return true;
}

/** The column with the twin's cells where it has none. */
function filledFrom(column: Column, twin: Column): Column {
  const lacks = (row: number): boolean => Number.isNaN(column.values[row]) && !column.texts[row];
  if (!column.values.some((_, row) => lacks(row))) return column;
  const values = column.values.map((value, row) => (lacks(row) ? twin.values[row] : value));
  const worded = column.texts.length + twin.texts.length > 0;
  const texts = worded
    ? Array.from(values, (_, row) => (lacks(row) ? twin : column).texts[row])
    : [];
  return { ...column, values, texts };
}
