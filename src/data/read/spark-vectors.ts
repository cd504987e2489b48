// Spark stores a vector as `type`, `size`, `indices` and `values`. In a sparse one, of type 0, the values
// belong to the places that `indices` lists, and all other places hold 0.
import { InputError, quote } from '../../support/errors.js';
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
  const width = size.values.reduce((most, each) => (each > most ? each : most), values.length);
  checkSize(table.rows, table.columns.length - parts.length + width, table.name);
  const places = Array.from({ length: width }, () => ({
    values: new Float64Array(table.rows).fill(NaN),
    texts: [] as (string | undefined)[],
  }));
  const name = quote(prefix.slice(0, -1));
  type.values.forEach((kind, row) => {
    if (kind === 0) for (let at = 0; at < size.values[row]; at++) places[at].values[row] = 0;
    values.forEach((from, at) => {
      if (Number.isNaN(from.values[row]) && from.texts[row] === undefined) return;
      const place = kind === 0 ? indices[at]?.values[row] : at;
      if (!(place in places) || (kind === 0 && place >= size.values[row])) {
        throw new InputError(
          `${table.name}, ${table.unit} ${table.places[row]}: the vector ${name} has a value outside its size.`,
        );
      }
      places[place].values[row] = from.values[row];
      if (from.texts[row] !== undefined) places[place].texts[row] = from.texts[row];
    });
  });
  notices.push(`Read ${name} of ${table.name} as Spark vectors, with a column for each place.`);
  const dense = places.map((place, at) =>
    classify(`${prefix}values.${at + 1}`, undefined, place.values, place.texts),
  );
  const columns = table.columns.flatMap((it) =>
    it === type ? dense : parts.includes(it) ? [] : it,
  );
  return { ...table, columns, preview: previewOf(columns, table.rows) };
}
