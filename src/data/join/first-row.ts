// A file of ids and words has no numbers that show where its rows start. The file of scores does.
import { notify, type OnNotice } from '../../support/notices.js';
import { parseNumber } from '../read/cells.js';
import { classify } from '../read/kinds.js';
import { columnsNamed } from '../table/columns.js';
import { positionalName } from '../table/names.js';
import { cellText, type Column, previewOf, type Table } from '../table/table.js';

/** Whether a name is also a cell of its column, or an id of the data, where a true header would not be. */
function headerIsRow(table: Table, { columns, rows }: Table): boolean {
  const recurs = columns.some(({ name, texts }) => texts.includes(name));
  const isName = (matches: (ours: Column, name: string) => boolean): boolean =>
    columns.some(({ name }) => table.columns.some((ours) => matches(ours, name)));
  if (rows + 1 === table.rows) {
    if (recurs || (!table.header && isName((ours, name) => cellText(ours, 0) === name)))
      return true;
  }
  if (columns.length === 1 || columns.some(({ kind }) => kind !== 'text' && kind !== 'empty'))
    return false;
  const isId = isName(({ texts }, name) => texts.includes(name));
  // A true header may name a class, as `id,spam` does.
  const named =
    rows === table.rows || columns.some(({ name }) => columnsNamed(table, name).length > 0);
  return named ? recurs && isId && !table.header : recurs || isId;
}

/** The table of targets, with its header as its first row if that is what it is. */
export function withFirstRow(table: Table, expected: Table, onNotice?: OnNotice): Table {
  const { header, unit, columns, rows } = expected;
  if (!header || unit === 'record' || !headerIsRow(table, expected)) return expected;
  notify(
    onNotice,
    'reading',
    `The first row of ${expected.name} was read as a target, and not as a header.`,
  );
  const whole = columns.map(({ name, values, texts }, at) => {
    const longer = new Float64Array(rows + 1);
    longer.set(values, 1);
    longer[0] = parseNumber(name);
    return classify(positionalName(at), undefined, longer, [name, ...texts]);
  });
  const places = new Uint32Array(rows + 1).fill(expected.places[0] - 1, 0, 1);
  places.set(expected.places, 1);
  const preview = previewOf(whole, rows + 1);
  return { ...expected, header: false, rows: rows + 1, columns: whole, places, preview };
}
