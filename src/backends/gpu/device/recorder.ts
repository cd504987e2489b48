import { clamp } from '../../../support/arrays.js';
import { BufferUsage, COMPUTE_STAGE } from './flags.js';
import type { WorkShape } from './shape.js';
import { SubmitCounter } from './submit-counter.js';

/** In the order of `Job` in job.wgsl, after the range of tasks. */
const JOB_FIELDS = ['individuals', 'stride', 'firstRow', 'endRow', 'span', 'stamp'] as const;
const JOB_BYTES = 32;
/** The alignment that every device accepts for a dynamic offset, in words. */
const JOB_SPACING = 64;
const JOBS_PER_SUBMIT = 256;

export type Job = Partial<Record<(typeof JOB_FIELDS)[number], number>>;

/** The individuals that are on the device, and their number rounded up to whole threads. */
export interface DeviceBatch {
  readonly individuals: number;
  readonly stride: number;
}

/** A task is what one thread does, or in some kernels one workgroup. */
export interface Launch {
  readonly tasks: number;
  /** Roughly the memory accesses of one task. */
  readonly work: number;
}

/** A compiled kernel with its buffers. */
interface BoundKernel {
  readonly pipeline: GPUComputePipeline;
  readonly buffers: GPUBindGroup;
  readonly tasksPerWorkgroup: number;
}

/** Records commands, and cuts them into dispatches and submits that the device accepts. */
export class Recorder {
  readonly jobLayout: GPUBindGroupLayout;
  /** The submits that end in the middle of a job, where no result has a stamp to vouch for them. */
  readonly cuts: SubmitCounter;
  readonly #jobBuffer: GPUBuffer;
  readonly #jobGroup: GPUBindGroup;
  readonly #jobs = new Uint32Array(JOBS_PER_SUBMIT * JOB_SPACING);
  #jobCount = 0;
  #work = 0;
  #encoder: GPUCommandEncoder | undefined;
  #pass: GPUComputePassEncoder | undefined;

  constructor(
    readonly device: GPUDevice,
    readonly shape: WorkShape,
  ) {
    this.cuts = new SubmitCounter(device);
    this.jobLayout = device.createBindGroupLayout({
      entries: [{ binding: 0, visibility: COMPUTE_STAGE, buffer: { hasDynamicOffset: true } }],
    });
    this.#jobBuffer = device.createBuffer({
      size: this.#jobs.byteLength,
      usage: BufferUsage.UNIFORM | BufferUsage.COPY_DST,
    });
    this.#jobGroup = device.createBindGroup({
      layout: this.jobLayout,
      entries: [{ binding: 0, resource: { buffer: this.#jobBuffer, size: JOB_BYTES } }],
    });
  }

  dispatch({ pipeline, buffers, tasksPerWorkgroup }: BoundKernel, launch: Launch, job: Job): void {
    const { workgroupsPerDispatch, workPerSubmit } = this.shape;
    const affordable = Math.floor(workPerSubmit / (launch.work * tasksPerWorkgroup));
    const workgroups = Math.ceil(launch.tasks / tasksPerWorkgroup);
    const dispatches = Math.ceil(workgroups / clamp(affordable, 1, workgroupsPerDispatch));
    // Even dispatches, because a small last one would leave most of the device idle.
    const startOf = (dispatch: number): number =>
      Math.min(Math.floor((dispatch * workgroups) / dispatches) * tasksPerWorkgroup, launch.tasks);
    const fields = JOB_FIELDS.map((field) => job[field] ?? 0);
    for (let dispatch = 0; dispatch < dispatches; dispatch++) {
      const first = startOf(dispatch);
      const tasks = startOf(dispatch + 1) - first;
      const work = tasks * launch.work;
      if (this.#jobCount === JOBS_PER_SUBMIT || this.#work + work > workPerSubmit) this.#cut();
      const offset = this.#jobCount++ * JOB_SPACING;
      this.#jobs.set([first, first + tasks, ...fields], offset);
      this.#work += work;
      const pass = this.#openPass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.#jobGroup, [offset * 4]);
      pass.setBindGroup(1, buffers);
      pass.dispatchWorkgroups(Math.ceil(tasks / tasksPerWorkgroup));
    }
  }

  /** The encoder, for a copy or a clear that follows all that was dispatched. */
  commands(): GPUCommandEncoder {
    this.#pass?.end();
    this.#pass = undefined;
    return (this.#encoder ??= this.device.createCommandEncoder());
  }

  submit(): void {
    if (!this.#encoder) return;
    const { queue } = this.device;
    queue.writeBuffer(this.#jobBuffer, 0, this.#jobs, 0, this.#jobCount * JOB_SPACING);
    queue.submit([this.commands().finish()]);
    this.#encoder = undefined;
    this.#jobCount = 0;
    this.#work = 0;
  }

  #cut(): void {
    if (!this.#encoder) return;
    this.cuts.count(this.#openPass());
    this.submit();
  }

  #openPass(): GPUComputePassEncoder {
    return (this.#pass ??= this.commands().beginComputePass());
  }
}
