import { roundUp } from '../../support/arrays.js';
import { loadModel } from './models/table.js';
import { GROUP, type PackedProblem } from './packed-problem.js';
import type { WasmInstance } from './wasm-instance.js';

/** Genomes are copied into the kernels' memory about this many bytes at a time. */
const WINDOW_BYTES = 2 ** 16;

/** The metric's total for each genome. It depends on that genome alone, on any thread. */
export type TotalGenomes = (genomes: Float32Array, totals: Float64Array) => void;

export function loadProblem(wasm: WasmInstance, packed: PackedProblem): TotalGenomes {
  const { genes } = packed;
  const totalGroup = loadModel(wasm, packed);
  const capacity = roundUp(WINDOW_BYTES / (4 * genes), GROUP);
  const address = wasm.allocate(4 * genes * capacity);
  const window = wasm.floats(address, genes * capacity);

  return (genomes, totals) => {
    for (let first = 0; first < totals.length; first += capacity) {
      const count = Math.min(capacity, totals.length - first);
      window.set(genomes.subarray(first * genes, (first + count) * genes));
      for (let at = 0; at < count; at += GROUP) {
        totalGroup(address + 4 * genes * at, Math.min(GROUP, count - at), totals, first + at);
      }
    }
  };
}
