import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { csvOf, scoreRows, useApp } from './app.js';

const openApp = useApp();
const QUICK = { Population: 40, Generations: 5 };

/** The command that the page shows writes the very file that the page downloads. */
async function expectCommandRepeats(app) {
  const model = await app.download('Download model');
  app.shell(`rm model.json; ${await app.copy('Copy command')}`);
  expect(app.read('model.json')).toBe(model);
  return JSON.parse(model);
}

it('trains on a dropped semicolon CSV with decimal commas, as on the clean file', async () => {
  const app = await openApp();
  const rows = scoreRows(120);
  const lines = rows.map(([a, b, c, label], row) =>
    [
      `=f${row}.php`,
      ...[a, b, c].map((x) => String(x).replace('.', ',')),
      label ? 'yes' : 'no',
    ].join(';'),
  );
  await app.open('scores.csv', `\ufefffile;größe;b;c;label\r\n${lines.join('\r\n')}`);
  await app.page.getByText('Left out the column "file"').waitFor();
  expect(await app.page.locator('.preview tbody tr').nth(1).locator('td').allInnerTexts()).toEqual([
    '=f1.php',
    '0.37',
    '0.53',
    '0.11',
    'no',
  ]);
  await app.train(QUICK);
  const { w, p, columns } = await expectCommandRepeats(app);
  expect(columns).toEqual(['größe', 'b', 'c']);
  expect(await app.download('Download predictions')).toMatch(
    /^file,score\n'=f0\.php,0\n'=f1\.php,0\.\d/,
  );

  await app.open('clean.csv', csvOf(rows));
  await app.train();
  expect(JSON.parse(await app.download('Download model'))).toMatchObject({ w, p });
});

it('shows awkward names as text, and quotes them in a command that repeats the run', async () => {
  const app = await openApp();
  const names = ['<img src=x>', "it's $HOME", '-a, `b`', 'back\\', '<i>y</i> "z"', 'unused'];
  const rows = scoreRows(120).map(([a, b, c, label], row) => [
    a,
    -b,
    c * 50,
    row % 9 ? a * c : '',
    label ? 'p q' : 'r',
    b,
  ]);
  const header = names.map((name) => `"${name.replaceAll('"', '""')}"`).join(',');
  await app.open("-my <b>data's.csv", csvOf(rows, header));
  expect(await app.page.locator('.preview bdi').allTextContents()).toEqual(names);
  await app.set({
    Target: names[4],
    'Positive class': 'p q',
    'Missing cells': 'Mean',
    unused: false,
  });
  await app.set({ Scaling: 'Minmax', Invert: 'Where low is high', Metric: 'Average precision' });
  await app.train({ ...QUICK, Islands: 2, Selection: 'Roulette', Seed: 'a "seed"' });
  expect(await expectCommandRepeats(app)).toMatchObject({
    columns: names.slice(0, 4),
    target: names[4],
    positive: 'p q',
    preparation: { scale: 'minmax', missing: 'mean' },
  });
  expect(await app.page.locator('main img, main i, code b').count()).toBe(0);
});

it('reads PHP data with its targets in a second file, and plots a numeric target', async () => {
  const app = await openApp();
  const serialize = (value) =>
    Array.isArray(value)
      ? `a:${value.length}:{${value.map((item, at) => `i:${at};${serialize(item)}`).join('')}}`
      : `d:${value};`;
  const rows = scoreRows(60).map((row) => row.slice(0, 3));
  await app.open('data.ser', serialize(rows));
  writeFileSync(join(app.folder, 'expected.ser'), serialize(rows.map(([a, b]) => (a + b) / 2)));
  await app.page.getByText('How data.ser is read').click();
  await app.pick('Target file…', 'expected.ser');
  await app.page.getByText('3 ticked').waitFor();
  await app.train(QUICK);
  await app.page
    .getByRole('img', { name: 'Predicted against expected, on training rows' })
    .waitFor();
  expect((await expectCommandRepeats(app)).columns).toHaveLength(3);
});

