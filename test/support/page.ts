import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll } from 'vitest';
import { serveFolder } from './chromium.js';

/** Bundles a page with the built library, and serves it until the test file is done. */
export async function servePage(root) {
  const outDir = mkdtempSync(join(tmpdir(), 'wowa-page-'));
  afterAll(() => rmSync(outDir, { recursive: true }));
  await build({
    root,
    configFile: false,
    base: './',
    logLevel: 'error',
    build: { outDir, minify: false },
  });
  const host = await serveFolder(outDir);
  afterAll(() => host.close());
  return host.url;
}
