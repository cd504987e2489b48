// Counts the bytes that kernels move, by putting a counter into every access to a storage buffer.
import { BufferUsage, COMPUTE_STAGE, MAP_READ } from '../src/backends/gpu/device/flags.js';
import { type Samples, wrap } from './device-probe.js';

export interface Traffic {
  /** Of buffers with values for each individual: its genes, and whatever a kernel writes. */
  readonly ownBytes: number;
  /** Of the rows, which all individuals read alike, and so mostly from a cache. */
  readonly sharedBytes: number;
}

const STORAGE = /var<storage, (read|read_write)> (\w+): array<(\w+)>/g;
const BYTES: Readonly<Record<string, number>> = { f32: 4, u32: 4, Interval: 20, InputWeight: 8 };
const COUNTERS = 64;
const MOVED = '@group(2) @binding(0) var<storage, read_write> movedBytes: array<atomic<u32>>;';

/** Returns the function that gives the traffic of the newest device. Call it before its end. */
export function countTraffic({ adapter, device, pass }: Samples): () => Promise<Traffic> {
  const names: string[] = [];
  const own = new Set(['genomes']);
  let current: { device: GPUDevice; counters: GPUBuffer; group: GPUBindGroup };
  let layout: GPUBindGroupLayout;

  wrap(adapter, 'requestDevice', async (request, _, descriptor) => {
    const requiredLimits = { ...descriptor?.requiredLimits, maxStorageBuffersPerShaderStage: 9 };
    const opened = await request({ requiredLimits });
    const usage = BufferUsage.STORAGE | BufferUsage.COPY_SRC;
    const counters = opened.createBuffer({ size: 4 * COUNTERS, usage });
    layout = opened.createBindGroupLayout({
      entries: [{ binding: 0, visibility: COMPUTE_STAGE, buffer: { type: 'storage' } }],
    });
    const entries = [{ binding: 0, resource: { buffer: counters } }];
    current = { device: opened, counters, group: opened.createBindGroup({ layout, entries }) };
    return opened;
  });
  wrap(device, 'createPipelineLayout', (create, _, { bindGroupLayouts }) =>
    create({ bindGroupLayouts: [...bindGroupLayouts, layout] }),
  );
  wrap(device, 'createShaderModule', (create, _, { code }) => {
    let counting = code;
    for (const [, access, name, type] of code.matchAll(STORAGE)) {
      if (!names.includes(name)) names.push(name);
      if (access === 'read_write') own.add(name);
      counting = withCounter(counting, name, bytesOf(type, code), names.indexOf(name));
    }
    return create({ code: counting === code ? code : counting + MOVED });
  });
  wrap(pass, 'setPipeline', (set, owner, pipeline) => {
    set(pipeline);
    owner.setBindGroup(2, current.group);
  });

  return async () => {
    const { device: newest, counters } = current;
    const usage = BufferUsage.MAP_READ | BufferUsage.COPY_DST;
    const readback = newest.createBuffer({ size: counters.size, usage });
    const commands = newest.createCommandEncoder();
    commands.copyBufferToBuffer(counters, 0, readback, 0, counters.size);
    newest.queue.submit([commands.finish()]);
    await readback.mapAsync(MAP_READ);
    const moved = new Uint32Array(readback.getMappedRange());
    const total = (ofOwn: boolean): number =>
      names.reduce((bytes, name, at) => bytes + (own.has(name) === ofOwn ? moved[at] : 0), 0);
    return { ownBytes: total(true), sharedBytes: total(false) };
  };
}

function bytesOf(type: string, code: string): number {
  const alias = new RegExp(`alias ${type} = (\\w+)`).exec(code);
  if (alias) return bytesOf(alias[1], code);
  const bytes = BYTES[type] ?? 4 * Number(/^vec(\d)/.exec(type)?.[1]);
  if (!bytes) throw new Error(`The size of ${type} is not known.`);
  return bytes;
}

/** Each thread counts its uses of `name[index]`, and adds them to `counter` when it has run. */
function withCounter(code: string, name: string, bytes: number, counter: number): string {
  if (new RegExp(`(?:let|var|[(,]) ?${name}(?::| =)`).test(code)) {
    throw new Error(`A local hides the buffer ${name}, and would be counted as it.`);
  }
  const index = String.raw`(?:[^[\]]|\[[^[\]]*\])*`;
  const counting = code
    .replace(
      new RegExp(String.raw`\b${name}\[(${index})\]`, 'g'),
      `${name}[count_${name}(u32($1))]`,
    )
    .replace(/^ +run\(.*\);$/m, `$&\natomicAdd(&movedBytes[${counter}], ${bytes} * uses_${name});`);
  return `${counting}
    var<private> uses_${name}: u32;
    fn count_${name}(index: u32) -> u32 { uses_${name}++; return index; }`;
}
