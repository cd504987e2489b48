import { expect, it } from 'vitest';
import { csvOf, expectCommandRepeats, QUICK, scoreRows, useApp } from './app.js';

const openApp = useApp();
const rows = scoreRows(101);
/** A file of one column of the rows, in an order of its own. */
const fileOf = (header, column, step) =>
  csvOf(
    rows.map((_, at) => (at * step) % 101).map((at) => [`case${at}`, rows[at][column]]),
    header,
  );

it('joins dropped files by their ids, and finds the key file among them', async () => {
  const app = await openApp();
  const [a, b] = [fileOf('id,prediction', 0, 7), fileOf('id,prediction', 1, 11)];
  await app.dropAll({ 'key.csv': fileOf('file,label', 3, 13), 'a.csv': a, 'b.csv': b });
  await app.page.getByText('Joined key.csv by "file": 101 of its 101 rows matched.').waitFor();
  await app.page.getByText('Joined 2 files by "id" into 101 rows.').waitFor();
  await app.ready();
  await app.train(QUICK);
  expect((await expectCommandRepeats(app)).columns).toEqual(['a', 'b']);
  await app.page.reload();
  await app.ready();
  const scored = (await app.download('Download predictions')).split('\n').sort();

  await app.dropAll({ 'new-b.csv': b, 'a.csv': a });
  await app.page.getByText('None of the files seems to hold a target').waitFor();
  await app.set({ 'Input name of new-b.csv': 'b' });
  await app.page.getByRole('checkbox', { name: 'b', exact: true }).waitFor();
  await app.show('Results');
  expect((await app.download('Download predictions')).split('\n').sort()).toEqual(scored);
});

it('fuses TREC runs, and writes a run', async () => {
  const app = await openApp();
  const run = (tag, column) =>
    rows
      .map((row, at) => `q${at % 10} Q0 d${at} ${at} ${row[column]} ${tag}\n`)
      .filter((_, at) => at % 7 !== column)
      .join('');
  const qrels = rows.map((row, at) => `q${at % 10} 0 d${at} ${row[3]}\n`).join('');
  await app.dropAll({ 'one.txt': run('bm25', 0), 'two.txt': run('dense', 1), qrels });
  await app.page.getByText('Joined the judgments of qrels').waitFor();
  await app.ready();
  await app.train(QUICK);
  expect(await expectCommandRepeats(app)).toMatchObject({
    columns: ['bm25', 'dense'],
    queryColumn: 'query',
  });
  const fields = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(' ').slice(0, 4));
  expect(fields(await app.download('Download as a run'))).toEqual(
    fields(app.shell('wowa predict model.json one.txt two.txt --run wowa')),
  );
});
