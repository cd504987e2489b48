// Watches what the gpu backend asks of a device, by wrapping WebGPU's methods in this process.
import { readdirSync, readFileSync } from 'node:fs';
import { platform } from '#platform';
import { findAdapter } from '../src/backends/gpu/adapter.js';

export interface Calls {
  /** The most that all buffers held at one time. */
  bufferBytes: number;
  dispatches: number;
  submits: number;
  readbacks: number;
  /** The threads of the largest dispatch. */
  threads: number;
}

type ValuesOf<Method> = Method extends (...values: infer Values) => unknown ? Values : never;

/** Replaces a method for every object like `sample`. `wrapper` gets the original first. */
export function wrap<Owner extends object, Key extends keyof Owner>(
  sample: Owner,
  key: Key,
  wrapper: (original: Owner[Key], owner: Owner, ...values: ValuesOf<Owner[Key]>) => unknown,
): void {
  const prototype = Object.getPrototypeOf(sample);
  const original = prototype[key];
  prototype[key] = function (this: Owner, ...values: ValuesOf<Owner[Key]>): unknown {
    return wrapper(original.bind(this), this, ...values);
  };
}

/** One object of each class that has methods to wrap. */
export interface Samples {
  readonly adapter: GPUAdapter;
  readonly device: GPUDevice;
  readonly pass: GPUComputePassEncoder;
  readonly buffer: GPUBuffer;
}

/** From here on the adapter passes for hardware, so the backend takes the shape for that. */
export async function presentAsHardware(): Promise<Samples> {
  const adapter = await findAdapter();
  const { vendor, architecture, device: product, description } = adapter.info;
  const info = { vendor, architecture, device: product, description, isFallbackAdapter: false };
  const device = await adapter.requestDevice();
  const request = platform.requestAdapter.bind(platform);
  platform.requestAdapter = async (options) => {
    const found = await request(options);
    return found && Object.defineProperty(found, 'info', { value: info });
  };
  const pass = device.createCommandEncoder().beginComputePass();
  return { adapter, device, pass, buffer: device.createBuffer({ size: 4, usage: 1 }) };
}

/** Returns the function that gives the calls since it was last called. */
export function countCalls({ device, pass, buffer }: Samples): () => Calls {
  const none = { bufferBytes: 0, dispatches: 0, submits: 0, readbacks: 0, threads: 0 };
  let calls = { ...none };
  let liveBytes = 0;
  let workgroupSize = 0;
  const sizes = new WeakMap<object, number>();
  wrap(device, 'createShaderModule', (create, _, descriptor) => {
    const module = create(descriptor);
    sizes.set(module, Number(/const THREADS = (\d+)/.exec(descriptor.code)?.[1] ?? 1));
    return module;
  });
  wrap(device, 'createComputePipelineAsync', async (create, _, descriptor) => {
    const pipeline = await create(descriptor);
    sizes.set(pipeline, sizes.get(descriptor.compute.module) ?? 1);
    return pipeline;
  });
  wrap(device, 'createBuffer', (create, _, descriptor) => {
    liveBytes += descriptor.size;
    calls.bufferBytes = Math.max(calls.bufferBytes, liveBytes);
    return create(descriptor);
  });
  wrap(buffer, 'destroy', (destroy, { size }) => ((liveBytes -= size), destroy()));
  wrap(device, 'destroy', (destroy) => ((liveBytes = 0), destroy()));
  wrap(buffer, 'mapAsync', (map, _, ...values) => (calls.readbacks++, map(...values)));
  wrap(device.queue, 'submit', (submit, _, commands) => (calls.submits++, submit(commands)));
  wrap(pass, 'setPipeline', (set, _, pipeline) => {
    workgroupSize = sizes.get(pipeline) ?? 1;
    set(pipeline);
  });
  wrap(pass, 'dispatchWorkgroups', (dispatch, _, workgroups) => {
    calls.dispatches++;
    calls.threads = Math.max(calls.threads, workgroups * workgroupSize);
    dispatch(workgroups);
  });
  return () => {
    const found = calls;
    calls = { ...none };
    return found;
  };
}

/** The shader file that holds the `run` of this code. */
export function kernelName(code: string): string {
  const files = readdirSync('shaders', { recursive: true, encoding: 'utf8' });
  const found = files.find((file) => {
    const text = file.endsWith('.wgsl') ? readFileSync(`shaders/${file}`, 'utf8') : '';
    return text.includes('\nfn run(') && code.includes(text.slice(0, text.indexOf('\n')));
  });
  return found?.replace('.wgsl', '') ?? 'unknown';
}
