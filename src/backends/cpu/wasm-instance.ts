import { bytesOf, roundUp } from '../../support/arrays.js';
import type { Address, Kernels } from './kernels.js';

const PAGE_BYTES = 2 ** 16;
const CACHE_LINE_BYTES = 64;
export const ADDRESSABLE_BYTES = 2 ** 32;

/** The system did not give WebAssembly the memory that it asked for. */
export class MemoryRefused extends Error {}

/** One thread's kernels and memory. Nothing is freed until all of it is. */
export class WasmInstance {
  #top = PAGE_BYTES;

  private constructor(
    readonly kernels: Kernels,
    readonly memory: WebAssembly.Memory,
  ) {}

  /** `mostBytes` is how far the memory can grow. A runtime may reserve that many addresses at once. */
  static async start(module: WebAssembly.Module, mostBytes: number): Promise<WasmInstance> {
    const maximum = Math.max(1, Math.floor(mostBytes / PAGE_BYTES));
    const memory = orRefused(() => new WebAssembly.Memory({ initial: 1, maximum }));
    const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
    return new WasmInstance(exports as unknown as Kernels, memory);
  }

  /** Zeroed room, with a vector's worth to spare. Earlier views of the memory become invalid. */
  allocate(bytes: number): Address {
    const address = this.#top;
    this.#top = roundUp(address + bytes + 16, CACHE_LINE_BYTES);
    if (this.#top > ADDRESSABLE_BYTES) {
      throw new Error(
        'The data needs more than the 4 GB that WebAssembly can address. Use the gpu backend, or fewer rows.',
      );
    }
    const missing = this.#top - this.memory.buffer.byteLength;
    if (missing > 0) orRefused(() => this.memory.grow(Math.ceil(missing / PAGE_BYTES)));
    return address;
  }

  upload(data: ArrayBufferView): Address {
    const address = this.allocate(data.byteLength);
    new Uint8Array(this.memory.buffer).set(bytesOf(data), address);
    return address;
  }

  floats(address: Address, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }
}

function orRefused<Result>(claim: () => Result): Result {
  try {
    return claim();
  } catch (cause) {
    throw new MemoryRefused('there is not enough memory for its copy of the data', { cause });
  }
}
