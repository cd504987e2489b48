// What the page says of a result is what its files, and the command line, give.
import { expect, it } from 'vitest';
import {
  columnsOf,
  csvOf,
  ENDLESS,
  expectCommandRepeats,
  numberOf,
  PLAIN,
  QUICK,
  scoreRows,
  useApp,
  VERDICT,
  withRows,
} from './app.js';

const openApp = useApp({ webgpu: false });
const FAST = { ...QUICK, Folds: '2' };

async function testOn(app, name, csv) {
  await app.open(name, csv);
  await app.show('Results');
  await app.button('Test it on the open file').click();
  await app.page.getByText(`Measured on ${name}`).waitFor();
}

it('scores a code as missing in a second file, where it says that it took it so', async () => {
  const app = await withRows(openApp);
  await app.train(FAST);
  await app.download('Download model');
  const gapped = scoreRows(200).map(([a, ...rest], at) => [at % 9 ? a : -999, ...rest]);
  await testOn(app, 'gapped.csv', csvOf(gapped));
  const { auc } = app.evaluate('gapped.csv --na -999');
  expect(auc).toBeGreaterThan(app.evaluate('gapped.csv').auc + 0.01);
  expect(await app.standing('This model')).toBeCloseTo(auc, 4);
  const { score } = columnsOf(await app.download('Download predictions'));
  expect(score).toEqual(columnsOf(app.shell('wowa predict model.json gapped.csv --na -999')).score);

  await app.set({ Monotone: true });
  await app.show('Data');
  await app.button('Take it as it is').click();
  await app.show('Results');
  await expect
    .poll(() => app.standing('This model'))
    .toBeCloseTo(app.evaluate('gapped.csv').auc, 4);
});

it('counts a goal on this file and for new rows, and says when those miss it', async () => {
  const rows = scoreRows(300);
  const app = await withRows(openApp, rows);
  await app.train(FAST);
  const negatives = rows.filter((row) => row[3] === 0).length;
  const alarmsIn = async (name) =>
    parseInt(await app.page.getByRole('row', { name }).getByRole('cell').first().innerText());
  const outcomes = new Set();
  for (const percent of [1, 3, 5, 8, 12, 20, 30, 45, 100]) {
    await app.setGoal(percent);
    const { flagged } = columnsOf(await app.download('Download predictions'));
    const alarms = flagged.filter((flag, row) => flag === 1 && rows[row][3] === 0).length;
    expect(await alarmsIn('In the predictions')).toBe(alarms);
    const expected = await alarmsIn('Expected on new rows');
    expect(expected).toBe((await app.counts())[2]);
    const misses = expected / negatives > percent / 100;
    expect(await app.page.getByText(/On new rows, expect .* misses the goal/).count()).toBe(
      Number(misses),
    );
    if (outcomes.add(misses).size === 2) break;
  }
  expect(outcomes.size).toBe(2);
});

it('gives the false alarms on a file of one class, as wowa evaluate does', async () => {
  const app = await withRows(openApp);
  await app.train(FAST);
  await app.setGoal(10);
  await app.download('Download model');
  const clean = scoreRows(500).filter((row) => row[3] === 0);
  await testOn(app, 'clean.csv', csvOf(clean));
  const { falsePositives } = app.evaluate('clean.csv').stored;
  await app.card(VERDICT).getByText(`False alarms: ${falsePositives} of ${clean.length}`).waitFor();
  expect(await app.page.getByText(/regression|RMSE/).count()).toBe(0);
  await app.set({ Show: 'False alarms' });
  await app.card('Why was a row flagged?').getByText(`${falsePositives} rows`).waitFor();
});

it("repeats a huge search with its population, its drawn seed and its threshold's goal", async () => {
  const app = await withRows(openApp);
  await app.show('Huge populations');
  await app.set({ Automatic: false, Generations: 3, Seed: '', Individuals: 1234 });
  expect(await app.copy('Copy command')).toContain('--population 1234');
  await app.button('Start the search').click();
  await app.button('See its results').waitFor();
  await expectCommandRepeats(app);
  await app.button('See its results').click();
  await app.card(VERDICT).getByText('A huge search runs without folds').waitFor();
  await app.setGoal(5);
  const command = await app.page.locator('code.command').textContent();
  expect(command).toMatch(/--population 1234 .*--seed \S+ --false-positive-rate 0.05$/);
  expect(await app.card('The data and the run').locator('pre').textContent()).toContain(command);
  const model = await app.model();
  app.shell(command);
  expect(JSON.parse(app.read('model.json'))).toEqual({ ...model, typical: expect.any(Array) });
  expect(await app.commandNote()).toContain('also stores a typical row');

  await app.set({ Generations: 2 });
  await app.button('Train again').click();
  await app.button('Back to the last result').waitFor();
  expect(await app.copy('Copy command')).toContain('--population 1234 --generations 2');
});

