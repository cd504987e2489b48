// Sends individuals through a user's fitness, a slice at a time.
import type { Adapter } from '../../backend.js';
import { describeAdapter } from '../adapter.js';
import { BufferUsage, MAP_READ } from '../device/flags.js';
import type { GuardedDevice } from '../device/guarded-device.js';
import { openWorkspace } from '../device/open-workspace.js';
import type { WorkShape } from '../device/shape.js';
import type { BufferHandle, Dispatch, Workspace } from '../device/workspace.js';
import { DroppedWorkError } from '../scorer.js';
import { asWords, limitsFor, uploadData } from './data.js';
import { compileFitness, type FitnessKernel, type FitnessSource } from './fitness-kernel.js';
import { Pace } from './pace.js';

/** A user's fitness on a device. */
export interface DeviceFitness extends Omit<FitnessKernel, 'kernel'> {
  readonly adapter: Adapter;
  /** For each individual, its objectives and then its constraints. One call at a time. */
  readonly evaluate: (genomes: Float32Array | Int32Array) => Promise<Float32Array>;
  readonly dispose: () => void;
}

/** The turns of the loop in `stirred`, in fitness.wgsl. */
const CLOSING_TURNS = 2;

/** `shape` is for tests. */
export async function openDeviceFitness(
  found: GPUAdapter,
  source: FitnessSource,
  shape?: Partial<WorkShape>,
): Promise<DeviceFitness> {
  const build = async (workspace: Workspace): Promise<FitnessScorer> =>
    new FitnessScorer(workspace, source, await compileFitness(workspace, source));
  const { guarded, built } = await openWorkspace(
    found,
    build,
    shape,
    limitsFor(source.data, found),
  );
  const { objectives, constraints } = built.compiled;
  return {
    adapter: describeAdapter(found),
    objectives,
    constraints,
    evaluate: (genomes) => built.score(asWords(genomes), guarded),
    dispose: () => guarded.device.destroy(),
  };
}

class FitnessScorer {
  /** The numbers that an individual gets. Its receipt follows them. */
  readonly #values: number;
  readonly #genomes: BufferHandle;
  readonly #results: BufferHandle;
  readonly #dispatch: Dispatch;
  readonly #capacity: number;
  readonly #pace = new Pace();
  #readback: GPUBuffer | undefined;
  #stamp = 0;

  constructor(
    readonly workspace: Workspace,
    readonly source: FitnessSource,
    readonly compiled: FitnessKernel,
  ) {
    this.#values = compiled.objectives + compiled.constraints;
    const genomes = (this.#genomes = workspace.scratch(4 * source.genes));
    const results = (this.#results = workspace.scratch(4 * (this.#values + 1)));
    this.#dispatch = compiled.kernel({ genomes, results, ...uploadData(workspace, source.data) });
    this.#capacity = workspace.largestBatch(1);
  }

  async score(genomes: Uint32Array, guarded: GuardedDevice): Promise<Float32Array> {
    const { genes } = this.source;
    const total = genomes.length / genes;
    const values = new Float32Array(total * this.#values);
    for (let first = 0; first < total;) {
      const count = Math.min(this.#pace.slice, this.#capacity, total - first);
      const slice = genomes.subarray(first * genes, (first + count) * genes);
      const into = values.subarray(first * this.#values);
      const started = performance.now();
      await guarded.roundTrip(() => this.#fill(into, slice, count));
      this.#pace.note(count, performance.now() - started);
      first += count;
    }
    return values;
  }

  async #fill(values: Float32Array, genomes: Uint32Array, count: number): Promise<void> {
    const { workspace } = this;
    const bytes = 4 * count * (this.#values + 1);
    const readback = this.#readbackFor(bytes);
    const stamp = (this.#stamp = (this.#stamp % 0xffff) + 1);
    workspace.reserve(count);
    workspace.write(this.#genomes(), genomes);
    this.#dispatch({ tasks: count, work: 1 }, { stamp, span: CLOSING_TURNS });
    workspace.recorder.commands().copyBufferToBuffer(this.#results(), 0, readback, 0, bytes);
    workspace.recorder.submit();
    await readback.mapAsync(MAP_READ, 0, bytes);
    try {
      this.#decode(readback.getMappedRange(0, bytes), values, stamp);
    } finally {
      readback.unmap();
    }
  }

  #decode(mapped: ArrayBuffer, values: Float32Array, stamp: number): void {
    const [words, floats] = [new Uint32Array(mapped), new Float32Array(mapped)];
    let stirred = stamp;
    for (let turn = 0; turn < CLOSING_TURNS; turn++) stirred = (stirred * 5 + 1) & 0xffff;
    for (let from = 0, to = 0; from < words.length;) {
      for (let value = 0; value < this.#values; value++) values[to++] = floats[from++];
      const receipt = words[from++];
      if (receipt >>> 16 !== stamp) throw new DroppedWorkError();
      if ((receipt & 0xffff) !== stirred) throw this.#cutShort();
    }
  }

  #cutShort(): Error {
    return new Error(
      `The driver ended the loops of ${this.source.name ?? 'the WGSL'} early, so its results ` +
        'would be wrong. An older lavapipe allows an individual 65,535 turns of all its loops ' +
        'together. Use fewer turns, or update Mesa.',
    );
  }

  #readbackFor(size: number): GPUBuffer {
    if (this.#readback && this.#readback.size >= size) return this.#readback;
    this.#readback?.destroy();
    const usage = BufferUsage.MAP_READ | BufferUsage.COPY_DST;
    return (this.#readback = this.workspace.device.createBuffer({ size, usage }));
  }
}
