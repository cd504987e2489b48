import code from '../../../../shaders/common/count-submits.wgsl?raw';
import { BufferUsage } from './flags.js';

/** Counts submits on the host and on the device. Metal can abort one, and go on without an error. */
export class SubmitCounter {
  /** The device's count, as a u32. */
  readonly buffer: GPUBuffer;
  /** What that holds if no work was dropped. */
  expected = 0;
  #kernel: { pipeline: GPUComputePipeline; group: GPUBindGroup } | undefined;

  constructor(readonly device: GPUDevice) {
    const usage = BufferUsage.STORAGE | BufferUsage.COPY_SRC;
    this.buffer = device.createBuffer({ size: 4, usage });
  }

  /** Call it last in a submit. */
  count(pass: GPUComputePassEncoder): void {
    const { pipeline, group } = (this.#kernel ??= this.#compile());
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(1);
    this.expected = (this.expected + 1) >>> 0;
  }

  #compile(): { pipeline: GPUComputePipeline; group: GPUBindGroup } {
    const { device, buffer } = this;
    const compute = { module: device.createShaderModule({ code }) };
    const pipeline = device.createComputePipeline({ layout: 'auto', compute });
    const entries = [{ binding: 0, resource: { buffer } }];
    const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    return { pipeline, group };
  }
}
