import { afterAll, expect, test } from 'vitest';
import { launchChromium, openWatched } from '../support/chromium.js';
import { testFitnessIn } from '../support/fitness.js';
import { servePage } from '../support/page.js';

const browser = await launchChromium();
afterAll(() => browser.close());
const { page, faults } = await openWatched(browser, await servePage('test/firefox/page'));

testFitnessIn((name) => page.evaluate((called) => globalThis.calls[called](), name));

test('the page has had no error, and has asked no other host', () => {
  expect(faults).toEqual([]);
});
