import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { optimise } from 'wowa-gpu';
import { readConfig } from '../../src/cli/flags/search.js';
import { printed, timeless, workspace } from '../support/runs.js';

const { path, wowa } = workspace();
copyFileSync('examples/spread.wgsl', path('spread.wgsl'));
writeFileSync(path('data.csv'), 'a,b,y\n0.9,0.2,1\n0.1,0.4,0');

function runWith(config, line) {
  writeFileSync(path('config.json'), JSON.stringify(config));
  return wowa(...line.split(' '), '--config', 'config.json');
}

test('optimise takes the genes and the search from a config, and flags override it', async () => {
  const config = { genes: 3, min: 0, max: 1, population: 40, elites: 5, generations: 50, seed: 1 };
  const wgsl = readFileSync(path('spread.wgsl'), 'utf8');
  expect(
    printed(await runWith(config, 'optimise spread.wgsl --max 2 --generations 6 --json')),
  ).toEqual(timeless(await optimise({ ...config, wgsl, max: 2, generations: 6 })));
});

test.each([
  ['train data.csv', { out: 'model.json' }, 'The config config.json cannot set "out"'],
  ['train data.csv', { genes: 3 }, 'Unknown option "genes"'],
  ['train data.csv', [], 'must hold one JSON object'],
  ['optimise spread.wgsl', { wgsl: 'other.wgsl' }, 'cannot set "wgsl"'],
  ['optimise spread.wgsl', { genes: 3, min: 0 }, 'needs --genes, --min and --max'],
  ['optimise spread.wgsl', { genes: 3, min: 0, max: 1, sample: 100 }, 'Unknown option "sample"'],
])('%s refuses the config %j', async (line, config, message) => {
  const { status, stderr } = await runWith(config, line);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('each key that the docs bar is refused', async () => {
  const page = readFileSync('docs/command-line.md', 'utf8');
  const [list] = /(?<=command line decides:\n\n)(.+\n)+/.exec(page);
  for (const key of list.match(/(?<=`)\w+(?=`)/g)) {
    writeFileSync(path('barred.json'), JSON.stringify({ [key]: 1 }));
    await expect(readConfig(path('barred.json'))).rejects.toThrow(`cannot set "${key}"`);
  }
});
