import columnsSource from '../../../../shaders/wowa/row-columns.wgsl?raw';
import type { WorkgroupScorer } from '../model.js';
import type { Workspace } from '../device/workspace.js';

/** Sorted rows: `length` values each, every value with a key. */
interface SortedRows {
  readonly values: Float32Array;
  readonly keys: Uint8Array | Uint16Array;
  readonly length: number;
  /** The length with the zeros that the kernel reads past a row's end. */
  readonly paddedLength: number;
  readonly keyBits: 8 | 16;
}

/** Gives `scorer` its rows, in the layout of row-columns.wgsl, if one buffer holds them. */
export function withRowColumns(
  workspace: Workspace,
  { values, keys, length, paddedLength, keyBits }: SortedRows,
  scorer: Omit<WorkgroupScorer, 'prepare'>,
): WorkgroupScorer | undefined {
  const count = values.length / length;
  const keysInWord = 32 / keyBits;
  const size = (paddedLength + Math.ceil(paddedLength / keysInWord)) * count;
  if (4 * size > workspace.shape.bindingBytes) return undefined;
  const columns = new Float32Array(size);
  const words = new Uint32Array(columns.buffer, 4 * paddedLength * count);
  for (let row = 0, at = 0; row < count; row++) {
    for (let place = 0; place < length; place++, at++) {
      columns[place * count + row] = values[at];
      const shift = keyBits * (place % keysInWord);
      words[Math.floor(place / keysInWord) * count + row] |= keys[at] << shift;
    }
  }
  return {
    ...scorer,
    sources: [columnsSource, ...scorer.sources],
    constants: { ...scorer.constants, ROWS: count, ROW_LENGTH: paddedLength, KEY_BITS: keyBits },
    buffers: { ...scorer.buffers, columns: workspace.upload(columns) },
    prepare() {},
  };
}
