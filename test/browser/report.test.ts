import { pathToFileURL } from 'node:url';
import { writeFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { workspace } from '../support/runs.js';
import { csvOf, scoreRows } from './app.js';

const MARKUP = ['<img src=x onerror=alert(1)>', '</svg></style><script>alert(2)</script>'];
const LONG = 'a_name_without_any_place_to_break_'.repeat(3);
const LABEL = '<i>bad</i>';
const RUNS = {
  auto: '--auto --folds 3 --report-rows 4',
  rules: '--model rules',
  numeric: '--auto --folds 3 --target 1',
};

const { wowa, path } = workspace();
let browser;
beforeAll(async () => {
  const rows = scoreRows(300).map(([a, b, c, label]) => [a, -b, c, label ? LABEL : 'good']);
  writeFileSync(path('<b>.csv'), csvOf(rows, [...MARKUP, LONG, '<u>class'].join()));
  for (const [name, flags] of Object.entries(RUNS)) {
    const positive = name === 'numeric' ? [] : ['--positive', LABEL];
    const search = `${flags} --seed 1 --population 40 --generations 4 --report ${name}.html`;
    const { status, stderr } = await wowa('train', '<b>.csv', ...positive, ...search.split(' '));
    if (status !== 0) throw new Error(stderr);
  }
  browser = await launchChromium({ webgpu: false });
});
afterAll(() => browser?.close());

/** Without the page's own policy, which would hide a request or a script that got in. */
async function open(name, options = {}) {
  const context = await browser.newContext({ bypassCSP: true, ...options });
  const url = pathToFileURL(path(`${name}.html`)).href;
  const events = [];
  context.on('request', (request) => request.url() !== url && events.push(request.url()));
  context.on('console', (message) => events.push(message.text()));
  context.on('dialog', (dialog) => events.push(dialog.message()) && dialog.dismiss());
  onTestFinished(async () => {
    await context.close();
    expect(events).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

it.each(
  Object.keys(RUNS).flatMap((name) => [
    { name, colorScheme: 'light', viewport: { width: 1280, height: 720 } },
    { name, colorScheme: 'dark', viewport: { width: 320, height: 640 } },
  ]),
)('$name passes axe, and fits $viewport.width pixels', async ({ name, ...options }) => {
  const page = await open(name, options);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  const overflowing = await page.evaluate(() =>
    [...document.querySelectorAll('html, section, th, td')]
      .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth + 1)
      .map(({ outerHTML }) => outerHTML.slice(0, 100)),
  );
  expect(overflowing).toEqual([]);
});

it.each(['auto', 'rules'])('in %s, names and labels that are markup stay text', async (name) => {
  const page = await open(name);
  expect(await page.locator('img, script, i, u, a, [style]').count()).toBe(0);
  expect(await page.title()).toBe('Model report: <b>.csv');
  const text = await page.locator('main').innerText();
  for (const own of [...MARKUP, LABEL, '<u>class']) expect(text).toContain(own);
});

it('prints dark on light, on a few pages', async () => {
  const page = await open('auto', { colorScheme: 'dark' });
  await page.emulateMedia({ media: 'print' });
  expect(await page.evaluate(() => getComputedStyle(document.body).color)).toBe('rgb(23, 33, 31)');
  const pages = (await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g);
  expect(pages.length).toBeLessThanOrEqual(6);
});
