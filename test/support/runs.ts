import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** A result as plain data, without the one field that two equal runs do not share. */
export function timeless(result) {
  return JSON.parse(
    JSON.stringify(result, (key, value) => (key === 'seconds' ? undefined : value)),
  );
}

/** A folder that goes when the test file is done, and the `wowa` processes that run in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'wowa-runs-'));
  const children = [];
  afterAll(() => {
    for (const child of children) child.kill('SIGKILL');
    rmSync(folder, { recursive: true, maxRetries: 3 });
  });
  const path = (name) => join(folder, name);

  function start(args, { env = {}, node = [] } = {}) {
    const child = spawn(process.execPath, [...node, cli, ...args.map(String)], {
      cwd: folder,
      env: { ...process.env, WOWA_REDIS_URL: undefined, ...env },
    });
    children.push(child);
    const run = { stdout: '', stderr: '', kill: (signal) => child.kill(signal) };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (run[name] += text));
    run.ended = new Promise((resolve) =>
      child.on('close', (status, signal) => resolve(Object.assign(run, { status, signal }))),
    );
    return run;
  }

  return {
    path,
    start,
    wowa: (...args) => start(args).ended,
    writeCsv: (name, { data, expected }) => {
      const inputs = data.length / expected.length;
      const header = [...Array.from({ length: inputs }, (_, input) => `s${input + 1}`), 'y'];
      const rows = Array.from(expected, (y, row) => [
        ...data.subarray(row * inputs, (row + 1) * inputs),
        y,
      ]);
      writeFileSync(path(name), [header, ...rows].join('\n'));
    },
  };
}

/** The object that a successful `--json` run printed. */
export function printed({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`The command exited with ${status}: ${stderr}`);
  return timeless(JSON.parse(stdout));
}

export async function until(condition, seconds = 60) {
  for (const deadline = Date.now() + 1000 * seconds; !(await condition()); await sleep(5)) {
    if (Date.now() > deadline) throw new Error(`Still false after ${seconds} s: ${condition}`);
  }
}

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The commands that have a help with examples. The first is `wowa` itself. */
export const COMMANDS = ['', 'train', 'predict', 'evaluate', 'export', 'compare', 'optimise'];
