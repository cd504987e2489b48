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
export const ENDLESS = { Generations: 10_000_000, Patience: 0 };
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

  /** Keeps the checks of the columns waiting, or another `call`, as a large file does, until its result is called. */
  async holdChecks(call = 'check') {
    const release = await this.page.evaluateHandle((name) => {
      const { prototype } = Worker;
      const post = Reflect.get(prototype, 'postMessage');
      const { promise, resolve: open } = Promise.withResolvers();
      prototype.postMessage = function (...args) {
        if (args[0].path?.at(-1) === name) void promise.then(() => post.apply(this, args));
        else post.apply(this, args);
      };
      return open;
    }, call);
    return () => release.evaluate((open) => open());
  }

  /** Another tab of the same browser, which shares its store. */
  async secondTab() {
    const page = await this.page.context().newPage();
    await page.goto(this.page.url());
    const app = new App(page, this.folder, this.faults);
    await app.ready();
    return app;
  }

  /**
   * Presses buttons, one after the other, the moment that a text appears. A run with an end would
   * not wait for a poll, and has to be long enough for the press to reach its worker on a busy machine.
   */
  async trainAndPress(buttons, text) {
    await this.page.evaluate(
      ([names, cue]) => {
        const observer = new MutationObserver(async () => {
          if (!document.body.textContent.includes(cue)) return;
          observer.disconnect();
          for (const name of names) {
            [...document.querySelectorAll('button')].find((it) => it.textContent === name).click();
            // Preact draws the next button.
            await Promise.resolve();
          }
        });
        observer.observe(document.body, { subtree: true, childList: true, characterData: true });
      },
      [[buttons].flat(), text],
    );
    await this.button('Train').click();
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

  drop = (name, contents) => this.dropAll({ [name]: contents });

  async dropAll(contentsByName) {
    const files = Object.entries(contentsByName).map(([name, contents]) => {
      writeFileSync(join(this.folder, name), contents);
      return join(this.folder, name);
    });
    const data = { items: [], files, dragOperationsMask: 1 };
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

  async setGoal(percent) {
    await this.set({ 'Per cent': percent });
    await this.button('Set').click();
    await this.page.getByText(`It is set for false alarms of at most ${percent}%`).waitFor();
    await this.page.getByText('The model holds this threshold').waitFor();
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

  model = async () => JSON.parse(await this.download('Download model'));

  /** What is said above the command. */
  async commandNote() {
    await this.unfold();
    return this.page.locator('details:has(> summary:text("command line")) small').innerText();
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
export async function expectCommandRepeats(app) {
  const model = await app.download('Download model');
  const command = await app.copy('Copy command');
  app.shell(`rm model.json; ${command}`);
  const written = app.read('model.json');
  const near = (_, value) => (typeof value === 'number' ? expect.closeTo(value, 9) : value);
  if (/ --(auto|flexible) /.test(command))
    expect(JSON.parse(model)).toEqual(JSON.parse(withLateThreshold(written), near));
  else expect(model).toBe(written);
  return JSON.parse(model);
}

/** The page sets a threshold after training, so its profile lacks what the command's says of one. */
function withLateThreshold(file) {
  const { profile, threshold } = (file = JSON.parse(file));
  if (profile && threshold !== undefined) {
    delete profile.levels.own;
    delete profile.figures.threshold;
  }
  return JSON.stringify(file);
}

/** Opens the app on a file of these rows. */
export async function withRows(openApp, rows = scoreRows(300), header, options) {
  const app = await openApp(options);
  await app.open('scores.csv', csvOf(rows, header));
  return app;
}

export function columnsOf(csv) {
  const [names, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(names.map((name, at) => [name, rows.map((row) => Number(row[at]))]));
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
