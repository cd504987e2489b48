import { copyFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { detectors } from '../../bench/synthetic.js';
import { COMMANDS, workspace } from '../support/runs.js';
import { pageAt } from './pages.js';

const SPREAD_TWIN = `export function fitness(genes) {
  let nearest = 2;
  for (let a = 0; a < genes.length; a += 2) {
    for (let b = 0; b < a; b += 2) {
      nearest = Math.min(nearest, Math.hypot(genes[a] - genes[b], genes[a + 1] - genes[b + 1]));
    }
  }
  return nearest;
}`;

const { path, wowa, writeCsv } = workspace();
const run = (line) => wowa(...line.trim().split(' '));

test('every example in the help runs', async () => {
  for (const name of ['scores.csv', 'test.csv', 'new.csv']) {
    writeCsv(name, detectors({ rows: 40, inputs: 3 }));
  }
  // The format is found from the content.
  writeFileSync(path('cases.xlsx'), 'verdict,a,b\nfraud,9,1\nok,1,5\nfraud,7,2\nok,2,4');
  copyFileSync('examples/spread.wgsl', path('fitness.wgsl'));
  writeFileSync(path('fitness.mjs'), SPREAD_TWIN);
  const tour = pageAt('docs/fitness.md').blocks.find(({ name }) => name === 'tour.wgsl');
  writeFileSync(path('tour.wgsl'), tour.code);
  const cities = Array.from({ length: 52 }, (_, city) => `${city % 7},${city % 11}`);
  writeFileSync(path('xy.csv'), ['x,y', ...cities].join('\n'));

  const helps = await Promise.all(COMMANDS.map((command) => run(`${command} --help`)));
  const examples = new Set<string>(
    helps.flatMap(({ stdout }) => stdout.match(/(?<=^ {2}wowa ).*/gm)),
  );
  expect(examples.size).toBeGreaterThan(COMMANDS.length);
  for (const example of examples) {
    const { status, stderr } = await run(example);
    expect(status, `${example}: ${stderr}`).toBe(0);
  }
});
