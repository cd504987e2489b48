import type { TableForm } from '../../packing/wowa.js';
import type { RowRange } from '../model.js';

/** Each value beside its key, as score-chains.wgsl and thread-direct.wgsl read them. */
export function toCells(
  values: Float32Array,
  keys: Uint8Array | Uint16Array,
  rowLength: number,
  { firstRow, endRow }: RowRange,
): Float32Array {
  const cells = new Float32Array(2 * (endRow - firstRow) * rowLength);
  const words = new Uint32Array(cells.buffer);
  for (let at = 0, from = firstRow * rowLength; at < cells.length; at += 2, from++) {
    cells[at] = values[from];
    words[at + 1] = keys[from];
  }
  return cells;
}

/** The layout that score-groups.wgsl describes. */
export function toGroups(
  packed: TableForm,
  { firstRow, endRow }: RowRange,
  rowLength: number,
  chainLength: number,
): { rows: Float32Array; chains: Uint16Array } {
  const { depth } = packed;
  const rows = new Float32Array((endRow - firstRow) * rowLength);
  const chains = new Uint16Array((endRow - firstRow) * chainLength);
  let group = -1;
  for (let row = firstRow; row < endRow; row++) {
    const from = row * depth;
    let same = row > firstRow;
    for (let at = from; same && at < from + depth; at++)
      same = packed.chains[at] === packed.chains[at - depth];
    if (!same) group++;
    const to = (row - firstRow) * rowLength;
    rows[to] = group;
    for (let level = 0; level < depth; level++) {
      rows[to + 1 + level] = packed.values[from + level];
      chains[group * chainLength + level] = packed.chains[from + level];
    }
  }
  return { rows, chains: chains.subarray(0, (group + 1) * chainLength) };
}
