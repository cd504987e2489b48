// Nothing that the user has made, or waited for, is lost without their say.
import { describe, expect, it } from 'vitest';
import {
  csvOf,
  ENDLESS,
  expectCommandRepeats,
  PLAIN,
  QUICK,
  scoreRows,
  useApp,
  VERDICT,
  withRows,
} from './app.js';

const openApp = useApp({ webgpu: false });

async function paused(fields, cue = 'Convergence') {
  const app = await withRows(openApp);
  await app.set({ ...ENDLESS, Population: 100, ...fields });
  await app.trainAndPress('Pause', cue);
  await app.button('Resume').waitFor();
  return app;
}

describe('Train', () => {
  it("keeps a threshold's goal, and the way back to the last result over a reload", async () => {
    const app = await withRows(openApp);
    await app.train({ ...QUICK, ...PLAIN });
    await app.setGoal(5);
    const [first, counts] = [await app.model(), await app.counts()];
    await app.train({ Automatic: true });
    const second = await expectCommandRepeats(app);
    expect(second.threshold).not.toBe(first.threshold);
    expect(app.evaluate('scores.csv').stored.falsePositiveRate).toBeLessThanOrEqual(0.05);

    await app.page.reload();
    await app.button('Back to the last result').click();
    expect([await app.model(), await app.counts()]).toEqual([first, counts]);
    await app.button('Back to the last result').click();
    expect(await app.model()).toEqual(second);
  });

  it("says that a loaded model's threshold stays behind, and keeps that model", async () => {
    const app = await withRows(openApp);
    app.shell(
      'wowa train scores.csv --generations 2 --backend cpu --threshold 0.4 --out mine.json',
    );
    await app.pick('Open a file…', 'mine.json');
    await app.finish();
    await app.train({ ...QUICK, ...PLAIN });
    await app.page.getByText('The threshold 0.4 was for the last model').waitFor();
    await app.button('Back to the last result').click();
    expect(await app.download('Download model')).toBe(app.read('mine.json'));
  });
});

it("keeps the threshold's section of the report when a second file is opened", async () => {
  const app = await withRows(openApp);
  await app.train({ ...QUICK, Folds: '2' });
  await app.setGoal(7);
  const report = await app.download('Download report');
  expect(report).toContain('The model holds this threshold');
  await app.open('other.csv', csvOf(scoreRows(40)));
  await app.show('Results');
  expect(await app.download('Download report')).toBe(report);
});

describe('a checkpoint', () => {
  it('is written at a pause, outlives a Train that is refused, and resumes where it stood', async () => {
    const app = await paused(PLAIN);
    const shown = async () => [await app.stat('Generations'), await app.stat('AUC, training')];
    await app.button('Resume').click();
    await expect.poll(() => app.stat('Generations')).toBeGreaterThan(20);
    await app.button('Pause').click();
    await app.button('Resume').waitFor();
    const before = await shown();
    await app.page.reload();
    await app.page.getByText(`in generation ${before[0].toLocaleString('en')}.`).waitFor();
    await app.ready();
    await app.set({ Population: 10, Islands: 20 });
    await app.button('Train').click();
    expect(await app.alert()).toContain('the islands need');
    await app.page.reload();
    await app.ready();

    // Its rows never come, so all that it shows is from before the reload.
    await app.holdChecks('select');
    await app.button('Resume the run').click();
    await app.button('Pause').waitFor();
    expect(await shown()).toEqual(before);
  });

  it('resumes among the folds with the charts of the search', async () => {
    const app = await paused(
      { Automatic: false, Generations: 500, Folds: '10' },
      'Training in fold',
    );
    await app.page.reload();
    await app.button('Resume the run').click();
    await app.card('Search').getByText('Finished at the limit').waitFor();
    await app.page.getByRole('img', { name: /best AUC by generation/ }).waitFor();
    expect(await app.stat('Generations')).toBe(500);
  });

  it('is safe from a second tab, which knows a live run from an interrupted one', async () => {
    const app = await paused(PLAIN);
    const generations = await app.stat('Generations');
    const other = await app.secondTab();
    await other.page.getByText('is going on in another tab').waitFor();
    expect(await other.button('Resume the run').count()).toBe(0);
    await other.open('other.csv', csvOf(scoreRows(40)));
    await other.train(QUICK);

    await app.page.close();
    await other.button('Resume the run').click();
    await expect.poll(() => other.stat('Generations')).toBeGreaterThan(generations);
    await other.button('Stop').click();
    await other.page.getByText('Trained on scores.csv. Stopped after').waitFor();
    expect(await other.button('Resume the run').count()).toBe(0);
  });
});

it('gives a finished model and its front in a pause, and at Stop now', async () => {
  const app = await paused({ 'Trade off against': 'Model size', Population: 20_000 });
  const finished = { calibration: expect.any(Object), typical: expect.any(Array) };
  expect(await app.model()).toMatchObject(finished);
  await app.page.evaluate(async () => {
    for (const name of ['Stop', 'Stop now']) {
      [...document.querySelectorAll('button')].find((it) => it.textContent === name).click();
      await Promise.resolve();
    }
  });
  await app.ready();
  expect(await app.model()).toMatchObject(finished);
  const [, second] = await app.field('Model in use').locator('option').allTextContents();
  await app.set({ 'Model in use': second });
  await app.card(VERDICT).getByText('The folds measured only the first').waitFor();
  expect(await app.model()).toMatchObject(finished);
});

it('takes a double click as one press, and Enter in Individuals as no end', async () => {
  const app = await withRows(openApp);
  const labels = () => app.page.locator('.run-buttons button').allInnerTexts();
  await app.set({ ...ENDLESS, ...PLAIN });
  await app.button('Train').dblclick();
  expect(await labels()).toEqual(['Pause', 'Stop']);
  await app.card('Model').waitFor();
  await app.button('Stop').dblclick({ delay: 100 });
  await app.ready();

  await app.show('Huge populations');
  await app.set({ Individuals: 1000 });
  await app.button('Start the search').dblclick();
  await app.field('Individuals').press('Enter');
  expect(await labels()).toEqual(['Pause', 'Stop']);
});

it('brings back the model and the threshold that the last release stored', async () => {
  const app = await withRows(openApp);
  app.shell('wowa train scores.csv --generations 2 --backend cpu --out mine.json');
  const held = { model: { file: app.read('mine.json') }, origin: 'Trained on old.csv.' };
  await app.page.evaluate(async (value) => {
    const opening = indexedDB.open('wowa-gpu-1');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const store = opening.result.transaction('kept', 'readwrite').objectStore('kept');
    store.put(value, 'held');
    store.put(0.4, 'threshold');
    await new Promise((resolve) => (store.transaction.oncomplete = resolve));
  }, held);
  await app.page.reload();
  expect(await app.model()).toMatchObject({ p: JSON.parse(held.model.file).p, threshold: 0.4 });
});
