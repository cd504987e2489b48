import { expect, it } from 'vitest';
import { flexibleRows } from '../support/flexible-rows.js';
import { csvOf, expectCommandRepeats, useApp } from './app.js';

const openApp = useApp();
const { data, expected } = flexibleRows(600);
const rows = data.map(([a, b, c, shop], row) => [
  a,
  b,
  c,
  shop,
  ['red', 'green', 'blue'][row % 3],
  expected[row],
]);

async function opened(options) {
  const app = await openApp(options);
  await app.open('shops.csv', csvOf(rows, 'a,b,c,shop,colour,label'));
  return app;
}

it('starts flexible, takes a column of codes as a category, and draws each term', async () => {
  const app = await opened({ viewport: { width: 390, height: 800 } });
  await app.train({ 'shop is a category': true, Folds: 'None' });
  expect(await app.copy('Copy command')).toMatch(/shops.csv --flexible --categories shop /);
  const { preparation, columns } = await expectCommandRepeats(app);
  expect(columns.filter((_, at) => preparation.inputs[at].category)).toEqual(['shop', 'colour']);
  const card = app.card('What does it rely on?');
  await card
    .getByRole('img', { name: /^The map of a . b, which/ })
    .first()
    .waitFor();
  expect(await card.locator('figure', { hasText: 'shop' }).first().innerText()).toMatch(
    /raises: 1/,
  );
  expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

it('offers the monotone model, and keeps that choice', async () => {
  const app = await opened();
  await app.train({ Monotone: true, Folds: 'None' });
  expect(await app.copy('Copy command')).toMatch(/shops.csv --auto --/);
  const { preparation, columns } = await expectCommandRepeats(app);
  expect([columns, preparation.pairs]).toEqual([['a', 'b', 'c', 'shop'], undefined]);
  await app.page.reload();
  await app.ready();
  expect(await app.field('Monotone').isChecked()).toBe(true);
});

it('leaves pairs and categories out under a fixed scale, and a category out with its input', async () => {
  const app = await opened();
  await app.set({ 'shop is a category': true, Scaling: 'Rank' });
  await app.ready();
  expect(await app.field('Monotone').count()).toBe(0);
  await app.set({ Scaling: 'Learned curves', shop: false });
  await app.train({ Folds: 'None' });
  expect(JSON.parse(await app.download('Download model')).columns).not.toContain('shop');
});
