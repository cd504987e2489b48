import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium, openWatched, serveFolder } from '../support/chromium.js';

export const CLI = resolve('dist/cli.js');
export const QUICK = { Population: 40, Generations: 5 };
/** The exact optimiser of the raw inputs, on all rows. */
export const PLAIN = { Automatic: false, Folds: 'None' };
export const VERDICT = 'Is it better than what you have?';

/** Starts a browser and a host for a file's tests. Each page that it opens must end without a fault. */
export function useApp(browserOptions) {
  let browser;
  let host;
  beforeAll(async () => {
    [browser, host] = await Promise.all([launchChromium(browserOptions), serveFolder('dist/app')]);
  });
  afterAll(async () => {
    await browser?.close();
    host?.close();
  });
  return async ({ url = host.url, ...options } = {}) => {
    const permissions = ['clipboard-read', 'clipboard-write'];
    const { page, faults } = await openWatched(browser, url, { permissions, ...options });
    const folder = mkdtempSync(join(tmpdir(), 'wowa-app-'));
    onTestFinished(async () => {
      await page.context().close();
      rmSync(folder, { recursive: true });
      expect(faults).toEqual([]);
    });
    const app = new App(page, folder, faults);
    await app.ready();
    return app;
  };
}

/** The page as a user works it, and a folder for the files that go in and come out. */
class App {
  constructor(page, folder, faults) {
    Object.assign(this, { page, folder, faults });
  }

  button = (name) => this.page.getByRole('button', { name, exact: true });
  card = (name) => this.page.getByRole('region', { name, exact: true });
  field = (name) =>
    this.page.getByLabel(name, { exact: true }).and(this.page.locator('input, select'));
  show = (name) => this.page.getByRole('tab', { name }).click();
  status = () => this.card('Search').getByRole('status').textContent();
  ready = () => this.page.locator('.primary[aria-disabled=false]', { hasText: 'Train' }).waitFor();
  origin = () => this.page.locator('.result-bar [role=status]').innerText();
  alert = () => this.page.getByRole('alert').first().innerText();

  unfold() {
    return this.page.evaluate(() => {
      for (const details of document.querySelectorAll('details')) details.open = true;
    });
  }

  /** Sets fields by their labels. `true` and `false` tick a box, or pick a radio button. */
  async set(fields) {
    await this.unfold();
    const enabled = this.page.locator(':enabled');
    for (const [label, value] of Object.entries(fields)) {
      const field = this.field(label);
      // setChecked() alone takes a box that is not in use yet as done, if it looks right.
      if (typeof value === 'boolean') await field.and(enabled).setChecked(value);
      else if (await field.evaluate(({ options }) => !!options))
        await field.selectOption({ label: value });
      else await field.fill(String(value)).then(() => field.blur());
    }
  }

  /** Keeps the checks of the columns waiting, as a large file does, until its result is called. */
  async holdChecks() {
    const release = await this.page.evaluateHandle(() => {
      const { prototype } = Worker;
      const post = Reflect.get(prototype, 'postMessage');
      const { promise, resolve: open } = Promise.withResolvers();
      prototype.postMessage = function (...args) {
        if (args[0].path?.at(-1) === 'check') void promise.then(() => post.apply(this, args));
        else post.apply(this, args);
      };
      return open;
    });
    return () => release.evaluate((open) => open());
  }

  async train(fields = {}) {
    await this.set(fields);
    await this.button('Train').click();
    await this.finish();
  }

  async finish() {
    await this.card(VERDICT).or(this.page.getByRole('alert')).first().waitFor();
    const [alert] = await this.page.getByRole('alert').allInnerTexts();
    if (alert) throw new Error(alert);
  }

  /** A figure of the search. */
  async stat(label) {
    const figure = this.card('Search').locator(`dt:text-is("${label}") + dd b`);
    return numberOf(await figure.innerText());
  }

  /** The first figure of the model, or of a baseline, under the verdict. */
  async standing(method) {
    const row = this.card(VERDICT).locator('table.leading tr', { hasText: method });
    return numberOf(await row.locator('b').first().innerText());
  }

  /** Caught, missed, false alarms and rightly passed. */
  async counts() {
    return (await this.page.locator('table.counts td b').allInnerTexts()).map(numberOf);
  }

  /** The cells of the scored rows that are in sight. */
  rows() {
    return this.page
      .getByRole('grid')
      .locator('tbody tr')
      .evaluateAll((rows) =>
        rows.map(({ cells }) => Array.from(cells, (cell) => cell.textContent)),
      );
  }

  async drop(name, contents) {
    writeFileSync(join(this.folder, name), contents);
    const data = { items: [], files: [join(this.folder, name)], dragOperationsMask: 1 };
    const devTools = await this.page.context().newCDPSession(this.page);
    for (const type of ['dragEnter', 'dragOver', 'drop']) {
      await devTools.send('Input.dispatchDragEvent', { type, x: 200, y: 30, data });
    }
  }

  async open(name, contents) {
    await this.drop(name, contents);
    await this.card(name).waitFor();
    await this.ready();
  }

  async pick(button, name) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button(button).click();
    await (await chooser).setFiles(resolve(this.folder, name));
  }

  /** Saves into the folder, and gives the text. */
  async download(button) {
    await this.unfold();
    const pending = this.page.waitForEvent('download');
    await this.button(button).click();
    const download = await pending;
    await download.saveAs(join(this.folder, download.suggestedFilename()));
    return this.read(download.suggestedFilename());
  }

  async copy(button) {
    await this.unfold();
    await this.button(button).click();
    await this.button('Copied').waitFor();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  evaluate = (file) => JSON.parse(this.shell(`wowa evaluate model.json ${file} --json`));

  read = (name) => readFileSync(join(this.folder, name), 'utf8');

  /** Runs a line in the folder, in a shell that has the command `wowa`. */
  shell(line) {
    return execFileSync('sh', ['-c', `wowa() { "$NODE" "$CLI" "$@"; }\n${line}`], {
      cwd: this.folder,
      env: { ...process.env, NODE: process.execPath, CLI },
      encoding: 'utf8',
      stdio: 'pipe',
    });
  }
}

/**
 * The command that the page shows writes the very file that the page downloads. Only the fit of
 * --auto, which takes exponentials, may differ in the last digits between JavaScript engines.
 */
export async function expectCommandRepeats(app, moreFlags = '') {
  const model = await app.download('Download model');
  const command = await app.copy('Copy command');
  app.shell(`rm model.json; ${command} ${moreFlags}`);
  const written = app.read('model.json');
  const near = (_, value) => (typeof value === 'number' ? expect.closeTo(value, 9) : value);
  if (command.includes(' --auto ')) expect(JSON.parse(model)).toEqual(JSON.parse(written, near));
  else expect(model).toBe(written);
  return JSON.parse(model);
}

export function numberOf(text) {
  return Number(text.replaceAll(',', '').replace('−', '-'));
}

/** Three scores a row, and a class that follows two of them loosely. */
export function scoreRows(count) {
  return Array.from({ length: count }, (_, row) => {
    const [a, b, c, noise] = [37, 53, 11, 29].map((step) => ((row * step) % 101) / 100);
    return [a, b, c, Number(2 * a + b + noise > 2.2)];
  });
}

export function csvOf(rows, header = 'a,b,c,label') {
  return [header, ...rows.map((row) => row.join(','))].join('\n');
}
