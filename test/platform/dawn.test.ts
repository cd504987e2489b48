import { setTimeout as sleep } from 'node:timers/promises';
import { writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { platform } from '#platform';
import { dawnDidNotLoad } from '../../src/platform/dawn-faults.js';
import { workspace } from '../support/runs.js';

const { path, start } = workspace();

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

async function napsInAWait() {
  const nap = vi.spyOn(Atomics, 'wait');
  nap.mockClear();
  await platform.waitForGpu(sleep(5).then(() => sleep(5)));
  return nap.mock.calls.length > 0;
}

test('a wait naps only for a software adapter, and never on Windows', async () => {
  expect(await napsInAWait()).toBe(false);
  const { info } = await platform.requestAdapter({});
  expect(await napsInAWait()).toBe(info.isFallbackAdapter && process.platform !== 'win32');
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  expect(await napsInAWait()).toBe(false);
});

test("a runtime's own navigator.gpu is asked in place of Dawn", async () => {
  const adapter = await platform.requestAdapter({});
  vi.stubGlobal('navigator', { gpu: { requestAdapter: async () => adapter } });
  expect(platform.mayHaveGpu()).toBe(true);
  expect(await platform.requestAdapter({})).toBe(adapter);
});

test('a Dawn that does not load gets its needs named, and no driver is blamed', async () => {
  writeFileSync(
    path('old-system.mjs'),
    `process.dlopen = () => { throw new Error("version 'GLIBC_2.34' not found"); };`,
  );
  const { stdout } = await start(['devices'], { node: ['--import', './old-system.mjs'] }).ended;
  expect(stdout).toMatch(/^Dawn.* did not load\. It needs .*cpu backend.*'GLIBC_2.34' not found/);
  expect(stdout).not.toContain('driver');
});

test.each([
  ['darwin', 'macOS 15'],
  ['linux', 'glibc 2.34'],
  ['win32', 'Visual C++'],
  ['freebsd', 'Linux, macOS and Windows only'],
])('on %s, those needs include %s', (system, need) => {
  expect(dawnDidNotLoad(new Error('no'), system).message).toContain(need);
});

test("under Node's permissions, which forbid a look at /dev, there may be a GPU", async () => {
  writeFileSync(
    path('ask.mjs'),
    `import { platform } from '${new URL('../../dist/platform-node.js', import.meta.url).href}';
    console.log(platform.mayHaveGpu(), platform.cores() > 0);`,
  );
  const flag = ['--permission', '--experimental-permission'].find((name) =>
    process.allowedNodeEnvironmentFlags.has(name),
  );
  const readable = [process.cwd(), path('')].map((folder) => `--allow-fs-read=${folder}`);
  const { stdout } = await start([], { node: [flag, ...readable, path('ask.mjs')] }).ended;
  expect(stdout).toBe('true true\n');
});
