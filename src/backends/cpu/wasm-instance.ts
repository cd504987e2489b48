import { bytesOf, roundUp } from '../../support/arrays.js';
import type { Address, Kernels } from './kernels.js';

const PAGE_BYTES = 2 ** 16;
const CACHE_LINE_BYTES = 64;
const MOST_BYTES = 2 ** 32;

/** One thread's kernels and memory. Nothing is freed until all of it is. */
export class WasmInstance {
  #top = PAGE_BYTES;

  private constructor(
    readonly kernels: Kernels,
    readonly memory: WebAssembly.Memory,
  ) {}

  static async start(module: WebAssembly.Module): Promise<WasmInstance> {
    const memory = new WebAssembly.Memory({ initial: 1 });
    const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
    return new WasmInstance(exports as unknown as Kernels, memory);
  }

  /** Zeroed room, with a vector's worth to spare. Earlier views of the memory become invalid. */
  allocate(bytes: number): Address {
    const address = this.#top;
    this.#top = roundUp(address + bytes + 16, CACHE_LINE_BYTES);
    if (this.#top > MOST_BYTES) {
      throw new Error(
        'The data needs more than the 4 GB that WebAssembly can address. Use the gpu backend, or fewer rows.',
      );
    }
    const missing = this.#top - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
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
