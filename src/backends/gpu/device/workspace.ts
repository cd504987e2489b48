import jobSource from '../../../../shaders/common/job.wgsl?raw';
import perLoneThreadSource from '../../../../shaders/common/task-per-lone-thread.wgsl?raw';
import perThreadSource from '../../../../shaders/common/task-per-thread.wgsl?raw';
import perWorkgroupSource from '../../../../shaders/common/task-per-workgroup.wgsl?raw';
import { roundUp } from '../../../support/arrays.js';
import { BufferUsage, COMPUTE_STAGE } from './flags.js';
import { type Job, type Launch, Recorder } from './recorder.js';
import { LONE_THREADS, type WorkShape } from './shape.js';
import { assemble, bindingsOf, type Constants, withPrivateMemory } from './wgsl.js';

const STORAGE = BufferUsage.STORAGE | BufferUsage.COPY_SRC | BufferUsage.COPY_DST;
/** Enough to fill any GPU. More would only make the scratch buffers larger. */
const LARGEST_BATCH = 2 ** 17;

/** A buffer. Scratch buffers come with the first batch, and are replaced for a larger one. */
export type BufferHandle = () => GPUBuffer;

export type Dispatch = (launch: Launch, job: Job) => void;

/** Binds a compiled shader to buffers, by the names that the shader gives them. */
export type Kernel = (buffers: Readonly<Record<string, BufferHandle>>) => Dispatch;

/** One evaluator's buffers and kernels. They all end with its device. */
export class Workspace {
  readonly recorder: Recorder;
  readonly #scratchBytes: number[] = [];
  #scratch: GPUBuffer[] = [];
  #reserved = 0;

  constructor(
    readonly device: GPUDevice,
    readonly shape: WorkShape,
  ) {
    this.recorder = new Recorder(device, shape);
  }

  /** Data that goes up once and stays. */
  upload(data: Float32Array | Uint32Array | Uint16Array): BufferHandle {
    const buffer = this.device.createBuffer({ size: roundUp(data.byteLength, 16), usage: STORAGE });
    this.write(buffer, data);
    return () => buffer;
  }

  write(to: GPUBuffer, data: Float32Array | Uint32Array | Uint16Array): void {
    // Dawn's Node bindings refuse shared memory, which the specification allows.
    const own = data.buffer instanceof ArrayBuffer ? data : data.slice();
    this.device.queue.writeBuffer(to, 0, own.buffer, own.byteOffset, own.byteLength);
  }

  /** Room for `bytes` for each individual of a batch. */
  scratch(bytes: number): BufferHandle {
    const index = this.#scratchBytes.push(bytes) - 1;
    return () => this.#scratch[index];
  }

  /** How many individuals a batch should have at most. */
  largestBatch(individualsPerThread: number): number {
    const { tileBytes, bindingBytes } = this.shape;
    const largest = Math.max(...this.#scratchBytes);
    const wanted = roundUp(Math.min(tileBytes / largest, LARGEST_BATCH), individualsPerThread);
    const fitting = Math.floor(bindingBytes / largest);
    if (fitting === 0)
      throw new Error(`One individual needs ${largest} bytes, more than the device binds.`);
    // Less than one thread's worth fits only where all scores are stored, and those are unpadded.
    return Math.min(wanted, fitting - (fitting % individualsPerThread) || fitting);
  }

  /** Makes the scratch buffers hold so many individuals. Call it between two submits. */
  reserve(individuals: number): void {
    if (individuals <= this.#reserved) return;
    this.#reserved = individuals;
    for (const buffer of this.#scratch) buffer.destroy();
    this.#scratch = this.#scratchBytes.map((bytes) => {
      const size = Math.min(roundUp(bytes * individuals, 16), this.shape.bindingBytes);
      return this.device.createBuffer({ size, usage: STORAGE });
    });
  }

  /** Compiles `sources`, which define `run(thread)` and put their buffers in group 1. */
  compile(sources: readonly string[], constants: Constants): Promise<Kernel> {
    const all = { ...constants, THREADS: LONE_THREADS };
    return this.#compile([perThreadSource, ...sources], all, LONE_THREADS);
  }

  /** The same for sources whose `run(individual, part)` takes a workgroup of `threads`. */
  compileForWorkgroups(
    sources: readonly string[],
    constants: Constants,
    threads: number,
  ): Promise<Kernel> {
    const all = { ...constants, THREADS: threads };
    if (threads > 1) return this.#compile([perWorkgroupSource, ...sources], all, 1);
    const lone = [perLoneThreadSource, ...sources.map(withPrivateMemory)];
    return this.#compile(lone, { ...all, LONE_THREADS }, LONE_THREADS);
  }

  async #compile(
    sources: readonly string[],
    constants: Constants,
    tasksPerWorkgroup: number,
  ): Promise<Kernel> {
    const { device, recorder } = this;
    const code = assemble([jobSource, ...sources], constants, this.shape.software);
    const bindings = bindingsOf(code);
    const layout = device.createBindGroupLayout({
      entries: bindings.map(({ index, writable }) => ({
        binding: index,
        visibility: COMPUTE_STAGE,
        buffer: { type: writable ? 'storage' : 'read-only-storage' },
      })),
    });
    const pipeline = await device.createComputePipelineAsync({
      layout: device.createPipelineLayout({ bindGroupLayouts: [recorder.jobLayout, layout] }),
      compute: { module: device.createShaderModule({ code }) },
    });
    return (buffers) => {
      let bound: { scratch: GPUBuffer[]; group: GPUBindGroup } | undefined;
      return (launch, job) => {
        if (bound?.scratch !== this.#scratch) {
          const entries = bindings.map(({ index, name }) => ({
            binding: index,
            resource: { buffer: buffers[name]() },
          }));
          bound = { scratch: this.#scratch, group: device.createBindGroup({ layout, entries }) };
        }
        recorder.dispatch({ pipeline, buffers: bound.group, tasksPerWorkgroup }, launch, job);
      };
    };
  }
}
