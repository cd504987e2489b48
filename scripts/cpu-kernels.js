// A Vite plugin that builds the embedded parts from source: the WebAssembly kernels of the CPU backend
// and of CMA-ES, and the worker script. Embedding them spares users any bundler settings.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Node 20 does not inline WebAssembly calls, so the build inlines functions up to this size. */
const INLINED_SIZE = 500;

const MODULES = {
  'virtual:cpu-kernels': async () => (await cachedKernels('wasm/index.ts')).toString('base64'),
  'virtual:draw-kernels': async () =>
    (await cachedKernels('wasm/draws/index.ts')).toString('base64'),
  'virtual:cpu-worker': bundleWorker,
};

export function cpuKernels() {
  return {
    name: 'cpu-kernels',
    resolveId: (id) => (id in MODULES ? `\0${id}` : undefined),
    async load(id) {
      if (!id.startsWith('\0') || !(id.slice(1) in MODULES)) return undefined;
      return `export default ${JSON.stringify(await MODULES[id.slice(1)]())};`;
    },
  };
}

async function cachedKernels(entry) {
  const sources = readdirSync(join(root, 'wasm'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => join('wasm', file));
  const hash = createHash('sha256').update(entry);
  for (const file of [
    ...sources.toSorted(),
    'scripts/cpu-kernels.js',
    'node_modules/assemblyscript/package.json',
  ]) {
    hash.update(readFileSync(join(root, file)));
  }
  const cached = join(root, 'build', `kernels-${hash.digest('hex').slice(0, 16)}.wasm`);
  if (!existsSync(cached)) {
    mkdirSync(join(root, 'build'), { recursive: true });
    writeFileSync(`${cached}.${process.pid}`, await compileKernels(entry));
    renameSync(`${cached}.${process.pid}`, cached);
  }
  return readFileSync(cached);
}

async function compileKernels(entry) {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let binary;
  const flags = ['--enable', 'simd', '--runtime', 'stub', '--noAssert', '--importMemory'];
  // These warn of vectors passed to JavaScript and of 64-bit addresses, and there are neither.
  flags.push('--disableWarning', '112', '--disableWarning', '201');
  const { error } = await asc.main(
    [entry, '--baseDir', root, '--outFile', 'kernels.wasm', ...flags],
    { stderr: process.stderr, writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw error;

  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } =
    binaryen.Features;
  module.setFeatures(
    SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals,
  );
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(INLINED_SIZE);
  // A loop stays a function of its own: V8 would recompute the caller's arguments on every turn.
  binaryen.setOneCallerInlineMaxSize(0);
  module.optimize();
  return module.emitBinary();
}

async function bundleWorker() {
  const [{ output }] = await build({
    root,
    configFile: false,
    logLevel: 'warn',
    build: {
      write: false,
      target: 'es2023',
      lib: { entry: 'src/backends/cpu/worker.ts', formats: ['iife'], name: 'worker' },
    },
  });
  return output[0].code;
}
