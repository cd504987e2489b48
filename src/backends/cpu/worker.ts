import { type Endpoint, expose, transfer } from 'comlink';
import { loadProblem, type TotalGenomes } from './load.js';
import type { PackedProblem } from './packed-problem.js';
import { WasmInstance } from './wasm-instance.js';

/** What a worker thread offers. */
export class WorkerService {
  #total: TotalGenomes | undefined;
  #genes = 1;

  async load(module: WebAssembly.Module, packed: PackedProblem, bytes: number): Promise<void> {
    this.#total = loadProblem(await WasmInstance.start(module, bytes), packed);
    this.#genes = packed.genes;
  }

  total(genomes: Float32Array): Float64Array {
    if (!this.#total) throw new Error('A worker was given genomes before its problem.');
    const totals = new Float64Array(genomes.length / this.#genes);
    this.#total(genomes, totals);
    return transfer(totals, [totals.buffer]);
  }
}

export function serve(endpoint: Endpoint): void {
  expose(new WorkerService(), endpoint);
}
