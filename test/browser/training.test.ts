import { describe, expect, it } from 'vitest';
import { csvOf, ENDLESS, expectCommandRepeats, PLAIN, scoreRows, useApp, VERDICT } from './app.js';

const openApp = useApp();

const generation = (app) => app.stat('Generations');

it('trains the example on the GPU, to a model that the command line scores the same', async () => {
  const app = await openApp();
  await app.train({ ...PLAIN, GPU: true, Population: 64, Generations: 10, Islands: 2 });
  expect(await app.card('Search').innerText()).toMatch(/GPU backend, on .*swiftshader \(software/i);
  await app.page.getByRole('img', { name: /by generation, on 2 islands/ }).waitFor();
  await app.card(VERDICT).getByText('only from the training rows').waitFor();
  await app.download('Get spam.csv');
  await app.download('Download model');
  const { auc, threshold } = app.evaluate('spam.csv');

  expect(await app.stat('AUC, training')).toBeCloseTo(auc, 4);
  expect(await app.standing('This model')).toBeCloseTo(auc, 4);
  const { truePositives, falseNegatives, falsePositives, trueNegatives } = threshold;
  expect(await app.counts()).toEqual([
    truePositives,
    falseNegatives,
    falsePositives,
    trueNegatives,
  ]);

  await app.pick('Load a model…', 'model.json');
  await app.page.getByText('On these rows, the model').waitFor();
  expect(await app.standing('This model')).toBeCloseTo(auc, 4);
});

it.each(['GPU', 'CPU'])(
  'searches with 1,000,000 individuals on the %s, and shows its progress',
  async (backend) => {
    const app = await openApp();
    await app.open('small.csv', csvOf(scoreRows(16)));
    await app.show('Huge populations');
    await app.set({
      Automatic: false,
      [`The ${backend}`]: true,
      Metric: 'Distance',
      Generations: 3,
    });
    // A step may be shown too briefly to be polled for.
    await app.page.evaluate(() => {
      globalThis.steps = new Set();
      const note = () => globalThis.steps.add(document.querySelector('.progress p')?.textContent);
      new MutationObserver(note).observe(document.body, {
        subtree: true,
        childList: true,
        characterData: true,
      });
    });
    await app.button('Start the search').click();
    await app.button('See its results').click();
    const steps = await app.page.evaluate(() => [...globalThis.steps].join('\n'));
    expect(steps).toMatch(
      /Generation \d: [1-9]\d{0,2}(,\d{3})? of [\d,]{7,} individuals scored[^]*Polishing/,
    );
    expect(await generation(app)).toBe(3);
    expect(await app.stat('Individuals scored')).toBeGreaterThan(2_500_000);
    await app.download('Download model');
    expect(await app.stat('Distance, training')).toBeCloseTo(app.evaluate('small.csv').distance, 3);
    expect(await app.page.getByText('This result is stale').count()).toBe(0);
  },
);

it("starts the CPU backend's own threads, and ends them with the run", async () => {
  const app = await openApp();
  await app.set({ ...ENDLESS, ...PLAIN, Population: 1000 });
  await app.button('Train').click();
  const scoring = async () => {
    const answers = app.page
      .workers()
      .map((worker) =>
        worker.evaluate(() => typeof globalThis.worker?.serve === 'function').catch(() => false),
      );
    return (await Promise.all(answers)).filter(Boolean).length;
  };
  const cores = await app.page.evaluate(() => navigator.hardwareConcurrency);
  await expect.poll(scoring).toBe(cores - 1);
  await expect.poll(() => generation(app)).toBeGreaterThan(5);
  await app.button('Stop').click();
  await app.card(VERDICT).waitFor();
  expect(await app.card('Search').innerText()).not.toContain('failed');
  await expect.poll(() => app.page.workers().length).toBe(1);
});

describe('a run under way', () => {
  async function prepareRun(fields) {
    const app = await openApp();
    await app.open('scores.csv', csvOf(scoreRows(300)));
    await app.set({ ...ENDLESS, ...PLAIN, Population: 100, ...fields });
    return app;
  }

  async function startRun(fields) {
    const app = await prepareRun(fields);
    await app.button('Train').click();
    await expect.poll(() => generation(app)).toBeGreaterThan(1);
    return app;
  }

  async function expectBestKept(app, status = 'Stopped, keeping the best so far') {
    await expect.poll(app.status).toBe(status);
    await app.download('Download model');
    expect(await app.stat('AUC, training')).toBeCloseTo(app.evaluate('scores.csv').auc, 4);
  }

  it('pauses, resumes and stops, keeping the best so far', async () => {
    const app = await startRun({ GPU: true });
    await app.page.getByRole('img', { name: 'Weights by rank' }).waitFor();
    await app.button('Pause').click();
    await app.card(VERDICT).waitFor();
    const paused = await generation(app);
    await app.page.waitForTimeout(700);
    expect([await app.status(), await generation(app)]).toEqual(['Paused', paused]);
    await app.button('Resume').click();
    await expect.poll(() => generation(app)).toBeGreaterThan(paused);
    await app.button('Stop').click();
    await expectBestKept(app);
  });

  it('stops while it is paused, and takes no other file until then', async () => {
    const app = await startRun();
    await app.button('Pause').click();
    await app.button('Resume').waitFor();
    await app.drop('other.csv', csvOf(scoreRows(10)));
    expect(await app.alert()).toContain('still training');
    await app.button('Stop').click();
    await expectBestKept(app);
  });

  it('keeps the model of all rows when it is given up among the folds', async () => {
    const app = await prepareRun({ Folds: '10', Generations: 4000 });
    await app.trainAndPress('Stop', 'Training in fold');
    await expectBestKept(app, 'Stopped among the folds');
    expect(await generation(app)).toBe(4000);
  });

  it('goes on after a reload, to the model that an unbroken run gives', async () => {
    const app = await prepareRun({ Population: 300, Generations: 5000 });
    await app.trainAndPress('Pause', 'Convergence');
    await app.button('Resume').waitFor();
    await app.page.reload();
    await app.button('Resume the run').click();
    await app.card('Search').getByText('Finished at the limit').waitFor();
    expect(await app.card('Search').innerText()).toContain('Resumed from a checkpoint');
    await expectCommandRepeats(app);
    await app.page.reload();
    await app.finish();
    expect(await app.button('Resume the run').count()).toBe(0);
  });

  it('gives up a generation that would take minutes, and keeps the model before it', async () => {
    const app = await openApp();
    await app.train({ ...PLAIN, Population: 20, Generations: 2 });
    const model = await app.download('Download model');
    await app.set({ GPU: true, Population: 1_000_000 });
    await app.button('Train').click();
    // Before the generation has begun, a plain Stop ends the run at once.
    await app.page.getByText('of 1,000,000 individuals scored').waitFor();
    await app.button('Stop').click();
    await app.button('Stop now').click();
    expect(await app.download('Download model')).toBe(model);
    expect(await generation(app)).toBe(2);
  });
});

it('plots the Pareto front, and hands over any model on it', async () => {
  const app = await openApp();
  await app.open('scores.csv', csvOf(scoreRows(300)));
  await app.train({
    ...PLAIN,
    Population: 100,
    Generations: 20,
    'Trade off against': 'Model size',
  });
  await app.page.getByRole('img', { name: 'Pareto front of AUC against Model size' }).waitFor();
  const label = await app.field('Model in use').getByText('Model size 1').textContent();
  await app.set({ 'Model in use': label });
  await app.page.getByText('of the front, trained on').waitFor();
  expect(JSON.parse(await app.download('Download model')).p).toEqual([1, 0, 0]);
  expect(label).toContain(app.evaluate('scores.csv').auc.toFixed(4));
});

describe('the other kinds of model', () => {
  it.each(['Formula', 'Rules', 'Your own WGSL'])(
    '%s: shows as text, and its command repeats it',
    async (kind) => {
      const app = await openApp();
      await app.open('scores.csv', csvOf(scoreRows(200)));
      await app.train({ ...PLAIN, Model: kind, Population: 60, Generations: 6 });
      const text = await app.card('How does it merge the inputs?').locator('pre').textContent();
      const model = await app.download('Download model');
      expect(await app.standing('This model')).toBeCloseTo(app.evaluate('scores.csv').auc, 4);
      if (kind === 'Your own WGSL') await app.download('Get logistic.wgsl');
      expect(app.shell(`rm model.json; ${await app.copy('Copy command')}`)).toContain(text);
      expect(app.read('model.json')).toBe(model);
    },
  );

  it("points a compile error at the user's own line", async () => {
    const app = await openApp();
    const head = 'fn score(genes: array<f32, GENES>, row: array<f32, INPUTS>) -> f32 {';
    await app.drop('mine.wgsl', `${head}\n  return nowhere;\n}\n`);
    await app.button('Get mine.wgsl').waitFor();
    await app.button('Train').click();
    expect(await app.alert()).toMatch(/mine\.wgsl\D+2\b[^]*nowhere/);
  });
});

it('refuses settings in plain words', async () => {
  const app = await openApp();
  for (const [fields, message] of [
    [{ Population: '1.000' }, '“Population” must be a whole number'],
    [{ Population: 10, Islands: 20 }, '“Population” is 10, but the islands need'],
    [{ Islands: '', Metric: 'Recall at 1% false alarms', 'False alarms, %': 200 }, 'at most 100'],
  ]) {
    await app.set(fields);
    await app.button('Train').click();
    await expect.poll(app.alert).toContain(message);
  }
});