it.each([
  ['scores.jsonl', ([a, b, c, label]) => JSON.stringify({ a, b, c, label })],
  ['scores.tsv', (row) => row.join('\t')],
])('reads %s', async (name, lineOf) => {
  const app = await openApp();
  await app.open(name, scoreRows(30).map(lineOf).join('\n'));
  expect(await app.card(name).innerText()).toContain('30 rows, 4 columns');
});

it('reads the sheet of a workbook that is named', async () => {
  const app = await openApp();
  await app.open('scores.xlsx', readFileSync('test/fixtures/tables/workbook.xlsx'));
  const preview = () => app.page.locator('.preview').innerText();
  const first = await preview();
  await app.page.getByText('How scores.xlsx is read').click();
  await app.set({ Sheet: 'older' });
  await expect.poll(preview).not.toBe(first);
  expect(await app.copy('Copy command')).toContain('scores.xlsx --sheet older');
});

it.each(['snappy', 'zstd'])('reads a Parquet file that is compressed with %s', async (way) => {
  const app = await openApp();
  await app.open('scores.parquet', readFileSync(`test/fixtures/tables/parquet/${way}.parquet`));
  expect(await app.card('scores.parquet').innerText()).toContain('12 rows, 4 columns');
});

it('reads, trains on and scores 1,000,000 rows', async () => {
  const app = await openApp();
  await app.open('large.csv', csvOf(scoreRows(1_000_000)));
  await app.train({ Population: 8, Generations: 2 });
  await app.card('Performance on training rows').getByText('1,000,000 rows').waitFor();
  expect((await app.download('Download predictions')).split('\n')).toHaveLength(1_000_002);
});

it.each([
  ['empty.csv', '', /empty\.csv.* (empty|no rows)/],
  ['cut.json', '[{"a": 1,', /cut\.json.*JSON/],
  ['model.json', '{"format": "wowa-gpu/model", "version": 1}', /model is damaged/],
])('says what is wrong with %s, and keeps the data that it had', async (name, text, message) => {
  const app = await openApp();
  await app.drop(name, text);
  expect(await app.alert()).toMatch(message);
  await app.train(QUICK);
  expect(await app.card('Model').innerText()).toContain('Trained on spam.csv');
});

it('names a bad cell, and trains once its column is left out', async () => {
  const app = await openApp();
  const rows = scoreRows(50);
  rows[6][1] = '0.4x';
  await app.open('typo.csv', csvOf(rows));
  expect(await app.alert()).toMatch(/line 8, column "b".*"0\.4x"/);
  await app.button('Train').click();
  await expect.poll(app.alert).toMatch(/^Could not train[^]*line 8/);
  await app.set({ b: false });
  await expect.poll(() => app.page.getByRole('alert').count()).toBe(0);
  await app.train(QUICK);
  expect((await expectCommandRepeats(app)).columns).toEqual(['a', 'c']);
});

it('says how the model prepares its inputs, and which it has inverted', async () => {
  const app = await openApp();
  const rows = scoreRows(200).map(([a, ...others]) => [100 - 100 * a, ...others]);
  await app.open('trust.csv', csvOf(rows, 'trust,b,c,label'));
  await app.train({ Scaling: 'Rank', Invert: 'Where low is high', ...QUICK });
  expect(await app.card('Model').innerText()).toContain('scaled by rank. Inverted: trust.');
});

it('keeps the model when another file is opened, and scores that file with it', async () => {
  const app = await openApp();
  const rows = scoreRows(80);
  await app.open('old.csv', csvOf(rows));
  await app.train(QUICK);
  await app.download('Download model');
  await app.open(
    'new.csv',
    csvOf(
      rows.map(([a, b, c]) => [a, b, c]),
      'c,a,b',
    ),
  );
  await app.page.getByText('To score these rows with the model that you have').waitFor();
  await app.show('Results');
  await app.page.getByText('new.csv has no target "label"').waitFor();
  expect(await app.download('Download predictions')).toBe(
    app.shell('wowa predict model.json new.csv'),
  );
});
