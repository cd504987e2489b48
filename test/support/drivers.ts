// A real adapter that stands in for other drivers, by changing each shader on its way to the compiler.
import { vi } from 'vitest';
import { platform } from '#platform';
import { findAdapter } from '../../src/backends/gpu/adapter.js';

/** Until `vi.restoreAllMocks`. Returns how many shaders have been changed so far. */
export async function rewriteShaders(rewrite) {
  const device = await (await findAdapter()).requestDevice();
  const prototype = Object.getPrototypeOf(device);
  device.destroy();
  const { createShaderModule } = prototype;
  let changed = 0;
  vi.spyOn(prototype, 'createShaderModule').mockImplementation(function (descriptor) {
    const code = rewrite(descriptor.code);
    if (code !== descriptor.code) changed++;
    return createShaderModule.call(this, { ...descriptor, code });
  });
  return () => changed;
}

/** Has the adapter say that it is hardware, beside one core. It then gets that shape, and `auto` takes it. */
export async function presentAsHardware() {
  const info = Object.getPrototypeOf((await findAdapter()).info);
  vi.spyOn(info, 'isFallbackAdapter', 'get').mockReturnValue(false);
  vi.spyOn(platform, 'mayHaveGpu').mockReturnValue(true);
  vi.spyOn(platform, 'cores').mockReturnValue(1);
}

const ENTRY = 'thread = index;';

/** A software adapter runs a workgroup's threads in one order, which hides a missing barrier. */
export const THREAD_ORDERS = {
  reversed: (code) => code.replace(ENTRY, 'thread = THREADS - 1u - index;'),
  // Each step maps the numbers below a power of two one to one, and each workgroup has its own order.
  shuffled: (code) =>
    code.replace(
      ENTRY,
      `thread = (index * 37u + 11u + 7u * id.x) % THREADS;
      thread = ((thread ^ (thread >> 2u)) * 13u + 5u) % THREADS;`,
    ),
};

/** Starts each workgroup with rubbish in its memory, as a driver does that fails to clear it. */
export function withDirtyMemory(code) {
  const declared = code.matchAll(/^var<workgroup> (\w+): (?:array<(.+), (.+)>|(.+));/gm);
  const fills = Array.from(declared, ([, name, element, length = '1u', single]) => {
    const [place, type] = element ? [`${name}[dirty]`, element] : [name, single];
    const fill = type.startsWith('atomic')
      ? `atomicStore(&${place}, 0xfe012345u + dirty);`
      : /^[uif]32$/.test(type) && `${place} = ${type}(0x7e012345u + dirty);`;
    return fill ? `for (var dirty = index; dirty < ${length}; dirty += THREADS) { ${fill} }` : '';
  });
  return code.replace(ENTRY, `${fills.join('\n')}\nworkgroupBarrier();\n${ENTRY}`);
}
