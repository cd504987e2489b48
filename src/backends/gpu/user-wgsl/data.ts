// The read-only arrays that a user's fitness reads by name.
import { formatCount, InputError, quote, refusal } from '../../../support/errors.js';
import { BufferUsage } from '../device/flags.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';
import { compiles, declareArrays, type UserSource } from './adopt.js';
import { declaredNames, PREFIX, tokensOf, wordsOf } from './tokens.js';
import type { DeviceArray, DeviceData } from './device-data.js';

/** The genomes and the results. */
const OWN_BINDINGS = 2;

export function typesOf(data: DeviceData): Record<string, string> {
  const typeOf = (array: DeviceArray): string => {
    if (array instanceof Float32Array) return 'f32';
    return array instanceof Int32Array ? 'i32' : 'u32';
  };
  return Object.fromEntries(Object.entries(data).map(([name, array]) => [name, typeOf(array)]));
}

/** The limits to ask of an adapter, since a device has only WebGPU's least unless it asks. */
export function limitsFor(data: DeviceData, { limits }: GPUAdapter): Record<string, number> {
  const arrays = Object.entries(data);
  const mostArrays = limits.maxStorageBuffersPerShaderStage - OWN_BINDINGS;
  if (arrays.length > mostArrays) {
    throw refusal(
      'data',
      `has ${arrays.length} arrays, and this adapter takes ${mostArrays}. Join some of them into one`,
    );
  }
  const mostBytes = Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize);
  for (const [name, { length, byteLength }] of arrays) {
    if (byteLength <= mostBytes) continue;
    throw new InputError(
      `The data ${quote(name)} has ${formatCount(length)} values, and this adapter takes ` +
        `${formatCount(Math.floor(mostBytes / 4))} in one array. Split it into several.`,
    );
  }
  // To ask for less than the least is allowed, and gives the least.
  const bytes = Math.max(0, ...arrays.map(([, array]) => array.byteLength));
  return {
    maxStorageBuffersPerShaderStage: OWN_BINDINGS + arrays.length,
    maxStorageBufferBindingSize: bytes,
    maxBufferSize: bytes,
  };
}

export async function checkDataNames(
  device: GPUDevice,
  { wgsl, name: owner = 'the WGSL' }: UserSource,
  data: DeviceData,
): Promise<void> {
  const declared = declaredNames(tokensOf(wgsl));
  const words = wordsOf(wgsl);
  const parameter = words.findIndex((word, at) => word === 'fn' && words[at + 1] === 'fitness') + 3;
  const clashOf = async (name: string, type: string): Promise<string | undefined> => {
    if (name === 'GENES') return 'stands for the number of genes';
    if (declared.has(name)) return `${owner} declares too`;
    if (name === words[parameter]) return 'the parameter of fn fitness hides';
    if (!(await compiles(device, declareArrays({ [name]: type })))) return 'WGSL reserves';
    const called = words.some((word, at) => word === name && words[at + 1] === '(');
    return called ? `${owner} calls as a function` : undefined;
  };
  for (const [name, type] of Object.entries(typesOf(data))) {
    const clash = await clashOf(name, type);
    if (clash) throw new InputError(`The data ${quote(name)} has a name that ${clash}. Rename it.`);
  }
}

/** The buffers by their names in the kernel. Each has just its array's size, for `arrayLength`. */
export function uploadData(workspace: Workspace, data: DeviceData): Record<string, BufferHandle> {
  const usage = BufferUsage.STORAGE | BufferUsage.COPY_DST;
  const entries = Object.entries(data).map(([name, array]) => {
    const buffer = workspace.device.createBuffer({ size: array.byteLength, usage });
    workspace.write(buffer, asWords(array));
    return [PREFIX + name, () => buffer] as const;
  });
  return Object.fromEntries(entries);
}

export function asWords({ buffer, byteOffset, length }: DeviceArray): Uint32Array {
  return new Uint32Array(buffer, byteOffset, length);
}
