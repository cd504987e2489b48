import type { Dataset } from '../../data/dataset.js';
import type { ScoreFrame, MergedRows } from './rows.js';

/** Indices of subsets. */
export type Chains = Uint16Array | Uint32Array;

/** Each row as its distinct values, from the largest down, and the inputs that reach each. */
export interface RowLevels {
  /** The subsets that occur, a bit for each input. The first is the full set. */
  readonly subsets: Uint32Array;
  /** `stride` indices into `subsets` a row. The full set ends a row's chain, and pads it. */
  readonly chains: Chains;
  readonly stride: number;
  /** The most levels in one row. */
  readonly depth: number;
  /** The levels of all rows together. */
  readonly terms: number;
  /** Writes a row's distinct values in f64, and returns how many there are. */
  read(row: number, into: Float64Array): number;
}

/** Up to so many inputs, the index of a subset fits 16 bits. */
export const NARROW_INPUTS = 16;

export function newChains(inputs: number, length: number): Chains {
  return inputs <= NARROW_INPUTS ? new Uint16Array(length) : new Uint32Array(length);
}

/** `order` holds each row's inputs, from the largest value down. */
export function findLevels(
  dataset: Dataset,
  rows: MergedRows,
  order: Uint8Array,
  frame: ScoreFrame,
): RowLevels {
  const { values, inputs } = dataset;
  const full = 2 ** inputs - 1;
  const subsets = [full];
  const indexOf = newChains(inputs, full + 1);
  const chains = newChains(inputs, order.length);
  let depth = 1;
  let terms = 0;
  for (let row = 0; row < rows.count; row++) {
    const from = rows.sources[row] * inputs;
    const at = row * inputs;
    let subset = 0;
    let level = 0;
    for (let place = at; place < at + inputs - 1; place++) {
      subset |= 1 << order[place];
      if (values[from + order[place]] === values[from + order[place + 1]]) continue;
      indexOf[subset] ||= subsets.push(subset) - 1;
      chains[at + level++] = indexOf[subset];
    }
    depth = Math.max(depth, level + 1);
    terms += level + 1;
  }

  function read(row: number, into: Float64Array): number {
    const from = rows.sources[row] * inputs;
    let level = 0;
    for (let above = 0; above !== full; level++) {
      const subset = subsets[chains[row * inputs + level]];
      const newcomer = 31 - Math.clz32(subset ^ above);
      into[level] = (values[from + newcomer] - frame.centre) / frame.scale;
      above = subset;
    }
    return level;
  }
  return { subsets: Uint32Array.from(subsets), chains, stride: inputs, depth, terms, read };
}
