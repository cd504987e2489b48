import { defineConfig } from 'vitest/config';
import base from '../../vite.config.js';

// Apart from `npm test`, because it needs Firefox and a Vulkan driver that Firefox accepts.
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/firefox/*.test.ts'], exclude: [], globalSetup: [] },
});
