import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { aucByPairs } from '../support/definitions.js';
import {
  columnsOf,
  csvOf,
  expectCommandRepeats,
  numberOf,
  PLAIN,
  QUICK,
  scoreRows,
  useApp,
  VERDICT,
  withRows,
} from './app.js';

const openApp = useApp();

async function trained(fields, rows, header) {
  const app = await withRows(openApp, rows, header);
  await app.train(fields);
  return app;
}

it("answers a bare press of Train in the analyst's order, with the figures of --flexible and folds", async () => {
  const app = await trained();
  const command = await app.copy('Copy command');
  expect(command).toMatch(/ --flexible .*--folds 5 /);
  const { heldOut } = JSON.parse(app.shell(`${command} --json`));
  expect(await app.standing('This model')).toBeCloseTo(heldOut.auc, 4);
  expect(await app.standing('Logistic regression')).toBeCloseTo(heldOut.regression.auc, 4);
  expect(await app.standing('Best single input')).toBeCloseTo(heldOut.bestInput.auc, 4);
  expect((await app.page.getByRole('heading', { level: 2 }).allInnerTexts()).join()).toMatch(
    /^Is it better.*rely on.*Where should you cut.*Why was a row flagged.*Search/,
  );
  await app.page.getByText('Reasons for line').waitFor();
  expect(await app.page.getByText(/\d\.\d{9}/).allInnerTexts()).toEqual([]);
  const verdict = await app.card(VERDICT).locator('.verdict').innerText();
  expect(await app.download('Download report')).toContain(verdict);
  await expectCommandRepeats(app);
});

it('stores the threshold that is dragged, and counts and lists the rows on each side', async () => {
  const rows = scoreRows(300).map(([a, b, c, label]) => [
    ...[a, b, c].map((x) => Math.round(x * 100)),
    label,
  ]);
  const app = await trained({ ...QUICK, ...PLAIN }, rows);
  const labels = rows.map((row) => row[3]);
  const sums = rows.map(([a, b, c]) => a + b + c);
  expect(await app.standing('Plain mean')).toBeCloseTo(aucByPairs(sums, labels), 4);
  expect(JSON.parse(await app.download('Download model')).threshold).toBeUndefined();
  const { score } = columnsOf(await app.download('Download predictions'));

  await app.set({ Show: 'Mistakes' });
  const seen = new Set();
  for (const key of ['Home', 'End', 'PageDown']) {
    await app.field('Threshold').press(key);
    const { threshold } = JSON.parse(await app.download('Download model'));
    const linesOf = (label, flagged) =>
      score.flatMap((it, row) =>
        labels[row] === label && it >= threshold === flagged ? row + 2 : [],
      );
    const sides = [linesOf(1, true), linesOf(1, false), linesOf(0, true), linesOf(0, false)];
    expect(await app.counts()).toEqual(sides.map(({ length }) => length));
    const mistakes = [...sides[1], ...sides[2]].sort(
      (a, b) => score[b - 2] - score[a - 2] || a - b,
    );
    await expect
      .poll(async () => (await app.rows()).map(([line]) => Number(line)))
      .toEqual(mistakes.slice(0, 12));
    seen.add(threshold);
  }
  expect(seen.size).toBe(3);
});

