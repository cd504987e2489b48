import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { QUICK, useApp } from './app.js';

const openApp = useApp();
const month = (name) => readFileSync(`test/fixtures/faults/${name}.csv`);

it("compares another file with the model's own, as the command does", async () => {
  const app = await openApp();
  await app.open('month1.csv', month('month1'));
  await app.train({ ...QUICK, Folds: 'None' });
  const card = app.card('Have the rows changed?');
  expect(await card.count()).toBe(0);
  await app.download('Download model');

  for (const [name, words] of [
    ['month2-normal', 'no sign of a change'],
    ['month2-new-code', '"vendor" has a new code'],
    ['month2-percent', '"vendor" seems to be in another unit'],
  ]) {
    await app.drop(`${name}.csv`, month(name));
    await app.card(`${name}.csv`).waitFor();
    await app.show('Results');
    await card.locator('.verdict', { hasText: words }).waitFor();
  }
  const { verdict } = JSON.parse(
    app.shell('wowa monitor model.json month2-percent.csv --json || true'),
  );
  expect(await card.locator('.verdict').innerText()).toBe(verdict);
  expect(await card.locator('.shifts tbody tr').first().innerText()).toMatch(
    /^vendor.*another unit/s,
  );
  expect(await app.download('Save this comparison')).toContain('Monitoring report: ');
});
