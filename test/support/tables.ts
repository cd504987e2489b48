import Papa from 'papaparse';
import { readTable } from 'wowa-gpu';

const bytesOf = (content) => (typeof content === 'string' ? Buffer.from(content) : content);

export const read = (content, options = {}) =>
  readTable(bytesOf(content), { name: 'f', ...options });

/** Each column's cells by name: its number, or else its text. */
export function cellsOf(table) {
  const cell = (texts) => (value, row) => (Number.isNaN(value) ? (texts[row] ?? '') : value);
  return Object.fromEntries(
    table.columns.map(({ name, values, texts }) => [name, [...values].map(cell(texts))]),
  );
}

/** The bytes as a stream, in chunks of these sizes over and over. */
export async function* chunked(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    yield bytes.subarray(at, (at += sizes[turn % sizes.length]));
  }
}

/** A table from its columns, each a list of cells. */
export function tableOf(columns, options = {}) {
  const cells = Object.values(columns);
  const data = cells[0].map((_, row) => cells.map((column) => column[row]));
  return read(Papa.unparse({ fields: Object.keys(columns), data }), options);
}
