import { describe, expect, it } from 'vitest';
import { csvOf, scoreRows, useApp } from './app.js';

const openApp = useApp();

describe('while the columns are being checked', () => {
  const csv = csvOf(
    scoreRows(120).map((row, at) => [at % 4, row[3], ...row]),
    'fold,leak,a,b,c,label',
  );
  const ticked = (app) => app.page.locator('.preview label:has(:checked)').allInnerTexts();

  it('the page says nothing of the file before', async () => {
    const app = await openApp();
    await app.open('old.csv', csv);
    const release = await app.holdChecks();
    await app.drop('new.csv', csvOf(scoreRows(50), 'x,y,z,label'));
    const card = app.card('new.csv');
    expect(await card.innerText()).not.toMatch(/120 rows|leak|ticked/);
    await release();
    await card.getByText('of 50 rows are positive').waitFor();
    expect(await ticked(app)).toEqual(['x', 'y', 'z']);
  });

  it('no tick can make a guess at the inputs final', async () => {
    const app = await openApp();
    const release = await app.holdChecks();
    await app.drop('scores.csv', csv);
    expect(await app.field('c').isDisabled()).toBe(true);
    await release();
    await app.set({ c: false });
    await app.ready();
    expect(await ticked(app)).toEqual(['a', 'b']);
  });

  it('inputs that the user has chosen can still be changed', async () => {
    const app = await openApp();
    await app.open('scores.csv', csv);
    await app.holdChecks();
    await app.set({ c: false, a: false, fold: true });
    expect(await ticked(app)).toEqual(['fold', 'b']);
  });

  it("one notice's button cannot undo that of another", async () => {
    const app = await openApp();
    await app.open('scores.csv', csv);
    await app.set({ Automatic: false });
    await app.ready();
    const release = await app.holdChecks();
    await app.button('Leave out fold').click();
    const second = app.button('Leave out leak');
    await second.click({ force: true });
    expect(await ticked(app)).toEqual(['leak', 'a', 'b', 'c']);
    expect(await second.isDisabled()).toBe(true);
    await release();
    await second.click();
    await app.ready();
    expect(await ticked(app)).toEqual(['a', 'b', 'c']);
  });
});
