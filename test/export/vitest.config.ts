import { defineConfig } from 'vitest/config';
import base from '../../vite.config.ts';

// Apart from `npm test`, because it needs python3, pandas, php, sqlite3 and a PostgreSQL server.
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/export/*.test.ts'], exclude: [] },
});
