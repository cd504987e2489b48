import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { launch } from 'puppeteer-core';
import { afterAll } from 'vitest';
import { servePage } from '../support/page.js';

const PREFERENCES = {
  'dom.webgpu.enabled': true,
  // It bars software adapters.
  'gfx.webgpu.ignore-blocklist': true,
  // The page is on loopback, and Firefox has no business anywhere else.
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'app.update.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'toolkit.telemetry.enabled': false,
};

function findFirefox() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['firefox-esr', 'firefox'].map((name) => join(folder, name)),
  );
  const path = process.env.FIREFOX ?? onPath.find((each) => existsSync(each));
  if (!path) throw new Error('Install Firefox, or set FIREFOX to its path.');
  return path;
}

/** Opens the built library in Firefox, and gives the way to call the functions of page/main.js. */
export async function openFirefox() {
  const url = await servePage(join(import.meta.dirname, 'page'));
  const browser = await launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    extraPrefsFirefox: PREFERENCES,
    timeout: 120_000,
  });
  afterAll(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  const plain = (_, value) => (ArrayBuffer.isView(value) ? [...value] : value);
  const inPage = async (name, text) =>
    JSON.stringify(await globalThis.calls[name](...JSON.parse(text)));
  return async (name, ...args) =>
    JSON.parse(await page.evaluate(inPage, name, JSON.stringify(args, plain)));
}
