import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import axe from 'axe-core';
import { createServer } from 'vite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CLI, csvOf, PLAIN, QUICK, scoreRows, useApp } from './app.js';

describe('with WebGPU', () => {
  const openApp = useApp();

  it('compares the backends, names the software adapter, and copies a Markdown table', async () => {
    const app = await openApp();
    await app.open('scores.csv', csvOf(scoreRows(200)));
    await app.show('Huge populations');
    expect(await app.card('GPU against CPU').innerText()).toMatch(
      /swiftshader, is a software one/i,
    );
    await app.set({ Metric: 'Distance', 'Largest population': '1,024' });
    await app.button('Compare').click();
    await app.page.getByRole('cell', { name: '1,024', exact: true }).waitFor();
    await app.page.getByRole('img', { name: 'Individuals per second on each backend' }).waitFor();

    const [caption, , head, rule, ...lines] = (await app.copy('Copy as Markdown'))
      .trim()
      .split('\n');
    expect(caption).toMatch(/Distance on 200 rows of 3 inputs.*swiftshader \(software adapter\)/i);
    expect(head).toMatch(/^\| Population \| GPU.* \| CPU.* \| Largest difference \|$/);
    expect(rule).toBe('| ---: | ---: | ---: | ---: | ---: |');
    const rows = lines.map((line) =>
      line.replaceAll(',', '').split('|').slice(1, -1).map(parseFloat),
    );
    expect(rows.map(([population]) => population)).toEqual([64, 256, 1024]);
    for (const [, gpu, cpu, ratio, difference] of rows) {
      expect(gpu / cpu / ratio).toBeCloseTo(1, 1);
      expect(difference).toBeLessThan(1e-4);
    }
  });

  it('stops a comparison, and keeps the sizes that were finished', async () => {
    const app = await openApp();
    await app.show('Huge populations');
    await app.set({ Model: 'Rules', 'Largest population': '1,048,576' });
    await app.button('Compare').click();
    await app.card('Timings').waitFor();
    await app.button('Stop comparing').click();
    await app.button('Compare').waitFor();
    expect(await app.card('Timings').innerText()).toContain('Rules: AUC on 6,046 rows');
    expect(await app.card('Timings').getByRole('cell').first().innerText()).toBe('64');
  });

  it('can make no connection, from the page or from its worker', async () => {
    const app = await openApp();
    const attempt = (url) =>
      fetch(url).then(
        () => 'connected',
        () => 'refused',
      );
    await expect.poll(() => app.page.workers().length).toBe(1);
    const [worker] = app.page.workers();
    const url = app.page.url();
    expect(await app.page.evaluate(attempt, url)).toBe('refused');
    expect(await worker.evaluate(attempt, url)).toBe('refused');
    await expect.poll(() => app.faults.join()).toContain('Content Security Policy');
    await app.page.close();
    app.faults.length = 0;
  });

  it('goes from a file to exported code by keyboard alone, with the focus in sight', async () => {
    const app = await openApp();
    const { keyboard } = app.page;
    const focused = app.page.locator(':focus');
    async function tabTo(control, key = 'Tab') {
      await control.waitFor();
      for (let stops = 0; !(await control.evaluate((node) => node.matches(':focus'))); stops++) {
        expect(stops).toBeLessThan(40);
        await keyboard.press(key);
      }
      expect(await focused.evaluate((node) => getComputedStyle(node).outlineStyle)).toBe('solid');
    }
    async function pressFor(event, button) {
      const pending = app.page.waitForEvent(event);
      await tabTo(app.button(button));
      await keyboard.press('Enter');
      return pending;
    }
    const saved = async (button) =>
      readFileSync(await (await pressFor('download', button)).path(), 'utf8');

    const csv = csvOf(
      scoreRows(100).map((row, at) => [at % 4, ...row]),
      'fold,a,b,c,label',
    );
    const chooser = await pressFor('filechooser', 'Open a file…');
    await chooser.setFiles({ name: 'mine.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) });
    await tabTo(app.button('Use as the folds'));
    await keyboard.press('Enter');
    await app.field('Folds').getByText('From the fold column').waitFor({ state: 'attached' });
    await app.ready();
    await tabTo(app.button('Train'), 'Shift+Tab');
    await keyboard.press('Enter');
    await app.page.getByText('split into 4 folds by your own labels').waitFor();
    expect(await saved('Download report')).toContain('mine.csv');

    await tabTo(app.field('Threshold'));
    await keyboard.press('ArrowRight');
    await app.page.getByText('The model holds this threshold').waitFor();
    await tabTo(app.page.getByRole('grid'));
    await keyboard.press('ArrowDown');
    await app.page
      .getByText(`Reasons for line ${(await app.rows())[1][0]}`, { exact: true })
      .waitFor();
    expect(await saved('Export as Python')).toContain('def flagged(');

    await tabTo(app.page.getByRole('tab', { name: 'Results' }), 'Shift+Tab');
    await keyboard.press('ArrowRight');
    await app.card('GPU against CPU').waitFor();
  });

  it('keeps the focus on one button through a pause and a stop', async () => {
    const app = await openApp();
    const focused = () => app.page.locator(':focus').textContent();
    await app.set({ Patience: 0, Generations: 1_000_000 });
    await app.button('Train').press('Enter');
    await app.card('Model').waitFor();
    await app.page.keyboard.press('Space');
    await expect.poll(focused).toBe('Resume');
    await app.page.keyboard.press('Tab');
    await app.page.keyboard.press('Enter');
    await expect.poll(focused).toBe('Train');
  });

  it.each([
    { colorScheme: 'light', viewport: { width: 1280, height: 720 } },
    { colorScheme: 'dark', viewport: { width: 360, height: 640 } },
  ])('passes axe and fits the window: $colorScheme, $viewport.width pixels', async (options) => {
    const app = await openApp(options);
    await app.page.evaluate(axe.source);
    async function expectSound() {
      const { violations } = await app.page.evaluate(() => globalThis.axe.run());
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      const width = await app.page.evaluate(() => document.documentElement.scrollWidth);
      expect(width).toBe(options.viewport.width);
    }
    const { y, height } = await app.button('Train').boundingBox();
    expect(y + height).toBeLessThan(options.viewport.height);
    const rows = scoreRows(120).map(([a, b, c, label], at) => [
      `row ${at}`,
      -a,
      b,
      c,
      label,
      label,
    ]);
    await app.open('scores.csv', csvOf(rows, 'name,a,b,c,is_fraud,label'));
    await app.set({ 'Direction of inputs': 'These are increasing…' });
    await expectSound();
    await app.train({ ...QUICK, Folds: '2', 'Trade off against': 'Model size' });
    await app.page.getByText('Reasons for line').waitFor();
    await app.set({ Seed: 2 });
    await expectSound();
    await app.show('Huge populations');
    await expectSound();
  });

  it('is served by wowa ui, on loopback', async () => {
    const server = spawn(process.execPath, [CLI, 'ui']);
    onTestFinished(() => void server.kill());
    const [url] = await once(createInterface(server.stdout), 'line');
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const app = await openApp({ url });
    await app.train({ ...QUICK, ...PLAIN });

    expect((await fetch(`${url}..%2Fcli.js`)).status).toBe(404);
    expect((await fetch(url, { headers: { range: 'bytes=9-1' } })).status).toBe(200);
    expect(() => app.shell(`wowa ui --port ${new URL(url).port}`)).toThrow('is in use');
    expect(() => app.shell('wowa ui --port 70000')).toThrow('--port must be a whole number');
  });

  it('runs on the development server', async () => {
    const server = await createServer({ root: 'demo', logLevel: 'error', server: { port: 0 } });
    onTestFinished(() => server.close());
    const app = await openApp({ url: (await server.listen()).resolvedUrls.local[0] });
    await app.train({ ...QUICK, ...PLAIN, GPU: true });
    expect(await app.card('Search').innerText()).toContain('GPU backend');
  });
});

describe('without WebGPU', () => {
  const openApp = useApp({ webgpu: false });

  it('says why, and trains on the CPU', async () => {
    const app = await openApp();
    const banner = app.page.getByRole('status').filter({ hasText: 'no WebGPU here' });
    expect(await banner.innerText()).toMatch(/No WebGPU adapter was found|does not offer WebGPU/);
    await app.train({ ...QUICK, Folds: '2' });
    expect(await app.field('GPU').isDisabled()).toBe(true);
    expect(await app.card('Search').innerText()).toContain('CPU backend');
    expect(await app.standing('This model')).toBeGreaterThan(await app.standing('Scaled mean'));
    await app.show('Huge populations');
    expect(await app.button('Compare').isDisabled()).toBe(true);
  });
});
