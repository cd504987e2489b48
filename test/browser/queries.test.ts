import { expect, it } from 'vitest';
import { runs } from '../support/rankings.js';
import { csvOf, numberOf, QUICK, useApp, VERDICT } from './app.js';

const openApp = useApp();

it('trains by query, and shows and exports what the command gives', async () => {
  const { data, expected, queries } = runs(10, 1, [1, 2]);
  const rows = data.map((cells, row) => [
    queries[row],
    `d${row}`,
    ...cells.map((it) => it || ''),
    expected[row],
  ]);
  const app = await openApp();
  await app.open('runs.csv', csvOf(rows, 'query,doc,keyword,vector,grade'));
  await app.set({ 'Query column': 'query' });
  await app.page.getByText('to be ranked within 10 queries').waitFor();
  expect(await app.field('Metric').locator('option').allInnerTexts()).toEqual([
    'nDCG@10',
    'MRR@10',
  ]);
  await app.ready();
  await app.train({ ...QUICK, Folds: '2' });

  const { byQuery } = JSON.parse(app.shell(`${await app.copy('Copy command')} --json`));
  expect(await app.card(VERDICT).innerText()).not.toContain('adds nothing');
  expect(await app.standing('Reciprocal rank fusion')).toBeCloseTo(byQuery.means.rankFusion, 3);
  expect(await app.standing('This model')).toBeCloseTo(byQuery.means.model, 3);
  const listed = app.card('Which queries gain, and which lose?').locator('tbody th');
  expect(await listed.allInnerTexts()).toEqual(
    [...byQuery.gained, ...byQuery.lost].map(({ query }) => query),
  );

  const reasons = app.page.getByRole('group', { name: 'Reasons' });
  await reasons.getByText('This row scores').waitFor();
  const shown = await app.rows();
  expect(new Set(shown.map(([, query]) => query))).toEqual(new Set(['q0']));
  const [base, first, second, score] = (await reasons.locator('td:last-child').allInnerTexts()).map(
    numberOf,
  );
  expect(base + first + second).toBeCloseTo(score, 3);
  expect(score).toBe(Math.max(...shown.map((cells) => numberOf(cells[3]))));
  expect(await app.download('Export as JavaScript')).toContain('export function fuse(candidates)');
});
