import { formatCount, InputError, quote } from '../../../support/errors.js';
import type { Table } from '../../table/table.js';
import type { Cell } from '../cells.js';
import type { ReadSettings } from '../settings.js';
import { ColumnStore } from '../store.js';
import { type Document, type DocumentEntry, keyCell } from './document.js';
import { cellOf } from './records.js';

/** A table whose entries are its columns. The rows have the order of the first column. */
export function tableOfColumns(
  document: Document,
  columns: readonly DocumentEntry[],
  settings: ReadSettings,
): Table {
  const store = new ColumnStore(settings, 'record');
  const drafts = columns.map(({ key }) => store.addColumn({ title: String(key) }));
  const keyed = columns[0].kind === 'fields' || document.keysLists;
  const keys: Cell[] = [];
  document.at = columns[0].at;
  document.each((key) => {
    const row = store.addRow(store.rows + 1);
    if (keyed) store.setKey(row, (keys[row] = keyCell(key)));
    store.set(drafts[0], row, cellOf(document, settings.name));
  });

  let rowsByKey: Map<Cell, number> | undefined;
  const first = quote(String(columns[0].key));
  columns.slice(1).forEach(({ key: title, at }, other) => {
    const draft = drafts[other + 1];
    const place = `${settings.name}: ${quote(String(title))}`;
    draft.values.fill(NaN, 0, store.rows);
    let count = 0;
    document.at = at;
    document.each((written) => {
      let row: number | undefined = count++;
      if (row >= store.rows) return document.skip();
      const key = keyCell(written);
      if (keyed && keys[row] !== key) {
        rowsByKey ??= keys.reduce((rows, each, at) => rows.set(each, at), new Map<Cell, number>());
        row = rowsByKey.get(key);
      }
      if (row === undefined) {
        throw new InputError(`${place} has the key ${quote(String(key))}, which ${first} lacks.`);
      }
      store.set(draft, row, cellOf(document, settings.name));
    });
    if (count === store.rows) return;
    throw new InputError(
      `${place} has ${formatCount(count)} values, but ${first} has ${formatCount(store.rows)}.`,
    );
  });
  return store.finish();
}
