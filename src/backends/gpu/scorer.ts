import { roundUp } from '../../support/arrays.js';
import { DeviceLostError } from '../backend.js';
import { BufferUsage, MAP_READ } from './device/flags.js';
import type { BatchBuffers, GpuProgram } from './model.js';
import type { GuardedDevice } from './device/guarded-device.js';
import type { Workspace } from './device/workspace.js';

export const RESULT_BYTES = 8;
/** The bits of a result that hold its total. The others are the stamp of its call. */
export const TOTAL_BITS = 48;
/** A readback ends with the device's count of cut submits. */
const COUNT_BYTES = 4;

/** Sends a population through a program batch by batch, and reads all the totals back at once. */
export class PopulationScorer {
  readonly #capacity: number;
  #readback: GPUBuffer | undefined;
  #stamp = 0;

  constructor(
    readonly workspace: Workspace,
    readonly batchBuffers: BatchBuffers,
    readonly program: GpuProgram,
    readonly genes: number,
  ) {
    this.#capacity = workspace.largestBatch(program.individualsPerThread);
  }

  async score(genomes: Float32Array, guarded: GuardedDevice): Promise<Float64Array> {
    const fitness = new Float64Array(genomes.length / this.genes);
    const most = Math.floor(this.workspace.shape.bindingBytes / RESULT_BYTES);
    for (let first = 0; first < fitness.length; first += most) {
      const part = fitness.subarray(first, first + most);
      await guarded.roundTrip(() => this.#fill(part, genomes.subarray(first * this.genes)));
    }
    return fitness;
  }

  async #fill(fitness: Float64Array, genomes: Float32Array): Promise<void> {
    const bytes = fitness.length * RESULT_BYTES + COUNT_BYTES;
    const readback = this.#readbackFor(bytes);
    this.#submit(genomes, fitness.length, readback);
    await readback.mapAsync(MAP_READ, 0, bytes);
    try {
      this.#decode(readback.getMappedRange(0, bytes), fitness);
    } finally {
      readback.unmap();
    }
  }

  #submit(genomes: Float32Array, count: number, readback: GPUBuffer): void {
    const { workspace, batchBuffers, program, genes } = this;
    const { recorder } = workspace;
    this.#stamp = (this.#stamp % 0xffff) + 1;
    // Even batches, because a small last one would leave most of the device idle.
    const even = roundUp(count / Math.ceil(count / this.#capacity), program.individualsPerThread);
    const step = Math.min(even, this.#capacity);
    workspace.reserve(roundUp(step, program.individualsPerThread));
    for (let first = 0; first < count; first += step) {
      const individuals = Math.min(step, count - first);
      const stride = roundUp(individuals, program.individualsPerThread);
      const batch = genomes.subarray(genes * first, genes * (first + individuals));
      if (program.upload) program.upload(batch);
      else workspace.write(batchBuffers.genomes(), batch);
      program.run({ individuals, stride, stamp: this.#stamp });
      const commands = recorder.commands();
      commands.copyBufferToBuffer(
        batchBuffers.results(),
        0,
        readback,
        first * RESULT_BYTES,
        individuals * RESULT_BYTES,
      );
      commands.copyBufferToBuffer(
        recorder.cuts.buffer,
        0,
        readback,
        count * RESULT_BYTES,
        COUNT_BYTES,
      );
      // Before the next batch's genomes overwrite these.
      recorder.submit();
    }
  }

  #readbackFor(bytes: number): GPUBuffer {
    if (this.#readback && this.#readback.size >= bytes) return this.#readback;
    this.#readback?.destroy();
    return (this.#readback = this.workspace.device.createBuffer({
      size: roundUp(bytes, 2 ** 16),
      usage: BufferUsage.MAP_READ | BufferUsage.COPY_DST,
    }));
  }

  #decode(mapped: ArrayBuffer, fitness: Float64Array): void {
    const words = new Uint32Array(mapped);
    const floats = new Float32Array(mapped);
    const { totals, fitnessOf } = this.program;
    const counts = totals === 'counts';
    const stamp = this.#stamp;
    if (words[2 * fitness.length] !== this.workspace.recorder.cuts.expected)
      throw new DroppedWorkError();
    for (let index = 0; index < fitness.length; index++) {
      const high = words[2 * index + 1];
      if (high >>> 16 !== stamp) throw new DroppedWorkError();
      fitness[index] = fitnessOf(
        counts ? (high & 0xffff) * 2 ** 32 + words[2 * index] : floats[2 * index],
      );
    }
  }
}

/** Once, it is taken for a lost device. */
export class DroppedWorkError extends DeviceLostError {
  constructor() {
    super('The GPU dropped work without an error.');
  }
}