it('sets a threshold by a goal, and explains and exports as the command does', async () => {
  const app = await trained({
    ...QUICK,
    Metric: 'Partial AUC at 1% false alarms',
    'False alarms, %': 10,
  });
  await app.set({ 'Per cent': 7 });
  await app.button('Set').click();
  await app.page
    .getByText('The model holds this threshold. The counts are from held-out')
    .waitFor();
  expect(await app.copy('Copy command')).toContain('--metric partial-auc@0.1 ');
  await expectCommandRepeats(app);
  await app.download('Download model');
  for (const [name, to] of Object.entries({
    Python: 'python',
    JavaScript: 'js',
    SQL: 'sql',
    PHP: 'php',
  })) {
    expect(await app.download(`Export as ${name}`)).toBe(
      app.shell(`wowa export model.json --to ${to}`),
    );
  }

  const explained = app.shell('wowa predict model.json scores.csv --explain');
  const downloaded = columnsOf(await app.download('Download with reasons'));
  const { probability, ...exact } = columnsOf(explained);
  expect(downloaded).toEqual({
    ...exact,
    probability: probability.map((it) => expect.closeTo(it, 12)),
  });
  const line = (await app.rows())[4][0];
  await app.page.getByRole('gridcell', { name: line, exact: true }).click();
  const reasons = app.page.getByRole('group', { name: 'Reasons' });
  await reasons.getByText(`Reasons for line ${line}`, { exact: true }).waitFor();
  for (const [input, name] of ['a', 'b'].entries()) {
    const row = reasons.getByRole('row', { name: `${name} = ${scoreRows(300)[line - 2][input]}` });
    const part = columnsOf(explained)[`part_${name}`][line - 2];
    expect(numberOf(await row.getByRole('cell').last().innerText())).toBeCloseTo(part, 3);
  }
});

it('shows which input was turned round, and forbids that at a press', async () => {
  const rows = scoreRows(200).map(([a, ...others]) => [100 - 100 * a, ...others]);
  const app = await trained({ ...QUICK, Folds: '2' }, rows, 'trust,b,c,label');
  const warning = app.page.getByText('Turned round: trust');
  await warning.waitFor();
  await app.page.getByText('name the input in “Direction of inputs”').waitFor();
  await app.button('Train again with no input turned round').click();
  await app.finish();
  expect(await warning.count()).toBe(0);
  expect(await app.copy('Copy command')).toContain('--increasing all');
});

it('applies and undoes the fixes of its notices, and gives columns their jobs', async () => {
  const app = await openApp();
  const rows = scoreRows(120).map(([a, b, c, label], at) => [
    label,
    a,
    at % 9 ? b : -999,
    1 + (at % 3),
    `g${at % 11}`,
    c,
  ]);
  await app.open('odd.csv', csvOf(rows, 'y_true,a,b,sample_weight,customer,c'));
  const target = () => app.field('Target').locator(':checked').textContent();
  expect(await target()).toBe('y_true');
  await app.set({ Monotone: true });
  await app.button('Take it as it is').waitFor();
  await app.set({ Automatic: false });
  await expect.poll(target).toBe('c');
  for (const fix of ['Predict y_true', 'Read it as missing', 'Use as row weights']) {
    await app.button(fix).click();
    await app.button(fix).waitFor({ state: 'detached' });
  }
  await app.train({ ...QUICK, 'Group column': 'customer' });
  await app.page.getByText('folds that keep each group together').waitFor();
  expect(await app.copy('Copy command')).toContain('--weight sample_weight --group customer');
  expect(await expectCommandRepeats(app)).toMatchObject({
    target: 'y_true',
    columns: ['a', 'b', 'c'],
    na: ['-999'],
  });
});

it('marks a result as stale, keeps it over a reload, and forgets it when asked', async () => {
  const app = await trained(QUICK);
  const stale = app.page.getByText('This result is stale');
  await app.set({ Seed: 2 });
  await stale.waitFor();
  await app.set({ Seed: 1 });
  await stale.waitFor({ state: 'detached' });
  await app.field('Threshold').press('PageUp');
  const [model, counts] = [await app.download('Download model'), await app.counts()];

  writeFileSync(join(app.folder, 'scores.csv'), 'overwritten');
  await app.page.reload();
  await app.card('Why was a row flagged?').getByText('300 rows').waitFor();
  expect([await app.download('Download model'), await app.counts()]).toEqual([model, counts]);
  expect(await stale.count()).toBe(0);

  await app.button('Forget them and start afresh').click();
  await app.card('spam.csv').waitFor();
  await app.show('Results');
  await app.page.getByText('No model yet').waitFor();
});