it('says why no command repeats a run that was stopped, and does not advise the folds that it had', async () => {
  const app = await withRows(openApp);
  await app.set({ ...ENDLESS, Folds: '2' });
  await app.trainAndPress('Stop', 'Convergence');
  await app.finish();
  expect(await app.commandNote()).toContain('stopped early');
  const report = await app.download('Download report');
  expect(report).toMatch(/To repeat this run.*# This run was stopped early/);
  expect(report).toContain('No fold has been');
  expect(report).not.toContain('For a verdict, train with');
});

it('shows no earlier run in place of a huge search that was ended at its start', async () => {
  const app = await withRows(openApp, scoreRows(2000));
  await app.show('Huge populations');
  await app.set({ Automatic: false, Generations: 2, Individuals: 100 });
  await app.button('Start the search').click();
  await app.card('Search').getByText('Finished').waitFor();
  await app.set({ Individuals: 2_000_000 });
  await app.button('Start the search').click();
  await app.page.getByText('of 2,000,000 individuals scored').waitFor();
  await app.button('End the search').click();
  await app.button('End it now').click();
  await app.page.getByText('ended before it had a model').waitFor();
  expect(await app.card('Search').count()).toBe(0);
  await app.show('Results');
  expect(await app.origin()).toContain('Trained on scores.csv');
});

it('keeps the finished folds at Stop now, and gives no verdict on them', async () => {
  const app = await withRows(openApp);
  await app.set({ Population: 100, Generations: 500, Patience: 0, Folds: '10' });
  await app.trainAndPress(['Stop', 'Stop now'], 'Training in fold 2');
  await app.finish();
  expect(await app.card(VERDICT).locator('.wowa-report').innerText()).toMatch(
    /no verdict, since only \d of the 10 folds[^]*split into 10 folds[^]*held-out/,
  );
  expect(await app.origin()).toContain('Stopped after');
  expect(await app.commandNote()).toContain('stopped among its folds');
});

it('measures against a label of another name, with the positive class that the model knows', async () => {
  const rows = scoreRows(200).map(([a, b, c, label]) => [a, b, c, label ? 'red' : 'blue']);
  const app = await withRows(openApp, rows);
  await app.train({ ...FAST, 'Positive class': 'red' });
  await app.download('Download model');
  await testOn(app, 'other.csv', csvOf(rows.slice(50), 'a,b,c,colour'));
  const { auc } = app.evaluate('other.csv --target colour');
  expect(await app.origin()).toContain('against “colour”');
  expect(await app.standing('This model')).toBeCloseTo(auc, 4);

  await app.open('third.csv', csvOf(rows.slice(50), 'a,b,c,hue'));
  expect(await app.page.getByRole('alert').count()).toBe(0);
  await app.pick('Open a file…', 'model.json');
  await app.page.getByText('Loaded from model.json').waitFor();
  await app.button('Measure it against “hue”').click();
  expect(await app.standing('This model')).toBeCloseTo(auc, 4);
});

it('puts the warning about a leak above the verdict of the report too', async () => {
  const rows = scoreRows(120).map((row) => [row[3], ...row]);
  const app = await withRows(openApp, rows, 'leak,a,b,c,label');
  await app.train({ ...QUICK, ...PLAIN });
  const warning = /<li>[^<]*leak[^]*class="verdict/;
  expect(await app.download('Download report')).toMatch(warning);
  app.shell(`${await app.copy('Copy command')} --report report.html`);
  expect(app.read('report.html')).toMatch(warning);
});

it('calls the field Individuals by its name, and shows no NaN', async () => {
  const app = await withRows(openApp);
  await app.show('Huge populations');
  for (const text of ['', '1e6', 1, 999_999_999]) {
    await app.set({ Individuals: text });
    await app.button('Start the search').click();
    expect(await app.alert()).toContain('“Individuals” ');
    expect(await app.page.locator('main').innerText()).not.toMatch(/NaN|“Population”/);
  }
});

it('lists the mistakes worst first, and shows the threshold among the reasons', async () => {
  const rows = scoreRows(300);
  const app = await withRows(openApp, rows);
  await app.train({ ...QUICK, ...PLAIN });
  await app.setGoal(10);
  const { threshold } = await app.model();
  const { score } = columnsOf(await app.download('Download predictions'));
  const wrongBy = (row) => (rows[row][3] ? threshold - score[row] : score[row] - threshold);
  const worst = [...rows.keys()].sort((a, b) => wrongBy(b) - wrongBy(a)).slice(0, 12);
  await app.set({ Show: 'Mistakes', Order: 'Worst mistake first' });
  await expect.poll(async () => (await app.rows()).map(([line]) => line - 2)).toEqual(worst);
  const shown = app.page.getByRole('row', { name: 'the threshold is' }).getByRole('cell');
  expect(numberOf(await shown.innerText())).toBeCloseTo(threshold, 4);
});

it.each([1280, 390])('fits long ids and names, and partial AUC, into %i pixels', async (width) => {
  const long = 'a_name_that_goes_on_and_on_'.repeat(3);
  const rows = scoreRows(200).map((row, at) => [`${long}${at}`, `/var/${long}${at}.php`, ...row]);
  const header = `${long}id,path,${long}a,${long}b,c,label`;
  const app = await withRows(openApp, rows, header, { viewport: { width, height: 800 } });
  await app.train({ ...QUICK, Folds: 'None', Metric: 'Partial AUC at 1% false alarms' });
  await app.page.getByText('Reasons for line').waitFor();
  await app.page.getByRole('group', { name: 'Reasons' }).getByText(`/var/${long}`).waitFor();
  const overflowing = await app.page
    .locator('html, .card, .drawing, [role=grid], .reasons th')
    .evaluateAll((all) =>
      all
        .filter((it) => it.scrollWidth > it.clientWidth + 1)
        .map((it) => it.outerHTML.slice(0, 80)),
    );
  expect(overflowing).toEqual([]);
});
