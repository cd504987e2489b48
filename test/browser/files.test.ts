import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { csvOf, expectCommandRepeats, numberOf, PLAIN, QUICK, scoreRows, useApp } from './app.js';

const openApp = useApp();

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
  await app.train({ ...QUICK, ...PLAIN });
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
  await app.set({
    Scaling: 'Lowest to highest',
    Invert: 'Where low is high',
    Metric: 'Average precision',
  });
  await app.train({ ...QUICK, Islands: 2, Selection: 'Roulette', Seed: 'a "seed"' });
  expect(await expectCommandRepeats(app)).toMatchObject({
    columns: names.slice(0, 4),
    target: names[4],
    positive: 'p q',
    preparation: { scale: 'minmax', missing: 'mean' },
  });
  await app.page.getByRole('group', { name: 'Reasons' }).getByText(names[0]).waitFor();
  await app.card('What does it rely on?').getByText(names[0]).first().waitFor();
  expect(await app.page.locator('main img, main i, code b').count()).toBe(0);
  expect(await app.download('Download report')).not.toMatch(/<img|<i>|<b>data/);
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
  await app.page.getByRole('img', { name: 'Predicted against actual, on held-out rows' }).waitFor();
  await app.field('Order').waitFor();
  await app.set({ Order: 'As in the file' });
  await expect.poll(async () => (await app.rows())[1][2]).toBe('0.4500');
  expect((await expectCommandRepeats(app)).columns).toHaveLength(3);
});

it('reads JSON Lines, and rows of other lengths once they are allowed', async () => {
  const app = await openApp();
  const lines = scoreRows(30).map(([a, b, c, label]) => JSON.stringify({ a, b, c, label }));
  await app.open('scores.jsonl', lines.join('\n'));
  expect(await app.card('scores.jsonl').innerText()).toContain('30 rows, 4 columns');

  await app.drop(
    'ragged.csv',
    csvOf(scoreRows(30).map((row, at) => (at === 9 ? [...row, 7] : row))),
  );
  expect(await app.alert()).toContain('“Allow rows of other lengths”');
  await app.field('Allow rows of other lengths').click();
  await app.card('ragged.csv').waitFor();
  expect(await app.copy('Copy command')).toContain('ragged.csv --ragged');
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

it('reads, trains on, lists and scores 1,000,000 rows', async () => {
  const app = await openApp();
  await app.open('large.csv', csvOf(scoreRows(1_000_000)));
  await app.train({ ...PLAIN, Population: 8, Generations: 2 });
  const grid = app.page.getByRole('grid');
  await grid.waitFor();
  await app.set({ Order: 'As in the file' });
  await expect.poll(async () => (await app.rows())[0][0]).toBe('2');
  await grid.evaluate((box) => (box.scrollTop = (box.scrollHeight - box.clientHeight) / 2));
  await expect.poll(async () => Math.round(numberOf((await app.rows())[0][0]) / 100)).toBe(5000);
  await grid.press('End');
  await app.page.getByText('Reasons for line 1,000,001').waitFor();
  expect(await app.rows()).toHaveLength(12);
  expect((await app.download('Download report')).length).toBeLessThan(1e6);
  expect((await app.download('Download predictions')).split('\n')).toHaveLength(1_000_002);
});

it('says what is wrong with a file, and keeps the data that it had', async () => {
  const app = await openApp();
  for (const [name, text, message] of [
    ['empty.csv', '', /empty\.csv.* (empty|no rows)/],
    ['cut.json', '[{"a": 1,', /cut\.json.*JSON/],
    ['model.json', '{"format": "wowa-gpu/model", "version": 1}', /model is damaged/],
  ]) {
    await app.drop(name, text);
    await expect.poll(app.alert).toMatch(message);
  }
  await app.train({ ...QUICK, ...PLAIN });
  expect(await app.origin()).toContain('Trained on spam.csv');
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

it('keeps the model when another file is opened, and scores or tests that file with it', async () => {
  const app = await openApp();
  const rows = scoreRows(160);
  await app.open('old.csv', csvOf(rows.slice(0, 80)));
  await app.train(QUICK);
  await app.download('Download model');
  const heldOut = await app.standing('This model');

  // From 101 on, the rows repeat those of training.
  await app.open('test.csv', csvOf(rows.slice(80, 101)));
  await app.show('Results');
  await app.page.getByText('You have opened test.csv since it was trained').waitFor();
  expect(await app.standing('This model')).toBe(heldOut);
  await app.button('Test it on the open file').click();
  await app.page.getByText('On these rows, the model').waitFor();
  expect(await app.standing('This model')).toBeCloseTo(app.evaluate('test.csv').auc, 4);

  const unlabelled = rows.map(([a, b, c]) => [a, b, c]);
  await app.open('new.csv', csvOf(unlabelled, 'c,a,b'));
  await app.page.getByText('To score these rows with the model that you have').waitFor();
  await app.show('Results');
  await app.card('Why was a row flagged?').getByText('160 rows').waitFor();
  const scoresOf = (csv) => csv.split('\n').map((line) => line.split(',')[0]);
  expect(scoresOf(await app.download('Download predictions'))).toEqual(
    scoresOf(app.shell('wowa predict model.json new.csv')),
  );
});
