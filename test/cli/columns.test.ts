import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../support/runs.js';

const { path, wowa } = workspace();
const run = (line) => wowa(...line.split(' '));
const QUICK = '--seed 1 --population 16 --generations 3 --backend reference';

test('advice comes as flags that can be pasted into a shell', async () => {
  const rows = Array.from({ length: 12 }, (_, row) => [
    row % 3,
    row % 5 ? 0.1 * row : -999,
    row % 2,
  ]);
  writeFileSync(path('odd.csv'), ["Jo's uid,a,label", ...rows].join('\n'));
  const { stderr } = await run(`train odd.csv ${QUICK}`);
  expect(stderr).toContain(String.raw`add --ignore 'Jo'\''s uid'.`);
  expect(stderr).toContain('add --na -999 --missing mean.');
});

test('a checkpoint notes the flags for columns, and a config cannot set them', async () => {
  const rows = Array.from({ length: 12 }, (_, row) => [
    [-999, '-inf'][row] ?? 0.1 * row,
    row % 2,
    1 + (row % 3),
    row >> 1,
  ]);
  writeFileSync(path('rows.csv'), ['a,label,n,who', ...rows].join('\n'));
  const flags = '--weight n --group who --folds 2 --na -999 --missing mean --scale rank';
  const first = await run(`train rows.csv ${QUICK} ${flags} --checkpoint run.bin --json`);
  const again = await run('train rows.csv --resume run.bin --json');
  const { model, heldOut } = JSON.parse(first.stdout);
  expect(model).toMatchObject({ columns: ['a'], na: ['-999'] });
  expect(JSON.parse(again.stdout)).toMatchObject({ model, heldOut });

  writeFileSync(path('config.json'), '{ "weight": "n" }');
  expect((await run('train rows.csv --config config.json')).stderr).toContain(
    'cannot set "weight"',
  );
});
