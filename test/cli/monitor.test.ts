import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { workspace } from '../support/runs.js';

const { path, wowa } = workspace();
const model = resolve('test/fixtures/model-v3-profile.json');
const month = (name) => resolve(`test/fixtures/faults/month2-${name}.csv`);

it.concurrent(
  'monitor leads with one sentence, saves a page, and exits with 3 on a change',
  async () => {
    const { status, stdout } = await wowa('monitor', model, month('percent'), '--report', 'r.html');
    expect(status).toBe(3);
    expect(stdout).toMatch(/^The rows have changed: "vendor" seems to be in another unit, .*\.\n/);
    expect(stdout).toMatch(/\nvendor +5\.\d+ +0% → 0% +0 to 1 → 1\.9 to 96\.5 /);
    expect(readFileSync(path('r.html'), 'utf8')).toContain('Monitoring report');
  },
);

it.concurrent(
  'monitor exits with 0 on usual rows, and with 2 on a file that does not fit',
  async () => {
    const { status, stdout, stderr } = await wowa('monitor', model, month('normal'), '--json');
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      changed: false,
      flagged: { training: 0.225, now: 0.235 },
    });
    expect((await wowa('monitor', model, resolve('examples/spam.csv'))).status).toBe(2);
  },
);

it.concurrent(
  "evaluate shows the figures from training beside today's, and by a column",
  async () => {
    const { stdout } = await wowa('evaluate', model, month('normal'), '--by', 'label');
    expect(stdout).toMatch(
      /\ntraining, held out +200 +0\.9967 .*\ntoday +200 +0\.9984 .*\n +label = 0 +160 /,
    );
  },
);
