// Spark stores a vector as `type`, `size`, `indices` and `values`. In a sparse one, of type 0, the values
// belong to the places that `indices` lists, and all other places hold 0.
import { InputError, quote } from '../../support/errors.js';
import { type Batch, batchingOf, type Texts } from '../batches/batches.js';
import { mapBatches } from '../batches/pile.js';
import { type Column, previewOf, type Table } from '../table/table.js';
import { classify } from './kinds.js';
import type { ReadSettings } from './settings.js';
import { checkSize } from './store.js';

/** The table with one column for each place of a vector that is sparse in some row. */
export function withVectorsExpanded(table: Table, settings: ReadSettings): Table {
  const prefixes = table.columns.flatMap(({ name }) => /^(.+\.)type$/s.exec(name)?.[1] ?? []);
  return prefixes.reduce((rest, prefix) => expand(rest, prefix, settings), table);
}

function expand(table: Table, prefix: string, { notices }: ReadSettings): Table {
  const parts = table.columns.filter(({ name }) => name.startsWith(prefix));
  const byName = new Map(parts.map((part) => [part.name.slice(prefix.length), part]));
  const [type, size] = [byName.get('type'), byName.get('size')];
  const isVector =
    type?.kind === 'number' &&
    [...byName.keys()].every((key) => /^(?:type|size|(?:indices|values)(?:\.\d+)?)$/.test(key)) &&
    byName.has('values.1') &&
    type.values.every((it, row) =>
      it === 0 ? size && size.values[row] >= 0 : !(Math.abs(it - 1) > 0),
    );
  if (!isVector) return table;
  if (!size || !type.values.includes(0)) {
    // Its places are right as they are. The type stays for the models that have it as an input.
    const columns = table.columns.map((it): Column =>
      it === type ? { ...it, kind: 'identifier' } : it,
    );
    return { ...table, columns };
  }
  const listed = (key: string): Column[] => {
    const found: Column[] = [];
    for (let part; (part = byName.get(`${key}.${found.length + 1}`));) found.push(part);
    return found;
  };
  const [indices, values] = [listed('indices'), listed('values')];
  let width = values.length;
  size.values.forEach((each) => (width = each > width ? each : width));
  const held = batchingOf(table.places)?.starts[1] ?? table.rows;
  checkSize(held, table.columns.length - parts.length + width, table.name);
  const name = quote(prefix.slice(0, -1));
  const outside = (row: number): InputError =>
    new InputError(
      `${table.name}, ${table.unit} ${table.places[row]}: the vector ${name} has a value outside its size.`,
    );
  const numbers = [type, size, ...values, ...indices].map((it) => it.values);
  const arrays: Batch[] = [...numbers, ...values.map(({ texts }) => texts)];
  const cells = mapBatches(arrays, (...batch) => {
    const [types, sizes, ...lists] = batch.slice(0, numbers.length) as Float64Array[];
    const vectors = {
      types,
      sizes,
      values: lists.slice(0, values.length),
      indices: lists.slice(values.length),
      texts: batch.slice(numbers.length, -1) as Texts[],
    };
    return byPlace(vectors, width, (row) => outside((batch.at(-1) as number) + row));
  });
  notices.push(`Read ${name} of ${table.name} as Spark vectors, with a column for each place.`);
  const dense = Array.from({ length: width }, (_, at) =>
    classify(
      `${prefix}values.${at + 1}`,
      undefined,
      cells[at] as Float64Array,
      cells[width + at] as Texts,
    ),
  );
  const columns = table.columns.flatMap((it) =>
    it === type ? dense : parts.includes(it) ? [] : it,
  );
  return { ...table, columns, preview: previewOf(columns, table.rows) };
}

interface Vectors {
  readonly types: Float64Array;
  readonly sizes: Float64Array;
  readonly indices: readonly Float64Array[];
  readonly values: readonly Float64Array[];
  readonly texts: readonly Texts[];
}

/** The numbers of each place, and then the texts of each. */
function byPlace(
  { types, sizes, indices, values, texts }: Vectors,
  width: number,
  outside: (row: number) => Error,
): Batch[] {
  const numbers = Array.from({ length: width }, () => new Float64Array(types.length).fill(NaN));
  const words = numbers.map((): (string | undefined)[] => []);
  types.forEach((kind, row) => {
    if (kind === 0) for (let at = 0; at < sizes[row]; at++) numbers[at][row] = 0;
    values.forEach((from, at) => {
      if (Number.isNaN(from[row]) && texts[at][row] === undefined) return;
      const place = kind === 0 ? indices[at]?.[row] : at;
      if (!(place in numbers) || (kind === 0 && place >= sizes[row])) throw outside(row);
      numbers[place][row] = from[row];
      if (texts[at][row] !== undefined) words[place][row] = texts[at][row];
    });
  });
  return [...numbers, ...words];
}
