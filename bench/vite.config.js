import { defineConfig } from 'vite';
import library from '../vite.config.ts';

// The benchmark is bundled with the source, because it also times kernels that the data would not pick.
export default defineConfig({
  plugins: library.plugins.filter(({ name }) => name === 'cpu-kernels'),
  resolve: { alias: library.test.alias },
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'es2023',
    outDir: 'build/bench',
    rolldownOptions: {
      input: [
        'bench/main.ts',
        'bench/isolated.ts',
        'bench/isolated-breeding.ts',
        'bench/isolated-hardware.ts',
      ],
    },
  },
});
