import { chmodSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { cpuKernels } from './scripts/cpu-kernels.js';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  plugins: [
    cpuKernels(),
    { name: 'executable-command', writeBundle: ({ dir }) => chmodSync(`${dir}/cli.js`, 0o755) },
  ],
  build: {
    target: 'es2023',
    minify: false,
    lib: {
      formats: ['es'],
      entry: {
        index: source('index.ts'),
        cli: source('cli/main.ts'),
        cluster: source('cluster/index.ts'),
        evolution: source('evolution/index.ts'),
        classic: source('classic/index.ts'),
        'platform-node': source('platform/node.ts'),
        'platform-browser': source('platform/browser.ts'),
      },
    },
    rolldownOptions: {
      checks: { pluginTimings: false },
      // Dependencies stay imports, and so does `#platform`: the user's runtime or bundler picks it.
      external: (id) => /^(?!virtual:)[@#a-z]/.test(id),
      output: { chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
  test: {
    alias: [
      { find: '#platform', replacement: source('platform/node.ts') },
      { find: /^wowa-gpu$/, replacement: source('index.ts') },
      { find: /^wowa-gpu\/(\w+)$/, replacement: source('$1/index.ts') },
    ],
    include: ['test/**/*.test.ts'],
    exclude: ['test/{browser,cluster,docs,export,firefox,package,slow}/**'],
    globalSetup: 'test/support/software-adapter.ts',
    // Dawn crashes in a worker thread.
    pool: 'forks',
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
